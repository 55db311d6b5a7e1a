import { type Status, typeOf } from "../driver/driver.js";
import { hasCode } from "../driver/errno.js";
import { prefixOf } from "../driver/paths.js";
import { afterCleanup, detailOf, withDetails } from "../errors/amend.js";
import { awaitCallersCode, callersCode, fault } from "../errors/fault.js";
import { Crew } from "../flow/crew.js";
import { checkSignal } from "../flow/signal.js";
import type { FileCopier } from "./file-copier.js";
import { isSame, type Known, refuseOwnTarget } from "./identity.js";
import { listDirectory } from "./inspect.js";
import type { CopyProgress } from "./progress.js";
import { onlyReplaceLeaves } from "./staging.js";
import type { WalkEntry } from "./walk.js";

/** What `copyTree` adds to the copying of single entries. */
export interface TreeSettings {
  readonly overwrite: boolean;
  readonly filter?: ((entry: WalkEntry) => boolean | PromiseLike<boolean>) | undefined;
  readonly onProgress?: ((progress: CopyProgress) => void) | undefined;
}

/** The fault for a copy or move that would never end, or would eat its own source. */
export function intoItself(): unknown {
  return fault("EINVAL", "cannot copy or move a directory into itself");
}

/** Copies one tree. It stops at the first error, whose paths are those of the entry that failed. */
export class TreeCopier {
  private readonly crew = new Crew(16);
  private entries = 0;
  private bytes = 0;
  private failed = false;
  private sourceTop: Known | undefined;
  private targetTop: Known | undefined;

  constructor(
    private readonly files: FileCopier,
    private readonly settings: TreeSettings,
  ) {}

  /** Copies an entry and all below it. `made` says that the destination is a directory made for the purpose. */
  async copy(entry: WalkEntry, to: string, known?: Status, made = false): Promise<void> {
    const { files, settings } = this;
    const { path } = entry;
    if (this.failed) return;
    try {
      checkSignal(files.signal);
      const { filter, onProgress } = settings;
      if (filter && entry.depth > 0 && !(await awaitCallersCode(() => filter(entry)))) return;
      const status = known ?? (await files.source.lstat(path));
      const type = typeOf(status);

      if (type === "directory") await this.directory(entry, to, status, made);
      else if (type === "file") await this.leaf(to, (at) => files.createFile(path, at, status));
      else if (type === "symlink")
        await this.leaf(to, (at) => files.createLink(path, at, status), path);
      else throw fault("ENOTSUP", `cannot copy a ${type}`);

      if (!onProgress || this.failed) return;
      this.bytes += type === "file" ? status.size : 0;
      callersCode(() => onProgress({ path, type, entries: ++this.entries, bytes: this.bytes }));
    } catch (thrown) {
      this.failed = true;
      const placed = entry.depth === 0 || detailOf(thrown, "path") !== undefined;
      throw placed ? thrown : withDetails(thrown, { path, dest: to });
    }
  }

  private async leaf(
    to: string,
    create: (path: string) => Promise<void>,
    link?: string,
  ): Promise<void> {
    try {
      await create(to);
    } catch (thrown) {
      if (!this.settings.overwrite || !hasCode(thrown, "EEXIST")) throw thrown;
      // A link is replaced, not followed, so that nothing outside the tree is written to.
      const { source, target } = this.files;
      const old = { driver: target, status: await target.lstat(to) };
      if (link !== undefined) await refuseOwnTarget(source, link, old);
      onlyReplaceLeaves(old.status);
      await this.files.replace(to, create);
    }
  }

  private async directory(
    entry: WalkEntry,
    to: string,
    status: Status,
    made: boolean,
  ): Promise<void> {
    const { source, target, signal } = this.files;
    const own = { driver: source, status };
    this.sourceTop ??= own;
    if (this.targetTop && isSame(own, this.targetTop)) throw intoItself();
    const found = await listDirectory(source, entry.path, signal);
    const old = made ? undefined : await this.makeDirectory(to, entry.depth === 0);
    if (old && isSame({ driver: target, status: old }, this.sourceTop)) throw intoItself();
    this.targetTop ??= { driver: target, status: old ?? (await target.lstat(to)) };

    // A read-only directory from an earlier copy is opened up for as long as it takes.
    const locked = old !== undefined && this.settings.overwrite && (old.mode & 0o700) !== 0o700;
    if (locked) await target.chmod(to, (old.mode & 0o7777) | 0o700);
    const seal = async (): Promise<void> => {
      if (old === undefined) return this.files.finish(to, status);
      if (locked) await target.chmod(to, old.mode & 0o7777);
      await this.files.keepTimes(to, status);
    };

    const [from, into, depth] = [prefixOf(entry.path), prefixOf(to), entry.depth + 1];
    try {
      await this.crew.each(found, ({ name, type }) =>
        this.copy({ name, type, path: from + name, depth }, into + name),
      );
    } catch (thrown) {
      throw await afterCleanup(thrown, seal);
    }
    await seal();
  }

  /** Makes a directory that is its owner's alone for now, or gives the status of the one that is there. */
  private async makeDirectory(to: string, isTop: boolean): Promise<Status | undefined> {
    const { target } = this.files;
    try {
      await target.mkdir(to, 0o700);
      return undefined;
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      const old = await (isTop ? target.stat(to) : target.lstat(to));
      if (typeOf(old) === "directory") return old;
      throw this.settings.overwrite
        ? fault("ENOTDIR", "will not replace it with a directory")
        : thrown;
    }
  }
}
