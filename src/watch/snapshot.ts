/** What is remembered of a watched tree. */
import { type Status, typeOf } from "../driver/status.js";
import type { SystemWatch } from "./system-watch.js";

/** The names that lead from the watched path to an entry; none for that path itself. */
export type Names = readonly string[];

/** Anything but a directory. */
export interface FileEntry {
  readonly isDirectory: false;
  stamp: string;
  /** Whether it was seen so soon after a write that another write could leave the same stamp. */
  fresh: boolean;
  watch: SystemWatch | undefined;
}

/** A directory. One at the greatest depth has no watch, and its entries are not read. */
export interface DirectoryEntry {
  readonly isDirectory: true;
  stamp: string;
  readonly entries: Map<string, Entry>;
  /** The names that `skip` left out of the last listing. */
  skipped: Set<string> | undefined;
  /** Whether its entries are still to be read in full, as they are after a failure. */
  unread: boolean;
  watch: SystemWatch | undefined;
}

/** One entry of the tree, as it was last seen. */
export type Entry = FileEntry | DirectoryEntry;

/** Text that differs if a file has changed, or if a directory is another or has other permissions. */
export function stampOf(status: Status): string {
  const { dev, ino, mode, uid, gid, size, mtimeMs, ctimeMs } = status;
  const rest = typeOf(status) === "directory" ? [uid, gid] : [size, mtimeMs, ctimeMs];
  return [dev, ino, mode, ...rest].join();
}

/** The clock that stamps files moves in steps of at most this many milliseconds. */
export const tickMs = 20;
/** The step of FAT, the coarsest of the file systems that keep whole seconds. */
const coarseTickMs = 2000 + tickMs;

/** Whether an entry's times are those that a change would have given it between `since` and now. */
export function changedSince({ ctimeMs, mtimeMs }: Status, since: number): boolean {
  const tick = ctimeMs % 1000 === 0 ? coarseTickMs : tickMs;
  const until = Date.now() + tick;
  return [ctimeMs, mtimeMs].some((time) => time > since - tick && time < until);
}

/** An entry of which nothing is known yet but its type. */
export function newEntry(isDirectory: boolean): Entry {
  return isDirectory
    ? {
        isDirectory,
        stamp: "",
        watch: undefined,
        entries: new Map(),
        skipped: undefined,
        unread: true,
      }
    : { isDirectory, stamp: "", watch: undefined, fresh: false };
}

/** An entry on the way down, with those of its children that are still to be visited. */
interface Level {
  readonly entry: Entry;
  readonly names: Names;
  readonly children: Iterator<[string, Entry], unknown>;
}

function levelOf(entry: Entry, names: Names): Level {
  return { entry, names, children: entry.isDirectory ? entry.entries.entries() : [].values() };
}

/** An entry and all below it, with each directory after what it holds. */
export function* deepestFirst(top: Entry, names: Names): Generator<[Entry, Names]> {
  // With recursion, each entry would be handed up through a generator for every level above it.
  const stack = [levelOf(top, names)];
  for (let level = stack.at(-1); level; level = stack.at(-1)) {
    const next = level.children.next();
    if (next.done) {
      stack.pop();
      yield [level.entry, level.names];
    } else {
      const [name, child] = next.value;
      stack.push(levelOf(child, [...level.names, name]));
    }
  }
}
