/** One mutex for each key, kept only while it is in use. */
export class KeyedMutex {
  /** For each key, what settles when all who have reserved it so far have finished. */
  private readonly tails = new Map<string, Promise<unknown>>();

  /**
   * Joins the queue of every key in one step, so no two holders can deadlock. It settles when all
   * who joined earlier have finished. The keys are held until then, and until `finished` settles.
   */
  reserve(keys: readonly string[], finished: Promise<void>): Promise<unknown> {
    const earlier = Promise.all(keys.flatMap((key) => this.tails.get(key) ?? []));
    // The tail waits for `earlier` too, so that a cancelled wait lets no later holder jump the queue.
    const tail: Promise<unknown> = Promise.all([earlier, finished]).then(() => {
      for (const key of keys) if (this.tails.get(key) === tail) this.tails.delete(key);
    });
    for (const key of keys) this.tails.set(key, tail);
    return earlier;
  }
}
