/** The system's notifications of changes, through `fs.watch`. */
import { fault } from "../../errors/fault.js";
import { withErrnoName } from "../../operation/errno-name.js";
import { hasCode, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import { hostDriver } from "../host-driver.js";
import { mountPoints } from "../linux/proc.js";
import { toSystemPath, nameFromBytes } from "../../paths/names.js";
import { componentsOf, isAbsolute, prefixOf } from "../../paths/syntax.js";
import { hostFs } from "./system-call.js";
import { isWindows } from "../../paths/windows.js";

/** What to watch: one file, the entries of a directory, or all that is below one. */
export type Reach = "file" | "directory" | "subtree";

/** Who hears from one watch. */
export interface Subscriber {
  /** Something happened at these names below the watched path; there are none for that path itself. */
  notice(names: string[], what: "renamed" | "written"): void;
  /** The system has dropped notifications. */
  overflowed(): void;
  /** The watch has stopped by itself. On macOS, this is also how it fails to start (nodejs/node#43267). */
  ended(thrown: unknown): void;
}

/** Whether watches are inotify's, which follow an inode and cost little to make. */
export function hasInotify(): boolean {
  return process.platform === "linux" || process.platform === "android";
}

/**
 * Whether one watch should serve a whole tree. On Windows an open directory keeps all those above it
 * from being renamed, and on macOS each new watch interrupts all the others.
 */
export function watchesSubtrees(): boolean {
  return isWindows || process.platform === "darwin";
}

function watchFailure(thrown: unknown): unknown {
  // This is how inotify says that the user's watches are used up.
  if (!hasCode(thrown, "ENOSPC")) return withErrnoName(thrown);
  return fault("ENFILE", "the system's limit on watches is reached");
}

/** Starts a watch, and gives the function that stops it. A link is followed. */
export function subscribe(path: string, reach: Reach, subscriber: Subscriber): () => void {
  // libuv gives the path's last name for a change to the directory itself, and no entry is named `.`.
  const target = hasInotify() && reach !== "file" ? `${prefixOf(path)}.` : path;
  const encoding = isWindows ? "utf8" : "buffer";
  try {
    const watcher = hostFs.watch(toSystemPath(target), {
      encoding,
      recursive: reach === "subtree",
    });
    const end = (thrown: unknown): void => {
      watcher.close();
      subscriber.ended(watchFailure(thrown));
    };
    watcher.on("error", end).on("change", (event, given: string | Buffer | null | undefined) => {
      if (given === null || given === undefined) return subscriber.overflowed();
      const name = nameFromBytes(given);
      // Windows gives the whole path of a directory that is removed, over and over until it is closed.
      if (isWindows && isAbsolute(name)) return end(fault("ENOENT"));
      const names = reach === "file" || name === "." ? [] : componentsOf(name);
      subscriber.notice(names, event === "change" ? "written" : "renamed");
    });
    return () => watcher.close();
  } catch (thrown) {
    throw watchFailure(thrown);
  }
}

/** The mount points below a real path, relative to it. There are none where that cannot be told. */
export function* mountsBelow(driver: Driver, real: string): Steps<string[]> {
  if (!hasInotify()) return [];
  const outside = driver.unconfine ? (yield* ignoreFailure(driver.unconfine(real)))?.path : real;
  if (outside === undefined) return [];
  const prefix = prefixOf(outside);
  return (yield* mountPoints(hostDriver))
    .filter((path) => path.startsWith(prefix))
    .map((path) => path.slice(prefix.length));
}

/** A number in a file of /proc, or `NaN`. These come from the kernel's memory, so there is no I/O. */
function procNumber(path: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(hostFs.readFileSync(path, "latin1"))?.[1]);
  } catch {
    return NaN;
  }
}

/** It must be this thread that asks, and not one of libuv's pool. */
function bytesReadByThread(): number {
  return hasInotify() ? procNumber("/proc/thread-self/io", /^rchar: (\d+)/) : NaN;
}

/** The size of the shortest of inotify's events. */
const eventBytes = 16;

/**
 * Tells whether notifications were dropped in silence. All the watches of an event loop, other code's
 * too, share one inotify queue, and libuv ignores the event that says it was full. But libuv then reads
 * the whole queue in one turn of the loop, which shows in the count of bytes that the thread has read.
 */
export class OverflowGauge {
  /** How many notifications the system holds before it drops any. */
  readonly capacity: number =
    (hasInotify() && procNumber("/proc/sys/fs/inotify/max_queued_events", /(\d+)/)) || 16_384;
  private last = bytesReadByThread();

  /** Whether there was an overflow since the last call. */
  read(): "no" | "likely" | "unknown" {
    if (isWindows) return "no"; // It tells the subscriber.
    const before = this.last;
    this.last = bytesReadByThread();
    // Reading the count adds to it, so one that stands still is not being kept.
    if (!(this.last > before)) return "unknown";
    return this.last - before >= this.capacity * eventBytes ? "likely" : "no";
  }
}
