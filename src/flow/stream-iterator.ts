/** Lets `for await` loop over a stream. */
import type { Result } from "neverthrow";
import { type Cursor, END, WAIT } from "./cursor.js";

const done = { done: true, value: undefined } as const;

/** `for await` over a cursor. An async generator would cost several more promises an item. */
export class StreamIterator<T, E> implements AsyncIterableIterator<Result<T, E>> {
  /** A `next` that is waiting for input. Any further ones line up behind it. */
  private waiting: Promise<unknown> | undefined;
  private ended = false;

  constructor(private readonly cursor: Cursor<T, E>) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Result<T, E>>> {
    if (this.waiting) return this.waiting.then(() => this.next());
    if (this.ended) return Promise.resolve(done);
    let item;
    try {
      item = this.cursor.next();
    } catch (thrown) {
      return this.fail(thrown);
    }
    if (typeof item !== "symbol") return Promise.resolve({ done: false, value: item });

    const step = this.wait(item).catch((thrown: unknown) => this.fail(thrown));
    const clear = (): void => (this.waiting = undefined);
    this.waiting = step.then(clear, clear);
    return step;
  }

  /** A loop that is left has nowhere to put a failed close. Streams only read, so nothing is lost. */
  async return(): Promise<IteratorResult<Result<T, E>>> {
    this.ended = true;
    void (await this.cursor.close());
    return done;
  }

  private async wait(first: typeof WAIT | typeof END): Promise<IteratorResult<Result<T, E>>> {
    let item: ReturnType<Cursor<T, E>["next"]> = first;
    while (item === WAIT) {
      await this.cursor.fill();
      if (this.ended) return done;
      item = this.cursor.next();
    }
    if (item !== END) return { done: false, value: item };
    this.ended = true;
    const failure = await this.cursor.close();
    return failure ? { done: false, value: failure } : done;
  }

  private async fail(thrown: unknown): Promise<never> {
    await this.return();
    throw thrown;
  }
}
