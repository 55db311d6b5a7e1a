/** Brings the snapshot of a tree up to date, and tells of each difference. */
import { Pool } from "../async/pool.js";
import { asWait, newBookmark } from "../driver/bookmark.js";
import type { Bookmark } from "../driver/driver.js";
import { hasInotify, type Reach, watchesSubtrees } from "../driver/node/notifications.js";
import { type Status, typeOf } from "../driver/status.js";
import { isInstance } from "../errors/classify.js";
import { CallerThrow, Fault, fault } from "../errors/fault.js";
import { andFinally, hasCode } from "../operation/recovery.js";
import { sleep } from "../operation/signal.js";
import { awaitPromise, type Steps } from "../operation/steps.js";
import { type Failures, isRefusal } from "./failures.js";
import type { Hint } from "./hints.js";
import { isGone, joinNames, lookAt, lookAtEntries, type Sighting, type Target } from "./look.js";
import {
  deepestFirst,
  type DirectoryEntry,
  type Entry,
  type FileEntry,
  type Names,
  newEntry,
  stampOf,
} from "./snapshot.js";
import type { SystemWatch } from "./system-watch.js";

/** One difference. */
export interface Change {
  readonly kind: "created" | "changed" | "removed";
  readonly names: Names;
  readonly isDirectory: boolean;
  /** What was seen of it, unless it was removed. */
  readonly status: Status | undefined;
}

/** What a scanner needs of whoever runs it. */
export interface Supervisor {
  readonly stopped: boolean;
  readonly failures: Failures;
  changed(change: Change): void;
  /** The hint for an entry in the next scan, which this asks for. */
  hint(names: Names): Hint;
  /** A watch, not yet placed, whose notifications become hints. */
  newWatch(names: Names, reach: Reach): SystemWatch;
  /** Whether a file can change without a word from its directory. */
  needsOwnWatch(names: Names): boolean;
}

/** How many directories are scanned alongside the first. */
const extraScanners = 7;
/** After this many changes the caller gets a turn to read, or one large directory could overfill the queue. */
const changesPerTurn = 2048;

/** The snapshot of one tree. Only one scan may run at a time. */
export class Scanner {
  /** Holds the watched path's own entry, under the name `""`. */
  private readonly holder = new Map<string, Entry>();
  private readonly bookmark: Bookmark;
  private readonly directories: Pool;
  private changesReported = 0;

  constructor(
    private readonly target: Target,
    private readonly supervisor: Supervisor,
  ) {
    this.bookmark = newBookmark(target.driver);
    this.directories = new Pool(this.bookmark.holds ? 0 : extraScanners);
  }

  get top(): Entry | undefined {
    return this.holder.get("");
  }

  /** Looks at the watched path, and at whatever below it the hint calls for. */
  *scan(hint: Hint): Steps<void> {
    const sighting = yield* lookAt(this.target.driver, this.target.real);
    const directory = yield* this.update(this.holder, [], sighting, hint);
    if (directory)
      yield* andFinally(this.enter(directory, [], hint), () => this.bookmark.release());
  }

  /** Stops every watch, and forgets the tree. */
  clear(): void {
    if (this.top) for (const [entry] of deepestFirst(this.top, [])) entry.watch?.stop();
    this.holder.clear();
  }

  /** Records what was seen of one entry. Gives it if it is a directory that should be entered. */
  private *update(
    siblings: Map<string, Entry>,
    names: Names,
    sighting: Sighting,
    hint: Hint,
  ): Steps<DirectoryEntry | undefined> {
    const name = names.at(-1) ?? "";
    const old = siblings.get(name);
    if ("thrown" in sighting) {
      if (old?.isDirectory) old.unread = true;
      this.supervisor.failures.add("look", names, sighting.thrown);
      return undefined;
    }
    this.supervisor.failures.forget("look", names);
    const { status, fresh } = sighting;
    const isDirectory = status && typeOf(status) === "directory";
    if (old?.isDirectory !== isDirectory) yield* this.remove(siblings, names);
    if (status === undefined) {
      // The listing and the look disagree, so both are made once more.
      if (names.length > 0 && !hint.missed) this.supervisor.hint(names).missed = true;
      return undefined;
    }
    const entry = siblings.get(name) ?? newEntry(isDirectory === true);
    siblings.set(name, entry);
    if (entry !== old) yield* this.report("created", names, entry, status);
    const stamp = stampOf(status);
    const differs = entry.stamp !== stamp;
    entry.stamp = stamp;
    if (entry.isDirectory) {
      if (differs || hint.renamed || entry.unread) hint.rescan ??= "routine";
      return names.length < this.target.maxDepth && (hint.rescan || hint.below) ? entry : undefined;
    }
    const suspected = hint.written || hint.renamed || hint.rescan === "lost";
    // Only inotify is trusted, since other systems also report a write when a file has only been read.
    const rewritten = (hint.written && hasInotify()) || (suspected && entry.fresh);
    if (entry === old && (differs || rewritten))
      yield* this.report("changed", names, entry, status);
    if (differs || suspected) entry.fresh = fresh;
    const mayBeOther = differs || suspected || hint.rescan;
    if (mayBeOther && typeOf(status) === "file" && this.supervisor.needsOwnWatch(names))
      yield* this.watchFile(entry, names);
    return undefined;
  }

