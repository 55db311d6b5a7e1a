/** Copies a directory and all below it, several entries at a time. */
import { Pool } from "../../async/pool.js";
import { listDirectory } from "../../driver/listing.js";
import { prefixOf } from "../../paths/syntax.js";
import { idOf, type Status, typeOf } from "../../driver/status.js";
import { detailOf, withDetails } from "../../errors/details.js";
import { awaitCallersCode, callersCode, fault } from "../../errors/fault.js";
import type { Make } from "../../files/temporary/fresh-name.js";
import { isLockName } from "../../locks/format.js";
import type { Progress } from "../../files/remove-tree.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { syncPath } from "../../files/atomic/staging.js";
import { isThenable } from "../../operation/outcome.js";
import { andFinally, hasCode, tolerate } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import { byRunner, runWaiting, awaitIfPromise, type Steps } from "../../operation/steps.js";
import { notCopyable } from "./by-reading.js";
import { type EntryCopier, requireReplaceable } from "./entry.js";
import { circle, follow, type Followed, refuseOverlap } from "./links.js";
import { intoItself, isSame, type Known, refuseOwnTarget } from "../identity.js";
import type { Lineage } from "../walk/links.js";
import type { WalkEntry } from "../walk/walker.js";

/** A report from `copyTree`. */
export interface CopyProgress extends Progress {
  /** The size of all the files that are done. */
  readonly bytes: number;
}

/** What `copyTree` adds to the copying of single entries. */
export interface TreeSettings {
  readonly overwrite: boolean;
  readonly skipExisting?: boolean;
  readonly followLinks?: boolean;
  /** A copy of a lock would count as held for as long as its holder runs. */
  readonly withoutLocks?: boolean;
  readonly filter?: ((entry: WalkEntry) => boolean | PromiseLike<boolean>) | undefined;
  readonly onProgress?: ((progress: CopyProgress) => void) | undefined;
}

/** Where an entry's copy goes. */
export interface Destination {
  readonly path: string;
  /** The nearest directory above it that is not new. The new ones have inherited its group and setgid bit. */
  readonly parent: Status | undefined;
  /** Whether it is a directory that was made for the purpose. */
  readonly made?: boolean;
}

function passes(filter: NonNullable<TreeSettings["filter"]>, entry: WalkEntry): Steps<boolean> {
  const answer = callersCode(() => filter(entry));
  const verdict = isThenable(answer) ? awaitCallersCode(() => answer) : answer;
  return awaitIfPromise("an asynchronous filter", verdict);
}

/** Copies one tree. It stops at the first error, whose paths are those of the entry that failed. */
export class TreeCopier {
  private readonly pool: Pool;
  /** Whether the caller has a signal or a callback, which must be able to stop the copy soon. */
  private readonly attended: boolean;
  private entries = 0;
  private bytes = 0;
  private failed = false;
  private sourceTop: Known | undefined;
  private targetTop: Known | undefined;

  constructor(
    private readonly files: EntryCopier,
    private readonly settings: TreeSettings,
  ) {
    this.attended = (files.signal ?? settings.filter ?? settings.onProgress) !== undefined;
    this.pool = new Pool(this.attended ? 47 : 511);
  }

  /** Copies an entry and all below it. `above` is only kept when links are followed. */
  *copy(entry: WalkEntry, to: Destination, known?: Status, above: Lineage = []): Steps<void> {
    const { files } = this;
    const { filter, onProgress, followLinks, withoutLocks } = this.settings;
    const { path } = entry;
    const isLock = entry.depth > 0 && entry.type === "directory" && isLockName(entry.name);
    if (this.failed || (isLock && withoutLocks)) return;
    try {
      checkSignal(files.signal);
      const follows = followLinks === true && entry.type === "symlink";
      const link = follows ? yield* follow(files.source, path, above) : undefined;
      const shown = link && "status" in link ? { ...entry, type: typeOf(link.status) } : entry;
      if (filter && entry.depth > 0 && !(yield* passes(filter, shown))) return;
      const status =
        known ??
        (yield* link ? this.targetOf(link, path, to.path) : onSource(files.source.lstat(path)));
      const type = typeOf(status);

      if (type === "directory") yield* this.directory(entry, to, status, above);
      else if (!(yield* this.leaf(path, to.path, to.parent, status))) return;

      if (!onProgress || this.failed) return;
      this.bytes += type === "file" ? status.size : 0;
      callersCode(() => onProgress({ path, type, entries: ++this.entries, bytes: this.bytes }));
    } catch (thrown) {
      this.failed = true;
      const placed = entry.depth === 0 || detailOf(thrown, "path") !== undefined;
      throw placed ? thrown : withDetails(thrown, { path, dest: to.path });
    }
  }

