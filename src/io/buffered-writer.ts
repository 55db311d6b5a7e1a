import { okAsync, type ResultAsync } from "neverthrow";
import { afterCleanup, withDetails, writtenBy } from "../errors/amend.js";
import { CallerThrow, fault, Passed } from "../errors/fault.js";
import { isA } from "../errors/classify.js";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row } from "../errors/rows.js";
import { data as toBytes, isBytes } from "../flow/arguments.js";
import { attempt, Call, type RowError } from "../flow/call.js";
import { valueFrom } from "../flow/outcome.js";
import { Closable, type Releasable, type ReleaseError, releaseOf } from "../flow/resource.js";
import { Serial } from "../flow/serial.js";
import { type BufferOptions, sizeIn } from "./buffer-size.js";
import type { Closer, TextWriter, Writer } from "./contracts.js";
import { nameOf, writeAll } from "./transfer.js";
import type { WriteError } from "./writers.js";

/**
 * A writer with a buffer, over a destination whose writes fail with `E` and whose close fails with
 * `C`. Calls take effect in call order. It keeps its first error and gives it to every later call,
 * so a caller who checks only `close` misses nothing.
 */
export interface BufferedWriter<E, C = never>
  extends
    TextWriter<E | FsError<Row<"buffered.write">>>,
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
  readonly #buffer: Buffer;
  #used = 0;
  #failure: Passed | CallerThrow | undefined;

  constructor(sink: Writer<unknown>, size: number) {
    super();
    this.#sink = sink;
    this.#buffer = Buffer.allocUnsafeSlow(size);
  }

  get name(): string | undefined {
    return nameOf(this.#sink);
  }

  get buffered(): number {
    return this.#used;
  }

  write(data: Uint8Array | string): ResultAsync<number, RowError<"buffered.write">> {
    if (this.#serial.idle && this.#failure === undefined && !this.closed) {
      const room = this.#buffer.length - this.#used;
      // A UTF-16 code unit takes at most three bytes.
      if (
        typeof data === "string" ? data.length * 3 <= room : isBytes(data) && data.length <= room
      ) {
        return accepted(this.#add(data));
      }
    }
    // A bad argument is not the destination's failure, so it is not kept.
    if (typeof data !== "string" && !isBytes(data)) {
      return attempt(new Call("buffered.write", this.name), undefined, () =>
        Promise.resolve(toBytes(data).length),
      );
    }
    return this.#inTurn("buffered.write", async () => {
      const content = toBytes(data);
      if (this.#used + content.length > this.#buffer.length) {
        // Whatever the flush got through, none of it was this call's.
        await this.#flush().catch((thrown: unknown) =>
          Promise.reject(withDetails(thrown, { written: 0 })),
        );
      }
      if (content.length <= this.#buffer.length) return this.#add(content);
      await writeAll(this.#sink, content);
      return content.length;
    });
  }

  flush(): ResultAsync<void, RowError<"buffered.flush">> {
    return this.#inTurn("buffered.flush", () => this.#flush());
  }

  protected shutDown(): ResultAsync<void, FsError<"Io">> {
    const close = async (): Promise<void> => void (await valueFrom(() => releaseOf(this.#sink)));
    const outcome = attempt(new Call("buffered.close", this.name), undefined, (call) =>
      this.#serial
        .run(() => this.#guarded(call, () => this.#flush()))
        .then(close, async (thrown: unknown) => {
          throw await afterCleanup(thrown, close);
        }),
    );
    // Sound: only a second close is `Closed`.
    return outcome as ResultAsync<void, FsError<"Io">>;
  }

  protected closedAgain(): ResultAsync<void, FsError<"Closed" | "Io">> {
    return this.#inTurn("buffered.close", () => Promise.resolve());
  }

  #inTurn<O extends Op, T>(op: O, work: () => Promise<T>): ResultAsync<T, RowError<O>> {
    return attempt(new Call(op, this.name), undefined, (call) => {
      if (this.closed) throw fault("ERR_CLOSED");
      return this.#serial.run(() => this.#guarded(call, work));
    });
  }

  /** Runs `work` unless something has failed, and remembers if it fails. */
  async #guarded<T>(call: Call, work: () => Promise<T>): Promise<T> {
    if (this.#failure) throw this.#failure;
    try {
      return await work();
    } catch (thrown) {
      const failure = isA(thrown, CallerThrow) ? undefined : call.failure(thrown);
      // Sound: without a failure to give, it is the caller's throw.
      throw (this.#failure = failure?.isErr()
        ? new Passed(failure.error)
        : (thrown as CallerThrow));
    }
  }

  #add(data: Uint8Array | string): number {
    let count = data.length;
    if (typeof data === "string") count = this.#buffer.write(data, this.#used);
    else this.#buffer.set(data, this.#used);
    this.#used += count;
    return count;
  }

  async #flush(): Promise<void> {
    if (this.#used === 0) return;
    try {
      await writeAll(this.#sink, this.#buffer.subarray(0, this.#used));
      this.#used = 0;
    } catch (thrown) {
      this.#used -= writtenBy(thrown);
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
  return new Buffered(destination, sizeIn(options));
}
