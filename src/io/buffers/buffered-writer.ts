/** A writer that gathers short writes. */
import { ok, okAsync, ResultAsync } from "neverthrow";
import { Mutex } from "../../async/mutex.js";
import { afterCleanup, withDetails, writtenBy } from "../../errors/details.js";
import { type Fault, fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { Row, Signal } from "../../errors/rows.js";
import {
  abandonWriter,
  ClosableWriter,
  type Releasable,
  releaseInFailedScope,
  type ReleaseError,
  releaseResource,
} from "../../flow/resource.js";
import { data as toBytes, isBytes } from "../../operation/arguments.js";
import { attempt, Call, type RowError } from "../../operation/call.js";
import { overdueTurn } from "../../operation/event-loop.js";
import { valueFrom } from "../../operation/outcome.js";
import { checkSignal } from "../../operation/signal.js";
import type { CancellableWriter, Closer, Writer } from "../contracts.js";
import { cancellable, chunkSize, nameOf, writeAll } from "../transfer.js";
import type { WriteError } from "../writers.js";
import { type BufferOptions, bufferSizeOf } from "./buffer-size.js";
import { WriteBuffer } from "./write-buffer.js";

/**
 * A writer with a buffer, over a destination whose writes fail with `E` and whose close fails with
 * `C`. Calls take effect in call order. It keeps its first error and gives it to every later call,
 * so a caller who checks only `close` misses nothing. A cancelled write counts as one, even if
 * it had not begun, and later calls are `Io`.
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

/** How many buffered writes pass between checks of whether the event loop is due a turn. */
const writesPerClockCheck = 32;

/** A result never changes, so each short length has one that is shared. That saves up to a fifth of a loop of writes. */
const shortResults: (ResultAsync<number, never> | undefined)[] = [];
const longestShortWrite = 255;

function accepted(count: number): ResultAsync<number, never> {
  return count > longestShortWrite ? okAsync(count) : (shortResults[count] ??= okAsync(count));
}

/** This is `Io` and not `Aborted`, since a later call may have no signal and so no such kind. */
const earlierCancelled = (): Fault => fault("ECANCELED", "an earlier write was cancelled");

class Buffered extends ClosableWriter<"buffered.close"> implements BufferedWriter<never> {
  readonly #sink: Writer<unknown>;
  readonly #mutex = new Mutex();
  readonly #buffer: WriteBuffer;
  /** How much of the buffer a flush that failed had got through. */
  #sent = 0;
  #failure: unknown;
  #turns = 0;
  #writes = 0;
  /** The turn of the first write that was cancelled before it began. Nothing before it is missing. */
  #gap = Infinity;

  constructor(sink: Writer<unknown>, size: number) {
    super("buffered.close", nameOf(sink));
    this.#sink = sink;
    this.#buffer = new WriteBuffer(size);
  }

  get name(): string | undefined {
    return nameOf(this.#sink);
  }

  get buffered(): number {
    return this.#buffer.length - this.#sent;
  }

  write(
    data: Uint8Array | string,
    options?: unknown,
  ): ResultAsync<number, RowError<"buffered.write">> {
    const healthy = this.#failure === undefined && this.#gap === Infinity;
    if (options === undefined && this.#mutex.idle && healthy && !this.closed) {
      const count = typeof data === "string" || isBytes(data) ? this.#buffer.add(data) : -1;
      if (count >= 0) {
        // A loop of writes must let signals in. The clock costs too much to read each time.
        const turn = ++this.#writes % writesPerClockCheck === 0 ? overdueTurn() : undefined;
        return turn ? new ResultAsync(turn.then(() => ok(count))) : accepted(count);
      }
    }
    // The options are taken in below, so that a signal that has fired already is noted too.
    return attempt(new Call("buffered.write", this.name), undefined, (call) => {
      const { signal } = call.accept(options);
      if (this.closed) checkSignal(signal);
      // A bad argument is not the destination's failure, so it is not kept.
      const content = toBytes(data);
      const progress = { sendingOwnData: false };
      const write = async (): Promise<number> => {
        const buffer = this.#buffer;
        if (buffer.length + content.length > buffer.size) await this.#flush(signal);
        if (content.length <= buffer.size) return buffer.add(content);
        progress.sendingOwnData = true;
        await this.#send(content, signal);
        return content.length;
      };
      // Whatever a flush or an earlier call got through, none of it was this call's.
      return this.#inTurn(call, write).then(
        (count) => overdueTurn()?.then(() => count) ?? count,
        (thrown: unknown) =>
          Promise.reject(progress.sendingOwnData ? thrown : withDetails(thrown, { written: 0 })),
      );
    });
  }

  flush(): ResultAsync<void, RowError<"buffered.flush">> {
    return attempt(new Call("buffered.flush", this.name), undefined, (call) =>
      this.#inTurn(call, () => this.#flush()),
    );
  }

  protected shutDown(call: Call): Promise<void> {
    const close = async (): Promise<void> => void (await valueFrom(() => this.#closeSink()));
    return this.#inTurn(call, () => this.#flush()).then(close, async (thrown: unknown) => {
      throw await afterCleanup(thrown, close);
    });
  }

  /** Where bytes are missing, the destination must not take what it has for the whole. */
  #closeSink(): unknown {
    const sink = this.#sink;
    if (this.#failure) return abandonWriter(sink, "a buffered write failed");
    if (this.abandoned) return abandonWriter(sink, this.abandoned.reason);
    if (this.scopeFailed) return releaseInFailedScope(sink, this.scopeFailed.reason);
    return this.#gap < Infinity
      ? abandonWriter(sink, "a write was cancelled")
      : releaseResource(sink);
  }

  /** Runs `work` in its turn unless something has failed, and remembers if it fails. */
  #inTurn<T>(call: Call, work: () => Promise<T>): Promise<T> {
    if (this.closed) return Promise.reject(fault("ERR_CLOSED"));
    const turn = ++this.#turns;
    let began = false;
    const guarded = async (): Promise<T> => {
      checkSignal(call.signal);
      began = true;
      if (this.#failure) throw this.#failure;
      try {
        if (turn < this.#gap) return await work();
        // Nothing may follow a gap, but the bytes that were accepted before it are still owed.
        if (call.op !== "buffered.write") await this.#flush();
      } catch (thrown) {
        this.#failure = call.signal?.aborted ? earlierCancelled() : thrown;
        throw thrown;
      }
      throw earlierCancelled();
    };
    return this.#mutex.run(guarded, call.signal).catch((thrown: unknown) => {
      if (!began) this.#gap = Math.min(this.#gap, turn);
      throw thrown;
    });
  }

  #send(data: Uint8Array, signal: Signal): Promise<void> {
    return cancellable(signal, () => writeAll(this.#sink, data, signal));
  }

  async #flush(signal?: Signal): Promise<void> {
    if (this.#buffer.length === 0) return;
    try {
      await this.#send(this.#buffer.view(), signal);
      this.#buffer.empty();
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
  return new Buffered(destination, bufferSizeOf(options, 4 * chunkSize));
}
