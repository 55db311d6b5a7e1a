/** Lets callers who ask the same question together share one answer, which is never older than their asking. */

/** An answer that is being found, and the one that is to be found after it. */
interface Round<T> {
  readonly answer: Promise<T>;
  next: Promise<T> | undefined;
}

/** One who asks while an answer is being found shares the next one, since things may have changed by now. */
export class SharedAnswers<T> {
  private readonly rounds = new Map<string, Round<T>>();

  get(key: string, ask: () => Promise<T>): Promise<T> {
    const round = this.rounds.get(key);
    const start = (): Promise<T> => this.start(key, ask);
    return round ? (round.next ??= round.answer.then(start, start)) : start();
  }

  private start(key: string, ask: () => Promise<T>): Promise<T> {
    const round: Round<T> = { answer: ask(), next: undefined };
    const end = (): void => {
      if (round.next === undefined) this.rounds.delete(key);
    };
    this.rounds.set(key, round);
    round.answer.then(end, end);
    return round.answer;
  }
}
