import { type DirEntry, type Driver, idOf, typeOf } from "../driver/driver.js";
import { tolerate } from "../driver/errno.js";
import { prefixOf } from "../driver/paths.js";
import { withDetails } from "../errors/amend.js";
import { callersCode } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { flag, limit, optionalCallback } from "../flow/arguments.js";
import { Bell } from "../flow/bell.js";
import { END, type Next, type Producer, WAIT } from "../flow/cursor.js";
import type { ResultStream } from "../flow/result-stream.js";
import type { SignalOptions } from "../io/contracts.js";
import { listDirectory } from "./inspect.js";
import { type Path, streamOnPath } from "./path.js";

/** An entry below a directory. */
export interface WalkEntry extends DirEntry {
  /** The directory as the caller spelled it, joined with the names that lead here. */
  readonly path: string;
  /** 1 for an entry of the directory itself. */
  readonly depth: number;
}

/** Options of `walk`. */
export interface WalkOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /**
   * An entry for which this is true is left out, with all below it. It is asked as directories are
   * read, ahead of the loop, so it should go by the entry alone.
   */
  readonly skip?: ((entry: WalkEntry) => boolean) | undefined;
  /** The greatest `depth` to give. */
  readonly maxDepth?: number | undefined;
  /**
   * Give each link the type of what it leads to, and walk into it. A link that dangles, or leads
   * back to a directory that is being walked, stays a `"symlink"` and is not entered.
   */
  readonly followLinks?: boolean | undefined;
}

/** The operation that walks a tree. */
export interface WalkOperations {
  /**
   * The entries below a directory, depth first, each directory before what it holds, and sorted by
   * the bytes of their names. A directory that cannot be read is its entry and then one `Err`, and
   * a loop may go on. Memory grows with the widest directories, not with the tree.
   */
  walk<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: WalkOptions<S>,
  ): ResultStream<WalkEntry, FsError<Row<"walk"> | IfSignal<S>>>;
}

/** A directory that is still to be entered. They are linked in the order of the walk. */
interface Pending {
  readonly path: string;
  readonly depth: number;
  /** The entry that stands for it in its parent's listing. */
  readonly entry: DirEntry | undefined;
  /** When links are followed: the ids of it and of all above it. */
  readonly lineage: readonly string[];
  next: Pending | undefined;
  started: boolean;
  listing: { entries: DirEntry[] } | { thrown: unknown } | undefined;
}

/** Reading stops this many directories, or about this many entries, ahead of the caller. */
const directoriesAhead = 2048;
const entriesAhead = 32_768;
const mostInFlight = 512;

function walkEntry({ name, type }: DirEntry, prefix: string, depth: number): WalkEntry {
  return { name, type, path: prefix + name, depth };
}

class Walker implements Producer<WalkEntry> {
  private first: Pending | undefined;
  /** Whether the caller has been given `first`'s own entry, so that its listing is due. */
  private entering = true;
  private readonly open: { entries: DirEntry[]; at: number; prefix: string }[] = [];
  private inFlight = 0;
  /** Running totals, by which to guess the size of a listing that has not come yet. */
  private readonly totals = { directories: 1, entries: entriesAhead / 8, entered: 0 };
  private closed = false;
  private readonly bell = new Bell();

  constructor(
    private readonly driver: Driver,
    path: string,
    private readonly options: {
      skip: WalkOptions["skip"];
      maxDepth: number;
      followLinks: boolean;
      signal: Signal;
    },
  ) {
    this.first = {
      path,
      depth: 0,
      entry: undefined,
      lineage: [],
      next: undefined,
      started: false,
      listing: undefined,
    };
  }

  next(): Next<WalkEntry> {
    const { first, open } = this;
    if (this.entering && first) {
      const { listing, path } = first;
      if (listing === undefined) return WAIT;
      this.first = first.next;
      // It may be in the old heap by now, from where even a dead object keeps young ones alive.
      first.next = first.listing = undefined;
      this.entering = false;
      if (++this.totals.entered % 64 === 0) this.readAhead();
      if ("thrown" in listing) throw withDetails(listing.thrown, { path });
      open.push({ entries: listing.entries, at: 0, prefix: prefixOf(path) });
    }
    for (; open.length > 0; open.pop()) {
      const level = open[open.length - 1];
      if (level === undefined || level.at === level.entries.length) continue;
      // Sound: the index is in range.
      const entry = level.entries[level.at++] as DirEntry;
      this.entering = entry === this.first?.entry;
      return walkEntry(entry, level.prefix, open.length);
    }
    return END;
  }

