/** Lets callers who ask the same question together share one answer. */

/** Nothing is remembered once an answer has come, so a later caller asks afresh. */
export class UnderWay<T> {
  private readonly answers = new Map<string, Promise<T>>();

  /** The answer that is being found for a key, or else the one that `ask` finds. */
  share(key: string, ask: () => Promise<T>): Promise<T> {
    const shared = this.answers.get(key);
    if (shared) return shared;
    const answer = ask();
    const forget = (): void => void this.answers.delete(key);
    answer.then(forget, forget);
    this.answers.set(key, answer);
    return answer;
  }
}
