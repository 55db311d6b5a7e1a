import { type Driver, type Status, typeOf } from "../driver/driver.js";
import { hasCode } from "../driver/errno.js";
import { endsInSlash, parentOf, trimSlashes } from "../driver/paths.js";
import { afterCleanup, withBlame, withDetails } from "../errors/amend.js";
import { field } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { flag } from "../flow/arguments.js";
import type { Call } from "../flow/call.js";
import { checkSignal } from "../flow/signal.js";
import { ontoItself, type OverwriteOptions, type Overwriting } from "./copy.js";
import type { Async, Face } from "./face.js";
import { FileCopier, notCopyable } from "./file-copier.js";
import { isSame, isWithin } from "./identity.js";
import { lstatIfThere } from "./inspect.js";
import { blameSide } from "./links.js";
import { onPaths, type Path } from "./path.js";
import { removeTree, requireOwnName } from "./remove.js";
import {
  besideTarget,
  makeParents,
  type ParentOptions,
  renameIfAbsent,
  syncPath,
} from "./staging.js";
import { intoItself, TreeCopier } from "./tree-copier.js";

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

class Move {
  constructor(
    private readonly driver: Driver,
    private readonly from: string,
    private readonly to: string,
    private readonly status: Status,
    private readonly call: Call,
  ) {}

  /** Throws, with nothing changed, if the move makes no sense or is not allowed. */
  async check(): Promise<void> {
    const { driver, from, to, status } = this;
    const isDirectory = typeOf(status) === "directory";
    const old = await lstatIfThere(driver, to);
    if (old && isSame({ driver, status: old }, { driver, status })) throw ontoItself();
    if (isDirectory && (await isWithin(driver, parentOf(to), { driver, status })))
      throw intoItself();
    if (old === undefined) return;
    if (!this.call.overwrite) throw fault("EEXIST");
    const type = typeOf(old);
    if (isDirectory !== (type === "directory")) throw fault(isDirectory ? "ENOTDIR" : "EISDIR");
    if (!isDirectory && type !== "file" && type !== "symlink")
      throw fault("EINVAL", `will not replace a ${type}`);
    if (isDirectory && (await isWithin(driver, from, { driver, status: old }))) {
      throw fault("EINVAL", "cannot replace a directory with something that is inside it");
    }
  }

  async run(): Promise<void> {
    const { driver, from, to, call } = this;
    try {
      return await this.place(from);
    } catch (thrown) {
      if (call.replaced || !hasCode(thrown, "EXDEV")) throw thrown;
    }
    const staged = await this.stage();
    try {
      checkSignal(call.signal);
      await this.place(staged);
    } catch (thrown) {
      throw await afterCleanup(thrown, () => removeTree(driver, staged, { unlock: true }));
    }
    await syncPath(driver, parentOf(to));
    await removeTree(driver, from, { unlock: true, copy: to });
  }

  /** Renames to the destination, within one device. */
  private async place(path: string): Promise<void> {
    const { driver, to, call } = this;
    let aside: string | undefined;
    if (!call.overwrite) await renameIfAbsent(driver, path, to, typeOf(this.status) === "file");
    else {
      await driver.rename(path, to).catch(async (thrown: unknown) => {
        if (!hasCode(thrown, "ENOTEMPTY", "EEXIST")) throw thrown;
        aside = await this.swap(path);
      });
    }
    call.replaced = true;
    if (aside !== undefined) await removeTree(driver, aside, { unlock: true }).catch(this.asOwn);
  }

  /** No rename replaces a directory that has entries, so the old one steps aside. Gives where to. */
  private async swap(path: string): Promise<string> {
    const { driver, to } = this;
    const [aside] = await besideTarget(to, (name) => renameIfAbsent(driver, to, name, false));
    await driver.rename(path, to).catch(async (thrown: unknown) => {
      // If even this fails, the suppressed error must say where the old directory is.
      const back = (): Promise<void> =>
        driver
          .rename(aside, to)
          .catch((later: unknown) => Promise.reject(withDetails(later, { path: aside })));
      throw await afterCleanup(thrown, back);
    });
    return aside;
  }

  /** Copies the source to a temporary name on the destination's device, and gives that name. */
  private async stage(): Promise<string> {
    const { driver, from, to, status } = this;
    const files = new FileCopier(driver, driver, { times: true, moving: true }, this.call.signal);
    const type = typeOf(status);
    if (type !== "file" && type !== "symlink" && type !== "directory") throw notCopyable(status);
    const [staged] = await besideTarget(to, (name) => {
      if (type === "directory") return driver.mkdir(name, 0o700);
      return type === "file"
        ? files.createFile(from, name, status)
        : files.createLink(from, name, status);
    });
    if (type !== "directory") return staged;
    try {
      await new TreeCopier(files, { overwrite: false }).copy(
        { name: "", type, path: from, depth: 0 },
        staged,
        status,
        true,
      );
      return staged;
    } catch (thrown) {
      const dest = field(field(thrown, "details"), "dest");
      const shown = withDetails(thrown, {
        dest: typeof dest === "string" ? to + dest.slice(staged.length) : to,
      });
      throw await afterCleanup(shown, () => removeTree(driver, staged, { unlock: true }));
    }
  }

  /** Throws on, naming the caller's path in place of a temporary one. */
  private readonly asOwn = (thrown: unknown): never => {
    throw withDetails(withBlame(thrown, "removing the directory that was replaced"), {
      path: this.from,
    });
  };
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
    if (createParents) await makeParents(driver, to);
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