  async fill(): Promise<void> {
    if (!this.first?.started) this.readAhead();
    while (!this.closed && this.first && this.first.listing === undefined)
      await this.bell.wait(this.options.signal);
  }

  async close(): Promise<void> {
    this.closed = true;
    while (this.inFlight > 0) await this.bell.wait();
  }

  /** Starts on the directories that come next. It runs in bursts, which is what keeps the threads busy. */
  private readAhead(): void {
    const typical = this.totals.entries / this.totals.directories;
    let entries = 0;
    let directory = this.closed ? undefined : this.first;
    for (let seen = 0; directory && seen < directoriesAhead; seen++, directory = directory.next) {
      if (seen > 0 && (this.inFlight >= mostInFlight || entries >= entriesAhead)) return;
      if (!directory.started) void this.read(directory);
      const { listing } = directory;
      entries += listing && "entries" in listing ? listing.entries.length : typical;
    }
  }

  private async read(directory: Pending): Promise<void> {
    directory.started = true;
    this.inFlight++;
    try {
      const found = await listDirectory(this.driver, directory.path, this.options.signal);
      this.totals.directories++;
      this.totals.entries += found.length;
      const ids = this.options.followLinks ? await this.follow(directory, found) : undefined;
      directory.listing = { entries: this.closed ? [] : this.place(directory, found, ids) };
    } catch (thrown) {
      directory.listing = { thrown };
    }
    if (--this.inFlight % 128 === 0) this.readAhead();
    if (this.closed || directory === this.first) this.bell.ring();
  }

  /** Gives links their targets' types, and finds the lineage of each directory that may be entered. */
  private async follow(
    directory: Pending,
    found: DirEntry[],
  ): Promise<Map<string, readonly string[]>> {
    const { driver } = this;
    const above =
      directory.depth === 0 ? [idOf(await driver.stat(directory.path))] : directory.lineage;
    const lineages = new Map<string, readonly string[]>();
    for (const [at, { name, type }] of found.entries()) {
      if (type !== "symlink" && type !== "directory") continue;
      const unreachable = tolerate(
        "ENOENT",
        "ENOTDIR",
        "ELOOP",
        "ENAMETOOLONG",
        "EACCES",
        "EPERM",
        "ERR_OUTSIDE_ROOT",
      );
      const status = await driver.stat(prefixOf(directory.path) + name).catch(unreachable);
      if (status === undefined) {
        // A real directory is entered all the same, so that the walk says why it cannot be read.
        if (type === "directory") lineages.set(name, above);
      } else if (!above.includes(idOf(status))) {
        found[at] = { name, type: typeOf(status) };
        lineages.set(name, [...above, idOf(status)]);
      }
    }
    return lineages;
  }

  /** Gives the entries that stay, and links those to be entered into the order right after it. */
  private place(
    directory: Pending,
    found: DirEntry[],
    lineages?: Map<string, readonly string[]>,
  ): DirEntry[] {
    const { skip, maxDepth } = this.options;
    const depth = directory.depth + 1;
    if (depth > maxDepth) return [];
    const prefix = prefixOf(directory.path);
    const entries = skip
      ? callersCode(() => found.filter((entry) => !skip(walkEntry(entry, prefix, depth))))
      : found;
    let last = directory;
    for (const entry of depth < maxDepth ? entries : []) {
      if (entry.type !== "directory") continue;
      const lineage = lineages ? lineages.get(entry.name) : directory.lineage;
      if (lineage === undefined) continue;
      last = last.next = {
        path: prefix + entry.name,
        depth,
        entry,
        lineage,
        next: last.next,
        started: false,
        listing: undefined,
      };
    }
    return entries;
  }
}

/** The operation that walks a tree, over a driver. */
export function walkOperations(driver: Driver): WalkOperations {
  return {
    walk: (given, options) =>
      streamOnPath("walk", given, options, (path, { signal }) => {
        const skip = optionalCallback("skip", options?.skip);
        const maxDepth = limit("maxDepth", options?.maxDepth, Infinity);
        const followLinks = flag("followLinks", options?.followLinks);
        return Promise.resolve(new Walker(driver, path, { skip, maxDepth, followLinks, signal }));
      }),
  };
}
