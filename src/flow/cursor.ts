/** One pass over a stream, and the edge at which its failures become errors. */
import { Ok, type Result } from "neverthrow";
import { afterCleanup } from "../errors/details.js";
import type { Op } from "../errors/rows.js";
import type { Call, RowError } from "../operation/call.js";
import { runDeferred } from "../operation/trace/origin.js";
import { cancellation, checkSignal } from "../operation/signal.js";

/** Nothing is ready: call `fill`, then ask again. */
export const WAIT: unique symbol = Symbol("wait");
/** Nothing more will come. */
export const END: unique symbol = Symbol("end");
/** The next item, or the reason that there is none. */
export type Next<T> = T | typeof WAIT | typeof END;

/** Whether there is no item. Asking for the type first spares V8 a slow comparison of mixed types. */
function isNoItem<T>(next: Next<T>): next is typeof WAIT | typeof END {
  return typeof next === "symbol" && (next === WAIT || next === END);
}

/**
 * One pass over a stream. Items come synchronously, and only `fill` is awaited, so a promise is
 * paid for once a chunk and not once a line. Only a caller's own throw comes out of these methods.
 */
export interface Cursor<T, E> {
  next(): Next<Result<T, E>>;
  fill(): Promise<void>;
  /** Releases what the pass opened, and gives the error if that fails. It may interrupt `fill`. */
  close(): Promise<Result<never, E> | undefined>;
}

/** What an operation gives a stream to pull from. A throw from `next` is one bad item; a throw from `fill` is the end. */
export interface Producer<T> {
  next(): Next<T>;
  fill(): Promise<void>;
  close?(): Promise<void>;
}

/** A producer that a synchronous loop can pull too. It holds nothing that must be closed. */
export interface BlockingProducer<T> extends Producer<T> {
  fillBlocking(): void;
}

/** The edge of a streaming operation: what `attempt` is to the others. */
export class ProducerCursor<O extends Op, T> implements Cursor<T, RowError<O>> {
  private producer: Producer<T> | undefined;
  private opening: Promise<Producer<T>> | undefined;
  private closing: Promise<void> | undefined;
  private finalError: Result<T, RowError<O>> | undefined;

  constructor(
    private readonly call: Call<O>,
    private readonly options: unknown,
    private readonly open: (call: Call<O>) => Promise<Producer<T>>,
  ) {}

  next(): Next<Result<T, RowError<O>>> {
    if (this.closing) {
      const last = this.finalError;
      this.finalError = undefined;
      return last ?? END;
    }
    if (this.producer === undefined || this.call.signal?.aborted) return WAIT;
    try {
      const item = this.producer.next();
      return isNoItem(item) ? item : new Ok(item);
    } catch (thrown) {
      return this.call.failure(thrown);
    }
  }

  async fill(): Promise<void> {
    const { call, producer } = this;
    try {
      if (producer === undefined) {
        checkSignal(call.accept(this.options).signal);
        this.opening = this.open(call);
        this.producer = await this.opening;
      } else if (call.signal?.aborted) throw cancellation(call.signal);
      else await runDeferred(call.origin, () => producer.fill());
    } catch (thrown) {
      if (this.closing) return;
      this.finalError = this.call.failure(await afterCleanup(thrown, () => this.shutDown()));
    }
  }

  async close(): Promise<Result<never, RowError<O>> | undefined> {
    try {
      if (this.closing) await this.closing.catch(() => undefined);
      else await this.shutDown();
      return undefined;
    } catch (thrown) {
      return this.call.failure(thrown);
    }
  }

  private shutDown(): Promise<void> {
    this.closing = Promise.resolve(this.opening).then(
      (producer) => producer?.close?.(),
      () => undefined,
    );
    return this.closing;
  }
}
