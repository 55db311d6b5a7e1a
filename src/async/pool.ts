/** Bounds the concurrency of work on a whole tree. */
import { byRunner, runWaiting, type Steps } from "../operation/steps.js";

function* inTurn<T>(items: readonly T[], work: (item: T) => Steps<unknown>): Steps<void> {
  for (const item of items) yield* work(item);
}

/**
 * Each level of the tree borrows workers where some are free, and otherwise works alone. So a parent
 * never waits for a worker that its own child holds. The blocking runner takes the items in turn.
 */
export class Pool {
  constructor(private free: number) {}

  /** Runs `work` on each item. After a throw no more are started; the rest end, then it throws. */
  each<T>(items: readonly T[], work: (item: T) => Steps<unknown>): Steps<void> {
    return byRunner(
      () => inTurn(items, work),
      () => this.atOnce(items, work),
    );
  }

  private async atOnce<T>(items: readonly T[], work: (item: T) => Steps<unknown>): Promise<void> {
    const workers: Promise<void>[] = [];
    const failures: unknown[] = [];
    let next = 0;
    const drain = async (): Promise<void> => {
      try {
        while (next < items.length && failures.length === 0) {
          // Sound: `next` is in range.
          const item = items[next++] as T;
          if (this.free > 0 && next < items.length) workers.push(borrow());
          await runWaiting(work(item));
        }
      } catch (thrown) {
        failures.push(thrown);
      }
    };
    const borrow = async (): Promise<void> => {
      this.free--;
      await drain();
      this.free++;
    };
    await drain();
    for (const worker of workers) await worker;
    if (failures.length > 0) throw failures[0];
  }
}
