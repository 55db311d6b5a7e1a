/** Puts the entries of a tree in order, whatever order its directories are read in. */
import { Condition } from "../../async/condition.js";
import type { Bookmark } from "../../driver/driver.js";
import type { DirEntry } from "../../driver/status.js";
import { withDetails } from "../../errors/details.js";
import type { Signal } from "../../errors/rows.js";
import { type BlockingProducer, END, type Next, WAIT } from "../../flow/cursor.js";
import { nextTurn } from "../../operation/event-loop.js";
import { runBlocking, runWaiting, type Steps } from "../../operation/steps.js";

/** An entry below a directory. */
export interface WalkEntry extends DirEntry {
  /** The directory as the caller spelled it, joined with the names that lead here. */
  readonly path: string;
  /** 1 for an entry of the directory itself. */
  readonly depth: number;
}

/** A directory to enter. */
export interface Directory {
  readonly path: string;
  /** How many entries of its parent's listing come before its own entries. */
  readonly after: number;
}

/** What one directory adds to a walk. */
export interface Listing<D> {
  readonly entries: readonly DirEntry[];
  /** What the paths of the entries start with. */
  readonly prefix: string;
  readonly depth: number;
  /** The directories to enter, in order. Their own entries need not be among `entries`. */
  readonly below: readonly D[];
  /** How many entries were read, which is what the limit on reading ahead goes by. */
  readonly size: number;
}

/** Decides what a walk gives, and where it goes. Reading and choosing are apart to spare a generator. */
export interface Lister<D, Found> {
  /** `read` moves them. The walker releases them whenever reading stops, since a stream may be abandoned. */
  readonly bookmarks: readonly Bookmark[];
  read(directory: D): Steps<Found>;
  /** A quicker `read`, as `tryListing` is. The caller's code must not run in `done`, which has no async context. */
  tryRead(directory: D, done: (found: Found | undefined) => void): boolean;
  choose(directory: D, found: Found): Listing<D>;
}

/** A directory on its way through the walk. Those still to be entered are linked in order. */
class Visit<D> {
  started = false;
  /** Set once it has been read, or has failed to be. */
  entries: readonly DirEntry[] | undefined = undefined;
  failure: { thrown: unknown } | undefined = undefined;
  prefix = "";
  depth = 0;
  size = 0;
  /** How many of its entries have been given. */
  given = 0;

  constructor(
    readonly directory: D,
    readonly parent: Visit<D> | undefined,
    public next: Visit<D> | undefined,
  ) {}
}

/** Reading stops this many directories, or about this many entries, ahead of the caller. */
const directoriesAhead = 2048;
const entriesAhead = 32_768;
/** How many directories may be being read at once. */
const mostInFlight = 512;
/** The same in a root, where more would wait for descriptors, and each wait costs a check of the bookmarks. */
const maxInFlightInRoot = 48;
/** Reads are started after every this many directories, since each start may have to wake a thread. */
const burst = 256;
/** The size assumed for a directory before any has been read. It lets only eight start at first. */
const firstSizeGuess = entriesAhead / 8;

const none: readonly never[] = [];

/** An entry, with its place in a walk. */
export function walkEntry({ name, type }: DirEntry, prefix: string, depth: number): WalkEntry {
  return { name, type, path: prefix + name, depth };
}

/** One walk. A stream reads directories ahead of the caller; an iterable reads each when it is due. */
export class Walker<D extends Directory, Found> implements BlockingProducer<WalkEntry> {
  /** The directory whose entries are being given, and the next to be entered. */
  private current: Visit<D> | undefined;
  private upcoming: Visit<D> | undefined;
  private inFlight = 0;
  private readonly hasBookmarks: boolean;
  /** The parent of the directory that was read last. The lister's bookmark is near it. */
  private lastParent: Visit<D> | undefined;
  private releasing: Promise<void> | undefined;
  /** Running totals, by which to guess the size of a listing that has not come yet. */
  private readonly totals = { directories: 1, entries: firstSizeGuess, entered: 0 };
  private closed = false;
  private readsAhead = false;
  private readonly listed = new Condition();

  constructor(
    private readonly lister: Lister<D, Found>,
    tops: readonly D[],
    private readonly signal: Signal,
  ) {
    this.hasBookmarks = lister.bookmarks.some(({ holds }) => holds);
    for (const top of tops.toReversed()) this.upcoming = new Visit(top, undefined, this.upcoming);
  }

