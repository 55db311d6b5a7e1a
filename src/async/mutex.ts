/** A mutex whose waiters are served in order. */
import type { Signal } from "../errors/rows.js";
import { waitUnlessAborted } from "../operation/signal.js";

/** Runs asynchronous calls one at a time, in the order that they were made. */
export class Mutex {
  private pending = 0;
  private tail: Promise<unknown> = Promise.resolve();

  /** Whether nothing is running or waiting. */
  get idle(): boolean {
    return this.pending === 0;
  }

  /** Runs `work` in its turn, which is at once if nothing else is running. A signal ends the wait. */
  run<T>(work: () => Promise<T>, signal?: Signal): Promise<T> {
    const before = this.idle ? undefined : this.tail;
    this.pending++;
    const leave = (): unknown => {
      this.pending--;
      // A call that gave up its wait must not let the next one overtake those still ahead.
      return before;
    };
    const outcome =
      before === undefined ? start(work) : waitUnlessAborted(before, signal).then(work);
    this.tail = outcome.then(leave, leave);
    return outcome;
  }

  /** Settles when all the calls made so far have ended. */
  drained(): Promise<unknown> {
    return this.tail;
  }
}

/** Calls `work`, and turns a throw into a rejection. */
function start<T>(work: () => Promise<T>): Promise<T> {
  try {
    return work();
  } catch (thrown) {
    return Promise.reject(thrown);
  }
}
