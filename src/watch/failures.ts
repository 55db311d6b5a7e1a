/** The entries that could not be read or watched. Each failure is reported once, however long it lasts. */
import { isWindows } from "../paths/windows.js";
import { hasCode } from "../operation/recovery.js";
import type { Names } from "./snapshot.js";

const attempts = ["look", "list", "watch"] as const;
/** What failed. */
export type Attempt = (typeof attempts)[number];

/** Who hears of failures. */
export interface FailureListener {
  report(names: Names, thrown: unknown): void;
  /** The failure may end without a notification, so it must be tried again. */
  retryLater(): void;
}

/** How many times in a row a directory may slip away while it is read, before that is a failure. */
const mostSlips = 40;

function keyOf(attempt: Attempt, names: Names): string {
  return [attempt, ...names].join("/");
}

/** The failures of one watch that have not been seen to end. */
export class Failures {
  /** How often each has been excused; `Infinity` once it is reported. */
  private readonly known = new Map<string, number>();

  constructor(private readonly listener: FailureListener) {}

  /** Records a failure, or throws it if nothing more can succeed, as after a root is closed. */
  add(attempt: Attempt, names: Names, thrown: unknown): void {
    if (hasCode(thrown, "EBADF")) throw thrown;
    const key = keyOf(attempt, names);
    const before = this.known.get(key);
    // Windows refuses all access to an entry that is being removed.
    const excused = isWindows && before === undefined && hasCode(thrown, "EPERM", "EBUSY");
    this.known.set(key, excused ? 1 : Infinity);
    if (!excused && before !== Infinity) this.listener.report(names, thrown);
    if (excused || !hasCode(thrown, "EACCES", "EPERM", "ENAMETOOLONG")) this.listener.retryLater();
  }

  /** Records that a directory went while it was read. Gives whether to try again at once. */
  slipped(names: Names, thrown: unknown): boolean {
    const key = keyOf("list", names);
    const count = (this.known.get(key) ?? 0) + 1;
    if (count <= mostSlips) this.known.set(key, count);
    else this.add("list", names, thrown);
    return count <= mostSlips;
  }

  forget(attempt: Attempt, names: Names): void {
    if (this.known.size > 0) this.known.delete(keyOf(attempt, names));
  }

  forgetAll(names: Names): void {
    for (const attempt of attempts) this.forget(attempt, names);
  }
}
