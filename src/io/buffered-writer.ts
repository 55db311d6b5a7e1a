import { okAsync, type ResultAsync } from "neverthrow";
import { afterCleanup, withDetails, writtenBy } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row, Signal } from "../errors/rows.js";
import { data as toBytes, isBytes } from "../flow/arguments.js";
import { attempt, Call, refused, type RowError } from "../flow/call.js";
import { valueFrom } from "../flow/outcome.js";
import {
  abandon,
  abandonOf,
  Closable,
  release,
  type Releasable,
  type ReleaseError,
  releaseOf,
} from "../flow/resource.js";
import { Serial } from "../flow/serial.js";
import { type BufferOptions, sizeIn } from "./buffer-size.js";
import type { CancellableWriter, Closer, Writer } from "./contracts.js";
import { Outbox } from "./outbox.js";
import { cancellable, chunkSize, nameOf, writeAll } from "./transfer.js";
import type { WriteError } from "./writers.js";

/**
 * A writer with a buffer, over a destination whose writes fail with `E` and whose close fails with
 * `C`. Calls take effect in call order. It keeps its first error and gives it to every later call,
 * so a caller who checks only `close` misses nothing. A write that is cancelled while it waits for
 * the destination counts as one, and later calls are `Io`.
 */
export interface BufferedWriter<E, C = never>
  extends
    CancellableWriter<E | FsError<Row<"buffered.write">>>,
    Closer<E | C | FsError<Row<"buffered.close">>>,
    Releasable<E | C | FsError<"Io">> {
  /** How many bytes have been accepted and have not reached the destination. */
  readonly buffered: number;
  /** Writes out what is in the buffer. */
  flush(): ResultAsync<void, E | FsError<Row<"buffered.flush">>>;
}

/** Results never change, so those for short writes are made once and shared. */
const shortResults: (ResultAsync<number, never> | undefined)[] = Array.from({ length: 256 });

function accepted(count: number): ResultAsync<number, never> {
  return count < shortResults.length ? (shortResults[count] ??= okAsync(count)) : okAsync(count);
}

class Buffered
  extends Closable<FsError<"Io">, FsError<"Closed" | "Io">>
  implements BufferedWriter<never>
{
  readonly #sink: Writer<unknown>;
  readonly #serial = new Serial();
  readonly #outbox: Outbox;
  /** How much of the outbox a flush that failed had got through. */
  #sent = 0;
  #failure: unknown;
  #abandoned: { reason: unknown } | undefined;

  constructor(sink: Writer<unknown>, size: number) {
    super();
    this.#sink = sink;
    this.#outbox = new Outbox(size);
  }

  get name(): string | undefined {
    return nameOf(this.#sink);
  }

  get buffered(): number {
    return this.#outbox.length - this.#sent;
  }

  write(
    data: Uint8Array | string,
    options?: unknown,
  ): ResultAsync<number, RowError<"buffered.write">> {
    if (options === undefined && this.#serial.idle && this.#failure === undefined && !this.closed) {
      const count = typeof data === "string" || isBytes(data) ? this.#outbox.add(data) : -1;
      if (count >= 0) return accepted(count);
    }
    return attempt(new Call("buffered.write", this.name), options, (call) => {
      // A bad argument is not the destination's failure, so it is not kept.
      const content = toBytes(data);
      const state = { own: false };
      const write = async (): Promise<number> => {
        const outbox = this.#outbox;
        if (outbox.length + content.length > outbox.size) await this.#flush(call.signal);
        if (content.length <= outbox.size) return outbox.add(content);
        state.own = true;
        await this.#send(content, call.signal);
        return content.length;
      };
      // Whatever a flush or an earlier call got through, none of it was this call's.
      return this.#inTurn(call, write).catch((thrown: unknown) =>
        Promise.reject(state.own ? thrown : withDetails(thrown, { written: 0 })),
      );
    });
  }

  flush(): ResultAsync<void, RowError<"buffered.flush">> {
    return attempt(new Call("buffered.flush", this.name), undefined, (call) =>
      this.#inTurn(call, () => this.#flush()),
    );
  }

  [abandon](reason: unknown): ResultAsync<void, FsError<"Io">> {
    this.#abandoned = { reason };
    return this[release]();
  }

  protected shutDown(): ResultAsync<void, FsError<"Io">> {
    // Where bytes are missing, the destination must not take what it has for the whole.
    const close = async (short = this.#abandoned): Promise<void> =>
      void (await valueFrom(() =>
        short ? abandonOf(this.#sink, short.reason) : releaseOf(this.#sink),
      ));
    const outcome = attempt(new Call("buffered.close", this.name), undefined, (call) =>
      this.#inTurn(call, () => this.#flush()).then(
        () => close(),
        async (thrown: unknown) => {
          throw await afterCleanup(thrown, () => close({ reason: "a buffered write failed" }));
        },
      ),
    );
    // Sound: only a second close is `Closed`.
    return outcome as ResultAsync<void, FsError<"Io">>;
  }

  protected closedAgain(): ResultAsync<void, FsError<"Closed" | "Io">> {
    return refused(new Call("buffered.close", this.name), fault("ERR_CLOSED"));
  }

  /** Runs `work` in its turn unless something has failed, and remembers if it fails. */
  #inTurn<T>(call: Call, work: () => Promise<T>): Promise<T> {
    if (this.closed) return Promise.reject(fault("ERR_CLOSED"));
    const guarded = async (): Promise<T> => {
      if (this.#failure) throw this.#failure;
      try {
        return await work();
      } catch (thrown) {
        // A later call may have no signal, and then its type has no `Aborted`.
        this.#failure = call.signal?.aborted
          ? fault("ECANCELED", "an earlier write was cancelled")
          : thrown;
        throw thrown;
      }
    };
    return this.#serial.run(guarded, call.signal);
  }

  #send(data: Uint8Array, signal: Signal): Promise<void> {
    return cancellable(signal, () => writeAll(this.#sink, data, signal));
  }

  async #flush(signal?: Signal): Promise<void> {
    if (this.#outbox.length === 0) return;
    try {
      await this.#send(this.#outbox.view(), signal);
      this.#outbox.empty();
    } catch (thrown) {
      this.#sent = writtenBy(thrown);
      throw thrown;
    }
  }
}

/**
 * Puts a buffer in front of a writer, so that short writes are cheap. Nothing is sure to have
 * arrived until `flush` or `close` is `Ok`. `close` flushes, then closes the destination too.
 */
export function bufferedWriter<W extends Writer<unknown>>(
  destination: W,
  options?: BufferOptions,
): BufferedWriter<WriteError<W>, ReleaseError<W>> {
  return new Buffered(destination, sizeIn(options, 4 * chunkSize));
}
