/** A counting semaphore, whose waiters are served in order. */
import type { Signal } from "../errors/rows.js";
import { waitFor } from "../operation/signal.js";
import { Queue } from "./queue.js";

/** Lets a limited number of holders in at once. */
export class Semaphore {
  holders = 0;
  private readonly waiters = new Queue<{ admit: (() => void) | undefined }>();

  /** A change of `capacity` takes effect at the next release. */
  constructor(public capacity: number) {}

  get hasWaiters(): boolean {
    return this.waiters.length > 0;
  }

  /** Takes a slot if fewer than `capacity` are held, and nobody is waiting for one. */
  tryAcquire(capacity = this.capacity): boolean {
    if (this.holders >= capacity || this.hasWaiters) return false;
    this.holders++;
    return true;
  }

  /** Waits for a slot, after `tryAcquire` has failed. A waiter whose signal fires takes none. */
  acquire(signal: Signal): Promise<void> {
    return waitFor(signal, (admit) => {
      const waiter: { admit: (() => void) | undefined } = { admit };
      this.waiters.push(waiter);
      return () => (waiter.admit = undefined);
    });
  }

  release(): void {
    this.holders--;
    while (this.holders < this.capacity) {
      const waiter = this.waiters.shift();
      if (waiter === undefined) return;
      // A waiter whose signal has fired stays in the queue, with no `admit`.
      if (waiter.admit === undefined) continue;
      this.holders++;
      waiter.admit();
    }
  }
}