  next(): Next<WalkEntry> {
    for (;;) {
      const { current, upcoming } = this;
      const given = current?.given ?? 0;
      if (upcoming && upcoming.parent === current && upcoming.directory.after === given) {
        if (upcoming.entries === undefined) return WAIT;
        this.enter(upcoming);
        continue;
      }
      if (current === undefined) return END;
      const { entries = none } = current;
      if (current.given < entries.length) {
        // The cast is safe, since the index was just compared with the length.
        return walkEntry(entries[current.given++] as DirEntry, current.prefix, current.depth);
      }
      // The visit may be in V8's old generation by now, where even a dead object keeps young ones alive.
      current.entries = none;
      this.current = current.parent;
    }
  }

  fillBlocking(): void {
    const { upcoming } = this;
    if (upcoming === undefined) return;
    try {
      this.record(upcoming, runBlocking(this.lister.read(upcoming.directory)));
    } catch (thrown) {
      this.fail(upcoming, thrown);
    }
  }

  async fill(): Promise<void> {
    this.readsAhead = true;
    if (!this.upcoming?.started) this.readAhead();
    while (!this.closed && this.upcoming && this.upcoming.entries === undefined)
      await this.listed.wait(this.signal);
  }

  async close(): Promise<void> {
    this.closed = true;
    while (this.inFlight > 0) await this.listed.wait();
    await this.releasing;
  }

  private enter(visit: Visit<D>): void {
    this.current = visit;
    this.upcoming = visit.next;
    visit.next = undefined;
    this.totals.entered++;
    if (this.totals.entered % burst === 0 && this.readsAhead) this.readAhead();
    if (visit.failure) throw withDetails(visit.failure.thrown, { path: visit.directory.path });
  }

  /** Starts on the directories that come next. It runs in bursts, which is what keeps the threads busy. */
  private readAhead(): void {
    const typical = this.totals.entries / this.totals.directories;
    const maxInFlight = this.hasBookmarks ? maxInFlightInRoot : mostInFlight;
    let entries = 0;
    let visit = this.closed ? undefined : this.upcoming;
    for (let seen = 0; visit && seen < directoriesAhead; seen++, visit = visit.next) {
      if (seen > 0 && (this.inFlight >= maxInFlight || entries >= entriesAhead)) return;
      if (seen > 0 && !visit.started && this.mustWaitForBookmark(visit)) return;
      if (!visit.started) this.read(visit);
      entries += visit.entries ? visit.size : typical;
    }
  }

  /** A bookmark is in one place, so only directories in that place are read alongside others. */
  private mustWaitForBookmark({ parent }: Visit<D>): boolean {
    return this.hasBookmarks && this.inFlight > 0 && parent !== this.lastParent;
  }

  private read(visit: Visit<D>): void {
    visit.started = true;
    this.inFlight++;
    const done = (found: Found | undefined): void =>
      found === undefined ? this.readInFull(visit) : this.finish(visit, found);
    if (!this.lister.tryRead(visit.directory, done)) this.readInFull(visit);
  }

  private readInFull(visit: Visit<D>): void {
    runWaiting(this.lister.read(visit.directory)).then(
      (found) => this.finish(visit, found),
      (thrown: unknown) => {
        this.fail(visit, thrown);
        this.finish(visit);
      },
    );
  }

  private finish(visit: Visit<D>, found?: Found): void {
    if (found !== undefined && !this.closed) this.record(visit, found);
    this.inFlight--;
    this.lastParent = visit.parent;
    if (this.inFlight % burst === 0) this.readAhead();
    if (this.inFlight === 0 && this.hasBookmarks) this.releasing = this.releaseBookmarks();
    const isAwaited = this.closed ? this.inFlight === 0 : visit === this.upcoming;
    if (!isAwaited) return;
    // Listings come many to a turn of the event loop, and the caller is woken once for them all.
    if (this.inFlight === 0) this.listed.notifyAll();
    else void nextTurn().then(this.listed.notifyAll);
  }

  private async releaseBookmarks(): Promise<void> {
    this.lastParent = undefined;
    const releases = this.lister.bookmarks.map((bookmark) => runWaiting(bookmark.release()));
    await Promise.all([this.releasing, ...releases]);
  }

  /** Sets a directory's entries, and links those to be entered into the order right after it. */
  private record(visit: Visit<D>, found: Found): void {
    let listing: Listing<D>;
    try {
      listing = this.lister.choose(visit.directory, found);
    } catch (thrown) {
      return this.fail(visit, thrown);
    }
    const { entries, prefix, depth, below, size } = listing;
    visit.entries = entries;
    visit.prefix = prefix;
    visit.depth = depth;
    visit.size = size;
    this.totals.directories++;
    this.totals.entries += size;
    let last = visit;
    for (const directory of below) {
      last.next = new Visit(directory, visit, last.next);
      last = last.next;
    }
  }

  private fail(visit: Visit<D>, thrown: unknown): void {
    visit.entries = none;
    visit.failure = { thrown };
  }
}