  /** The status of what a link leads to, if that can be copied. */
  private *targetOf(link: Followed, path: string, to: string): Steps<Status> {
    if ("thrown" in link) throw link.thrown;
    const { sourceTop: source, targetTop: target } = this;
    const { status } = link;
    if (source && target)
      yield* refuseOverlap({ driver: source.driver, path, status }, to, { source, target });
    return status;
  }

  /** Whether `skipExisting` leaves a path as it is. */
  private *skips(to: string): Steps<boolean> {
    const old = yield* onDestination(tolerate(this.files.target.lstat(to), "ENOENT"));
    return old !== undefined && typeOf(old) !== "directory";
  }

  /** Copies what is no directory. It gives false if it has skipped it. */
  private *leaf(
    from: string,
    to: string,
    parent: Status | undefined,
    status: Status,
  ): Steps<boolean> {
    const { overwrite, skipExisting } = this.settings;
    if (skipExisting && (yield* this.skips(to))) return false;
    const type = typeOf(status);
    if (type !== "file" && type !== "symlink") throw notCopyable(status);
    const create: Make<void> = (at) =>
      type === "file"
        ? this.files.createFile(from, at, status, parent)
        : this.files.createLink(from, at, status);
    try {
      yield* create(to);
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      if (skipExisting && (yield* this.skips(to))) return false;
      if (!overwrite) throw thrown;
      // A link is replaced, not followed, so that nothing outside the tree is written to.
      const { source, target } = this.files;
      const old = { driver: target, status: yield* onDestination(target.lstat(to)) };
      if (type === "symlink") yield* refuseOwnTarget(source, from, old);
      requireReplaceable(old.status);
      yield* this.files.replace(to, status, create);
    }
    return true;
  }

  private *directory(
    entry: WalkEntry,
    to: Destination,
    status: Status,
    above: Lineage,
  ): Steps<void> {
    const { source, target, signal } = this.files;
    const { overwrite, skipExisting, followLinks } = this.settings;
    const [from, into] = [entry.path, to.path];
    const own = { driver: source, status };
    this.sourceTop ??= own;
    if (this.targetTop && isSame(own, this.targetTop)) throw intoItself();
    if (followLinks && above.includes(idOf(status))) throw circle();
    const lineage = followLinks ? [...above, idOf(status)] : above;
    const found = yield* onSource(listDirectory(source, from, signal));
    const old = to.made
      ? undefined
      : yield* onDestination(this.makeDirectory(into, entry.depth === 0));
    if (old && isSame({ driver: target, status: old }, this.sourceTop)) throw intoItself();
    this.targetTop ??= {
      driver: target,
      status: old ?? (yield* onDestination(target.lstat(into))),
    };

    // A read-only directory from an earlier copy is opened up for as long as it takes.
    const repeats = overwrite || skipExisting === true;
    const locked = old !== undefined && repeats && (old.mode & 0o700) !== 0o700;
    if (locked) yield* onDestination(target.chmod(into, (old.mode & 0o7777) | 0o700));

    const [prefix, destination, depth] = [prefixOf(entry.path), prefixOf(to.path), entry.depth + 1];
    const parent = old ?? to.parent;
    const quick = old === undefined && !this.attended && this.files.isPlain;
    const filling = this.pool.each(found, ({ name, type }) => {
      const inFull = (): Steps<void> =>
        this.copy(
          { name, type, path: prefix + name, depth },
          { path: destination + name, parent },
          undefined,
          lineage,
        );
      if (!quick || type !== "file" || this.failed) return inFull();
      return byRunner(inFull, () =>
        this.files
          .tryQuickly(prefix + name, destination + name, parent)
          .then((done) => (done ? undefined : runWaiting(inFull()))),
      );
    });
    yield* andFinally(filling, () =>
      onDestination(
        old === undefined
          ? this.files.finish(into, status, (parent?.mode ?? 0) & 0o2000)
          : this.finishMerge(into, status, locked ? old.mode & 0o7777 : undefined),
      ),
    );
  }

  /** A directory that was there keeps its own mode. */
  private *finishMerge(to: string, status: Status, modeToRestore: number | undefined): Steps<void> {
    const { target, fidelity } = this.files;
    if (fidelity.durable) yield* syncPath(target, to);
    if (modeToRestore !== undefined) yield* target.chmod(to, modeToRestore);
    if (fidelity.times) yield* this.files.keepTimes(to, status);
  }

  /** Makes a directory that is its owner's alone for now, or gives the status of the one that is there. */
  private *makeDirectory(to: string, isTop: boolean): Steps<Status | undefined> {
    const { target } = this.files;
    try {
      yield* target.mkdir(to, 0o700);
      return undefined;
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      const old = yield* isTop ? target.stat(to) : target.lstat(to);
      if (typeOf(old) === "directory") return old;
      throw this.settings.overwrite
        ? fault("ENOTDIR", "will not replace it with a directory")
        : thrown;
    }
  }
}
