import { type Driver, idOf, type Status, typeOf } from "../driver/driver.js";
import { hasCode, tolerate } from "../driver/errno.js";
import { parentOf } from "../driver/paths.js";
import { afterCleanup, detailOf, withBlame, withDetails } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import { Call } from "../flow/call.js";
import { checkSignal } from "../flow/signal.js";
import { FileCopier, notCopyable } from "./file-copier.js";
import { isSame, isWithin, ontoItself, refuseOwnTarget } from "./identity.js";
import { lstatIfThere } from "./inspect.js";
import { removeTree } from "./remove.js";
import {
  besideTarget,
  onlyReplaceLeaves,
  orDiscard,
  publish,
  tryLink,
  renameIfAbsent,
  syncPath,
} from "./staging.js";
import { intoItself, TreeCopier } from "./tree-copier.js";

/** Throws on, with the path at which some data has been left. */
function naming(path: string): (thrown: unknown) => never {
  return (thrown) => {
    throw withBlame(thrown, `the data is at ${path}`);
  };
}

/** One move, from its checks to the removal of the source. */
export class Move {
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
    await refuseOwnTarget(driver, from, { driver, status: old });
    if (!isDirectory) return onlyReplaceLeaves(old);
    if (typeOf(old) !== "directory") throw fault("ENOTDIR");
    if (await isWithin(driver, from, { driver, status: old })) {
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
    const isFile = typeOf(this.status) === "file";
    if (!call.overwrite && isFile)
      await (path === this.from ? this.moveFile() : publish(driver, path, to));
    else if (!call.overwrite) await renameIfAbsent(driver, path, to);
    else {
      await driver.rename(path, to).catch(async (thrown: unknown) => {
        if (!hasCode(thrown, "ENOTEMPTY", "EEXIST")) throw thrown;
        aside = await this.swap(path);
      });
    }
    call.replaced = true;
    if (aside !== undefined) await removeTree(driver, aside, { unlock: true }).catch(this.asOwn);
  }

  /** Moves the caller's file to a path at which nothing is, though others may be writing to either. */
  private async moveFile(): Promise<void> {
    const { driver, from, to, status } = this;
    // A link to another user's file may be one that cannot be taken back, in a sticky directory.
    const own = [0, status.uid].includes(process.geteuid?.() ?? 0);
    if (!own || !(await tryLink(driver, from, to))) return renameIfAbsent(driver, from, to);
    // To unlink the source by name could remove a newer file that has just been put there.
    const [taken] = await orDiscard(driver, to, () =>
      besideTarget(from, (name) => renameIfAbsent(driver, from, name)),
    );
    this.call.replaced = true;
    const now = await driver.lstat(taken).catch(() => undefined);
    if (now === undefined || idOf(now) !== idOf(status))
      await driver.rename(taken, to).catch(naming(taken));
    await orDiscard(driver, taken, () => driver.unlink(taken).catch(tolerate("ENOENT")));
  }

  /** No rename replaces a directory that has entries, so the old one steps aside. Gives where to. */
  private async swap(path: string): Promise<string> {
    const { driver, to } = this;
    const old = await driver.lstat(to);
    // A move and not a rename, since overlayfs will not rename a directory of a lower layer.
    const [aside] = await besideTarget(to, (name) => {
      const call = new Call("move");
      return new Move(driver, to, name, old, call)
        .run()
        .catch((thrown: unknown) =>
          call.replaced ? naming(name)(thrown) : Promise.reject(thrown),
        );
    });
    await driver.rename(path, to).catch(async (thrown: unknown) => {
      throw await afterCleanup(thrown, () => driver.rename(aside, to).catch(naming(aside)));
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
      const dest = detailOf(thrown, "dest");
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
