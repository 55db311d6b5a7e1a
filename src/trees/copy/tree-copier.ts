/** Copies a directory and all below it, several entries at a time. */
import { isThenable } from "../../errors/classify.js";
import { Pool } from "../../async/pool.js";
import { identityOf } from "../../driver/identity.js";
import { asWait, type BookmarkPair, eachWithBookmark, inDirectory } from "../../driver/bookmark.js";
import { listDirectory } from "../../driver/listing.js";
import { prefixOf } from "../../paths/syntax.js";
import { type DirEntry, type Status, typeOf } from "../../driver/status.js";
import { detailOf, withDetails } from "../../errors/details.js";
import { awaitCallersCode, callersCode, fault } from "../../errors/fault.js";
import { isLockName } from "../../locks/format.js";
import type { Progress } from "../../files/remove-tree.js";
import { type FileOnDriver, isSameFile } from "../../files/same-file.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { syncPath } from "../../files/atomic/staging.js";
import { verdict } from "../../operation/answers.js";
import { andFinally, hasCode, refusalCodes, succeeds, tolerate } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import { byRunner, runWaiting, awaitIfPromise, type Steps } from "../../operation/steps.js";
import { notCopyableFault } from "./by-reading.js";
import { type CreateCopy, type EntryCopier, requireReplaceable } from "./entry.js";
import { linkCycleFault, followLink, type LinkTarget, refuseOverlap } from "./links.js";
import { intoItselfFault, refuseOwnTarget } from "../identity.js";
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
  /** Leave out locks, since a copy of one would count as held for as long as its holder runs. */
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

/** What the entries of one directory have in common. */
interface Siblings {
  readonly sourcePrefix: string;
  readonly targetPrefix: string;
  readonly depth: number;
  readonly parent: Destination["parent"];
  readonly lineage: Lineage;
  /** Whether a file among them may be tried with `tryQuickCopy`. */
  readonly quick: boolean;
}

/** How many entries are copied at once, besides the one that the call itself is at. */
const extraWorkers = 511;
/**
 * The same where the caller can stop the copy, so that it stops soon. In a root too, where more would wait for
 * descriptors, and each wait costs a check of the bookmarks.
 */
const fewerExtraWorkers = 47;
/** The mode bits that let a directory's owner fill it. */
const ownerAccess = 0o700;
const setgid = 0o2000;

function* passesFilter(
  filter: NonNullable<TreeSettings["filter"]>,
  entry: WalkEntry,
): Steps<boolean> {
  const answer = callersCode(() => filter(entry));
  const guarded = isThenable(answer) ? awaitCallersCode(() => answer) : answer;
  return verdict("filter", yield* awaitIfPromise("an asynchronous filter", guarded));
}

/** Copies one tree. It stops at the first error, whose paths are those of the entry that failed. */
export class TreeCopier {
  private readonly pool: Pool;
  /** Whether the caller has a signal or a callback, which must be able to stop the copy soon. */
  private readonly stoppable: boolean;
  private entries = 0;
  private bytes = 0;
  private failed = false;
  /** The top directories of the two trees, once the copy has reached them. */
  private sourceTop: FileOnDriver | undefined;
  private targetTop: FileOnDriver | undefined;

  /** `files` must be over the drivers of `bookmarks`. */
  constructor(
    private readonly files: EntryCopier,
    private readonly bookmarks: BookmarkPair,
    private readonly settings: TreeSettings,
  ) {
    this.stoppable = (files.signal ?? settings.filter ?? settings.onProgress) !== undefined;
    const isInRoot = bookmarks.inSource.holds || bookmarks.inTarget.holds;
    this.pool = new Pool(this.stoppable || isInRoot ? fewerExtraWorkers : extraWorkers);
  }

  /**
   * Copies an entry and all below it. `known` is its status, if the caller has that. `above` has the
   * directories that it is in, and is only kept when links are followed.
   */
  *copy(entry: WalkEntry, to: Destination, known?: Status, above: Lineage = []): Steps<void> {
    const { files } = this;
    const { filter, onProgress, followLinks, withoutLocks } = this.settings;
    const { path } = entry;
    const isLock = entry.depth > 0 && entry.type === "directory" && isLockName(entry.name);
    if (this.failed || (isLock && withoutLocks)) return;
    try {
      checkSignal(files.signal);
      const follows = followLinks === true && entry.type === "symlink";
      const link = follows ? yield* followLink(files.source, path, above) : undefined;
      const shown = link && "status" in link ? { ...entry, type: typeOf(link.status) } : entry;
      if (filter && entry.depth > 0 && !(yield* this.asWaitOfBoth(passesFilter(filter, shown))))
        return;
      const linked = link && (yield* this.targetOf(link, path, to.path));
      const status = known ?? linked ?? (yield* onSource(files.source.lstat(path)));
      const type = typeOf(status);

      if (type === "directory") yield* this.copyDirectory(entry, to, status, above);
      else if (!(yield* this.copyLeaf(path, to.path, to.parent, status))) return;

      if (!onProgress || this.failed) return;
      this.bytes += type === "file" ? status.size : 0;
      files.source.noteWait?.();
      files.target.noteWait?.();
      callersCode(() => onProgress({ path, type, entries: ++this.entries, bytes: this.bytes }));
    } catch (thrown) {
      this.failed = true;
      const hasPaths = entry.depth === 0 || detailOf(thrown, "path") !== undefined;
      throw hasPaths ? thrown : withDetails(thrown, { path, dest: to.path });
    }
  }

