/** A condition variable. */
import type { Signal } from "../errors/rows.js";
import { waitFor } from "../operation/signal.js";

/** Lets code wait until something may have changed. */
export class Condition {
  private readonly waiters = new Set<() => void>();

  /** Wakes all who are waiting now. */
  readonly notifyAll = (): void => {
    const woken = [...this.waiters];
    this.waiters.clear();
    for (const wake of woken) wake();
  };

  /** Waits for the next notification, or throws when the signal fires. */
  wait(signal?: Signal): Promise<void> {
    return waitFor(signal, (done) => {
      this.waiters.add(done);
      return () => this.waiters.delete(done);
    });
  }
}
