import type { Signal } from "../errors/rows.js";
import { waitFor } from "./signal.js";

/** Lets code wait until something may have changed. */
export class Bell {
  private readonly waiters = new Set<() => void>();

  /** Wakes all who are waiting now. */
  readonly ring = (): void => {
    const woken = [...this.waiters];
    this.waiters.clear();
    for (const wake of woken) wake();
  };

  /** Waits for the next ring, or throws when the signal fires. */
  wait(signal?: Signal): Promise<void> {
    return waitFor(signal, (done) => {
      this.waiters.add(done);
      return () => this.waiters.delete(done);
    });
  }
}