  private asWaitOfBoth<T>(steps: Steps<T>): Steps<T> {
    return asWait(this.files.source, asWait(this.files.target, steps));
  }

  /** The status of what a link leads to, if that can be copied. */
  private *targetOf(link: LinkTarget, path: string, to: string): Steps<Status> {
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

  /** Copies a file or a link. It gives false if `skipExisting` has left it out. */
  private *copyLeaf(
    from: string,
    to: string,
    parent: Status | undefined,
    status: Status,
  ): Steps<boolean> {
    const { overwrite, skipExisting } = this.settings;
    if (skipExisting && (yield* this.skips(to))) return false;
    const type = typeOf(status);
    if (type !== "file" && type !== "symlink") throw notCopyableFault(status);
    const create: CreateCopy = (at, replaces) =>
      type === "file"
        ? this.files.createFile(from, at, status, parent, replaces)
        : this.files.createLink(from, at, status);
    try {
      yield* create(to, false);
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      if (skipExisting && (yield* this.skips(to))) return false;
      if (!overwrite) throw thrown;
      // A link is replaced, not followed, so that nothing outside the tree is written to.
      const { source, target } = this.files;
      const old = { driver: target, path: to, status: yield* onDestination(target.lstat(to)) };
      if (type === "symlink") yield* refuseOwnTarget(source, from, old);
      requireReplaceable(old.status);
      yield* this.files.replace(to, status, create);
    }
    return true;
  }

  private *copyDirectory(
    entry: WalkEntry,
    to: Destination,
    status: Status,
    above: Lineage,
  ): Steps<void> {
    const { source, target, signal } = this.files;
    const { overwrite, skipExisting, followLinks } = this.settings;
    const own = { driver: source, path: entry.path, status };
    this.sourceTop ??= own;
    if (this.targetTop && (yield* isSameFile(own, this.targetTop))) throw intoItselfFault();
    const id = followLinks ? yield* onSource(identityOf(source, entry.path, status)) : undefined;
    if (id !== undefined && above.includes(id)) throw linkCycleFault();
    const children = yield* onSource(listDirectory(source, entry.path, signal));
    const old = to.made
      ? undefined
      : yield* onDestination(this.makeDirectory(to.path, entry.depth === 0));
    const merged = old && { driver: target, path: to.path, status: old };
    if (merged && (yield* isSameFile(merged, this.sourceTop))) throw intoItselfFault();
    this.targetTop ??= {
      driver: target,
      path: to.path,
      status: old ?? (yield* onDestination(target.lstat(to.path))),
    };

    const mayRepeat = overwrite || skipExisting === true;
    const modeToRestore = old && mayRepeat ? yield* this.openUp(to.path, old) : undefined;

    const siblings: Siblings = {
      sourcePrefix: prefixOf(entry.path),
      targetPrefix: prefixOf(to.path),
      depth: entry.depth + 1,
      parent: old ?? to.parent,
      lineage: id === undefined ? above : [...above, id],
      quick: old === undefined && !this.stoppable && this.files.allowsQuickCopy,
    };
    const filling = this.copyChildren(children, siblings);
    const finishing = old
      ? this.finishMerge(to.path, status, modeToRestore)
      : this.files.finish(to.path, status, (to.parent?.mode ?? 0) & setgid);
    yield* andFinally(filling, () => onDestination(finishing));
  }

  private copyChildren(children: readonly DirEntry[], siblings: Siblings): Steps<void> {
    const { inSource, inTarget } = this.bookmarks;
    const copy = (child: DirEntry): Steps<void> => this.copyChild(child, siblings);
    if (!inSource.holds && !inTarget.holds) return this.pool.each(children, copy);
    const mayBeEntered = ({ type }: DirEntry): boolean =>
      type === "directory" || (type === "symlink" && this.settings.followLinks === true);
    const copying = eachWithBookmark(this.pool, children, mayBeEntered, copy);
    const { sourcePrefix, targetPrefix } = siblings;
    return inDirectory(inSource, sourcePrefix, inDirectory(inTarget, targetPrefix, copying));
  }

  private copyChild({ name, type }: DirEntry, siblings: Siblings): Steps<void> {
    const { sourcePrefix, targetPrefix, depth, parent, lineage, quick } = siblings;
    const entry = { name, type, path: sourcePrefix + name, depth };
    const to = { path: targetPrefix + name, parent };
    const copyInFull = (): Steps<void> => this.copy(entry, to, undefined, lineage);
    if (!quick || type !== "file" || this.failed) return copyInFull();
    return byRunner(copyInFull, async () => {
      const copied = await this.files.tryQuickCopy(entry.path, to.path, parent);
      if (!copied) await runWaiting(copyInFull());
    });
  }

  /** Makes a read-only directory from an earlier copy writable, if it can. Then it gives the old mode. */
  private *openUp(to: string, old: Status): Steps<number | undefined> {
    const mode = old.mode & 0o7777;
    if ((mode & ownerAccess) === ownerAccess) return undefined;
    const opening = this.files.target.chmod(to, mode | ownerAccess);
    return (yield* onDestination(succeeds(opening, ...refusalCodes))) ? mode : undefined;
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
      yield* target.mkdir(to, ownerAccess);
      return undefined;
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      const old = yield* isTop ? target.stat(to) : target.lstat(to);
      if (typeOf(old) === "directory") return old;
      throw this.settings.overwrite
        ? fault("ENOTDIR", "it is not a directory, and will not be replaced with one")
        : thrown;
    }
  }
}