  private *enter(directory: DirectoryEntry, names: Names, hint: Hint): Steps<void> {
    const { bookmark, supervisor } = this;
    if (supervisor.stopped) return;
    const target = { ...this.target, driver: bookmark.driver };
    const path = joinNames(target.real, names);
    yield* bookmark.moveTo(path);
    let findings;
    try {
      // The watch comes first, so that nothing can happen unseen after the listing.
      if (hint.rescan) yield* this.watchDirectory(directory, names, path);
      findings = yield* lookAtEntries(target, directory, names, hint);
      // If something else has taken its place, such as a link, the findings may be of that.
      const now = stampOf(yield* target.driver.lstat(path));
      if (now !== directory.stamp) throw fault("ENOENT", "the directory keeps being replaced");
    } catch (thrown) {
      // A `skip` that throws, or whose answer is refused, would do no better at another try.
      if (isInstance(thrown, CallerThrow)) throw thrown;
      if (thrown instanceof Fault && thrown.code === "EINVAL") throw thrown;
      directory.unread = true;
      if (!isGone(thrown)) return supervisor.failures.add("list", names, thrown);
      if (supervisor.failures.addVanished("list", names, thrown))
        supervisor.hint(names).rescan = "lost";
      return;
    }
    directory.unread = false;
    supervisor.failures.forget("list", names);
    for (const name of findings.gone) yield* this.remove(directory.entries, [...names, name]);
    const inner: Steps<void>[] = [];
    for (const { name, sighting, hint: own } of findings.seen) {
      const at = [...names, name];
      const child = sighting && (yield* this.update(directory.entries, at, sighting, own));
      if (child) inner.push(this.enter(child, at, own));
    }
    yield* this.directories.each(inner, (steps) => steps);
  }

  /** A directory that the system has no watch left for is read all the same. */
  private *watchDirectory(directory: DirectoryEntry, names: Names, path: string): Steps<void> {
    const { maxDepth } = this.target;
    if (watchesSubtrees() && names.length > 0) return;
    const reach = watchesSubtrees() && maxDepth > 1 ? "subtree" : "directory";
    directory.watch ??= this.supervisor.newWatch(names, reach);
    try {
      yield* directory.watch.place(this.bookmark.driver, path, directory.stamp);
    } catch (thrown) {
      if (isGone(thrown) || isRefusal(thrown)) throw thrown;
      this.supervisor.failures.add("watch", names, thrown);
    }
  }

  private *watchFile(file: FileEntry, names: Names): Steps<void> {
    file.watch ??= this.supervisor.newWatch(names, "file");
    try {
      yield* file.watch.place(this.bookmark.driver, joinNames(this.target.real, names), file.stamp);
      this.supervisor.hint(names); // It may have changed since the look.
    } catch (thrown) {
      // A file that cannot be read cannot be watched, but its directory still tells of most changes.
      if (!isGone(thrown) && !hasCode(thrown, "EACCES"))
        this.supervisor.failures.add("watch", names, thrown);
    }
  }

  private *remove(siblings: Map<string, Entry>, names: Names): Steps<void> {
    const name = names.at(-1) ?? "";
    const old = siblings.get(name);
    if (old === undefined) return;
    siblings.delete(name);
    for (const [entry, at] of deepestFirst(old, names)) {
      entry.watch?.stop();
      this.supervisor.failures.forgetAll(at);
      yield* this.report("removed", at, entry);
    }
  }

  private *report(
    kind: Change["kind"],
    names: Names,
    { isDirectory }: Entry,
    status?: Status,
  ): Steps<void> {
    this.supervisor.changed({ kind, names, isDirectory, status });
    this.changesReported++;
    if (this.changesReported % changesPerTurn !== 0) return;
    yield* asWait(
      this.bookmark.driver,
      awaitPromise("watch", () => sleep(0)),
    );
  }
}
