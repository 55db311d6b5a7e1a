/**
 * Bounds the concurrency of work on a whole tree. Each level borrows helpers where some are free and
 * otherwise works alone, so a parent never waits for a helper that its own child holds.
 */
export class Crew {
  constructor(private free: number) {}

  /** Runs `work` on each item. After a throw no more are started; the rest end, then it throws. */
  async each<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
    const helpers: Promise<void>[] = [];
    const failures: unknown[] = [];
    let next = 0;
    const labour = async (): Promise<void> => {
      try {
        while (next < items.length && failures.length === 0) {
          // Sound: `next` is in range.
          const item = items[next++] as T;
          if (this.free > 0 && next < items.length) helpers.push(help());
          await work(item);
        }
      } catch (thrown) {
        failures.push(thrown);
      }
    };
    const help = async (): Promise<void> => {
      this.free--;
      await labour();
      this.free++;
    };
    await labour();
    for (const helper of helpers) await helper;
    if (failures.length > 0) throw failures[0];
  }
}
