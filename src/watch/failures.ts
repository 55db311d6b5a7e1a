/** The entries that could not be read or watched. Each failure is reported once, however long it lasts. */
import { mayBePendingRemoval } from "../driver/windows/pending-removal.js";
import { hasCode } from "../operation/recovery.js";
import type { Names } from "./snapshot.js";

const attempts = ["look", "list", "watch"] as const;
/** What failed. */
type Attempt = (typeof attempts)[number];

/** Who hears of failures. */
interface FailureListener {
  report(names: Names, thrown: unknown): void;
  /** The failure may end without a notification, so it must be tried again. */
  retryLater(): void;
}

/** How many times in a row a directory may vanish while it is read or watched, before that is a failure. */
const mostVanishings = 40;

/** Whether a failure will last until the entry is changed, of which a notification would tell. */
export function isRefusal(thrown: unknown): boolean {
  return hasCode(thrown, "EACCES", "EPERM", "ENAMETOOLONG");
}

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
    const excused = before === undefined && mayBePendingRemoval(thrown);
    this.known.set(key, excused ? 1 : Infinity);
    if (!excused && before !== Infinity) this.listener.report(names, thrown);
    if (excused || !isRefusal(thrown)) this.listener.retryLater();
  }

  /** Records that a directory went while it was read or watched. Gives whether to try again at once. */
  addVanished(attempt: Attempt, names: Names, thrown: unknown): boolean {
    const key = keyOf(attempt, names);
    const count = (this.known.get(key) ?? 0) + 1;
    if (count <= mostVanishings) this.known.set(key, count);
    else this.add(attempt, names, thrown);
    return count <= mostVanishings;
  }

  forget(attempt: Attempt, names: Names): void {
    if (this.known.size > 0) this.known.delete(keyOf(attempt, names));
  }

  forgetAll(names: Names): void {
    for (const attempt of attempts) this.forget(attempt, names);
  }
}
