import { type Driver, typeOf } from "../driver/driver.js";
import { endsInSlash, trimSlashes } from "../driver/paths.js";
import { withBlame } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { flag } from "../flow/arguments.js";
import { Call } from "../flow/call.js";
import { type OverwriteOptions, type Overwriting } from "./copy.js";
import type { Async, Face } from "./face.js";
import { blameSide } from "./links.js";
import { Move } from "./mover.js";
import { onPaths, type Path } from "./path.js";
import { requireOwnName } from "./remove.js";
import { makeParents, type ParentOptions } from "./staging.js";

/** Options of `move`. */
export interface MoveOptions<S extends Signal = Signal>
  extends OverwriteOptions<S>, ParentOptions {}

/** The operation that moves. */
export interface MoveOperations<F extends Face> {
  /**
   * Moves over what is at `to`: a file replaces a file, and a directory replaces a directory with all
   * that it holds. The old one goes only once the new one is in its place.
   */
  move<S extends Signal = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: MoveOptions<S> & Overwriting,
  ): Async<F, void, FsError<Row<"move"> | IfSignal<S>>>;
  /**
   * Moves a file, link or directory so that its path is `to`. Across devices it copies to a temporary
   * name, with modes, times and, where allowed, owners; syncs; renames; and removes the source last.
   * After a failure, `replaced` says whether `to` is complete; if it is not, the source is untouched.
   */
  move<S extends Signal = undefined>(
    this: void,
    from: Path,
    to: Path,
    options?: MoveOptions<S>,
  ): Async<F, void, FsError<Row<"move"> | "AlreadyExists" | IfSignal<S>>>;
}

async function move(
  driver: Driver,
  from: string,
  to: string,
  options: MoveOptions | undefined,
  call: Call,
): Promise<void> {
  const createParents = flag("createParents", options?.createParents);
  // With the slash, a link to a directory would be looked at as the directory.
  const status = await driver
    .lstat(trimSlashes(from))
    .catch((thrown: unknown) => Promise.reject(withBlame(thrown, "source")));
  if (typeOf(status) !== "directory" && (endsInSlash(from) || endsInSlash(to))) {
    throw fault("ENOTDIR", "only a directory can move from or to a path that ends in a slash");
  }
  await requireOwnName(driver, from);
  await requireOwnName(driver, to);
  const work = new Move(driver, trimSlashes(from), trimSlashes(to), status, call);
  try {
    await work.check();
    // The new directories can change where a `..` leads.
    if (createParents) await makeParents(driver, to).then(() => work.check());
    await work.run();
  } catch (thrown) {
    throw call.replaced ? thrown : await blameSide(driver, from, thrown);
  }
}

/** The operation that moves, over a driver. */
export function moveOperations(driver: Driver): MoveOperations<"neverthrow"> {
  return {
    move: (from: Path, to: Path, options?: MoveOptions) =>
      onPaths("move", from, to, options, (a, b, call) => move(driver, a, b, options, call)),
  };
}
