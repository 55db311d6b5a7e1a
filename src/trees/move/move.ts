/** The operation that moves, and the checks that it makes before it changes anything. */
import { besidePaths } from "../../driver/bookmark.js";
import type { Driver } from "../../driver/driver.js";
import type { FileCall } from "../../driver/file-call.js";
import type { Path } from "../../driver/path-argument.js";
import { endsInSlash, parentOf, trimSlashes } from "../../paths/syntax.js";
import { type Status, typeOf } from "../../driver/status.js";
import { fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import { makeParents, type ParentOptions } from "../../files/directories.js";
import { lstatIfThere } from "../../files/follow-links.js";
import { refuseRootOrDot } from "../../files/remove-tree.js";
import { isSameFile } from "../../files/same-file.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { diagnoseRename } from "../../files/sides/diagnosis.js";
import { flag } from "../../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../../operation/forms.js";
import type { Steps } from "../../operation/steps.js";
import { requireReplaceable } from "../copy/entry.js";
import type { OverwriteOptions, Overwriting } from "../copy/options.js";
import { intoItselfFault, isWithin, sameFileFault, refuseOwnTarget } from "../identity.js";
import { Move, type MoveState } from "./by-renaming.js";
import { isRespelling, respell } from "./by-respelling.js";

/** Options of `move`. */
export interface MoveOptions<S extends Signal = Signal>
  extends OverwriteOptions<S>, ParentOptions {}

/** The operation that moves. */
export interface MoveOperations<F extends Form> {
  /** Where `overwrite` is `any` it may be false, so `AlreadyExists` stays in the row. */
  move<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: MoveOptions<S> & { readonly overwrite: true & { readonly "~onlyAny": true } },
  ): Gives<F, void, FsError<Row<"move"> | "AlreadyExists" | IfSignal<S>>>;
  /**
   * Moves over what is at `to`: a file replaces a file, and a directory replaces a directory with all
   * that it holds. The old one goes only once the new one is in its place.
   */
  move<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: MoveOptions<S> & Overwriting,
  ): Gives<F, void, FsError<Row<"move"> | IfSignal<S>>>;
  /**
   * Moves a file, link or directory so that its path is `to`. Across devices it copies to a temporary
   * name, with modes, times and, where allowed, owners; syncs; renames; and removes the source last.
   * After a failure, `replaced` says whether `to` is complete; if it is not, the source is untouched.
   */
  move<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options?: MoveOptions<S>,
  ): Gives<F, void, FsError<Row<"move"> | "AlreadyExists" | IfSignal<S>>>;
}

/** Throws if the move makes no sense or is not allowed. */
function* checkMove(
  { driver, overwrite }: MoveState,
  from: string,
  to: string,
  status: Status,
): Steps<void> {
  const isDirectory = typeOf(status) === "directory";
  const source = { driver, path: from, status };
  const old = yield* onDestination(lstatIfThere(driver, to));
  const target = old && { driver, path: to, status: old };
  if (target && (yield* isSameFile(source, target))) throw sameFileFault();
  if (isDirectory && (yield* onDestination(isWithin(driver, parentOf(to), source))))
    throw intoItselfFault();
  if (target === undefined) return;
  if (!overwrite) throw fault("EEXIST", undefined, { side: "dest" });
  yield* refuseOwnTarget(driver, from, target);
  if (!isDirectory) return requireReplaceable(target.status);
  if (typeOf(target.status) !== "directory") throw fault("ENOTDIR", undefined, { side: "dest" });
  if (yield* onSource(isWithin(driver, from, target))) {
    throw fault("EINVAL", "cannot replace a directory with something that is inside it");
  }
}

function* checkAndMove(
  state: MoveState,
  from: string,
  to: string,
  createParents: boolean,
): Steps<void> {
  const { driver } = state;
  // With the slash, a link to a directory would be looked at as the directory.
  const [source, target] = [trimSlashes(from), trimSlashes(to)];
  const status = yield* onSource(driver.lstat(source));
  if (typeOf(status) !== "directory" && (endsInSlash(from) || endsInSlash(to))) {
    const reason = "only a directory can move from or to a path that ends in a slash";
    throw fault("ENOTDIR", reason, { side: endsInSlash(from) ? "path" : "dest" });
  }
  yield* onSource(refuseRootOrDot(driver, from));
  yield* onDestination(refuseRootOrDot(driver, to));
  try {
    if (yield* isRespelling(driver, source, target, status))
      return yield* respell(state, source, target);
  } catch (thrown) {
    throw yield* diagnoseRename({ driver, from: source, to: target }, thrown);
  }
  yield* checkMove(state, source, target, status);
  if (createParents) {
    yield* onDestination(makeParents(driver, to, state.signal));
    // The new directories can change where a `..` leads.
    yield* checkMove(state, source, target, status);
  }
  yield* new Move(state, source, target, status).run();
}

function* moveAndReport(
  call: FileCall,
  driver: Driver,
  from: string,
  to: string,
  createParents: boolean,
): Steps<void> {
  const state = { driver, signal: call.signal, overwrite: call.overwrite, replaced: false };
  try {
    yield* checkAndMove(state, from, to, createParents);
  } finally {
    call.replaced = state.replaced;
  }
}

export function move(call: FileCall, from: string, to: string, options?: MoveOptions): Steps<void> {
  const createParents = flag("createParents", options?.createParents);
  return besidePaths(call.driver, from, to, (driver) =>
    moveAndReport(call, driver, from, to, createParents),
  );
}
