/** The writer behind the adapters from Node's and the web's streams, and behind a child's input. */
import type { ResultAsync } from "neverthrow";
import { Mutex } from "../../async/mutex.js";
import { fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { Row } from "../../errors/rows.js";
import { ClosableWriter } from "../../flow/resource.js";
import { data as toBytes } from "../../operation/arguments.js";
import { attempt, Call } from "../../operation/call.js";
import { checkSignal, waitUnlessAborted } from "../../operation/signal.js";
import { type ChunkSink, deferFailure, type StreamWriter } from "./chunk-reader.js";

/** A {@link StreamWriter} over chunks. */
export class ChunkWriter extends ClosableWriter<"stream.close"> implements StreamWriter {
  readonly #sink: () => ChunkSink;
  readonly #mutex = new Mutex();
  /** How many writes that a signal ended are still with the stream. */
  #cancelledInFlight = 0;
  /** Whether a signal has ended a write before the stream was given it. */
  #skipped = false;

  constructor(
    make: () => ChunkSink,
    readonly name?: string,
  ) {
    super("stream.close", name);
    this.#sink = deferFailure(make);
  }

  write(
    data: Uint8Array | string,
    options?: unknown,
  ): ResultAsync<number, FsError<Row<"stream.write">>> {
    // The options are taken in below, so that a signal that has fired already is noted too.
    return attempt(new Call("stream.write", this.name), undefined, async (call) => {
      const { signal } = call.accept(options);
      if (signal?.aborted && !this.closed) this.#skipped = true;
      checkSignal(signal);
      if (this.closed) throw fault("ERR_CLOSED");
      // A copy: the stream may keep the chunk long after it has taken it.
      const chunk = typeof data === "string" ? Buffer.from(data) : Buffer.from(toBytes(data));
      let started = false;
      const writing = this.#mutex.run(() => {
        started = true;
        return this.#sink().write(chunk);
      }, signal);
      const settled = writing.catch(() => {
        if (!started) this.#skipped = true;
      });
      await waitUnlessAborted(settled, signal).catch((thrown: unknown) => {
        if (started) {
          this.#cancelledInFlight++;
          void settled.then(() => this.#cancelledInFlight--);
        }
        throw thrown;
      });
      await writing;
      return chunk.length;
    });
  }

  protected async shutDown(): Promise<void> {
    const sink = this.#sink();
    const failure = this.abandoned ?? (sink.abortOnFailure ? this.scopeFailed : undefined);
    if (failure) return sink.abort(failure.reason);
    const breakOff = async (why: string): Promise<never> => {
      await sink.abort("a write was cancelled");
      throw fault("ECANCELED", `${why}, so the stream was broken off`);
    };
    if (this.#cancelledInFlight > 0) return breakOff("a cancelled write was still waiting");
    // A scope that has failed claims no success, and `abortOnFailure` says how its stream ends.
    return this.#mutex.run(() =>
      this.#skipped && !this.scopeFailed ? breakOff("a write was cancelled") : sink.end(),
    );
  }
}
