/** Moves bytes from a reader to a writer, or into memory. */
import type { ResultAsync } from "neverthrow";
import { withDetails, writtenBy } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { asBuffer, bytes, limit } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import { awaitPromise, runWaiting } from "../operation/steps.js";
import type { Reader, SignalOptions, Writer } from "./contracts.js";
import { gather, overLimit } from "./gather.js";
import {
  cancellable,
  checkStream,
  chunkSize,
  type Fill,
  fillFrom,
  maxBufferBytes,
  nameOf,
  writeAll,
} from "./transfer.js";

/** The options of an operation that reads a whole input into memory. */
export interface ReadOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The most bytes to accept. A larger input is `TooLarge`. */
  readonly maxBytes?: number | undefined;
}

/** The options of {@link copy}. */
export interface CopyOptions<
  S extends Signal = Signal,
  M extends number | undefined = number | undefined,
> extends SignalOptions<S> {
  /** The most bytes to copy. A larger input is `TooLarge`, which passing this adds to the row. */
  readonly maxBytes?: M;
}

/**
 * Moves everything from `fill` to `write`, and gives the count. A failure has it in `written`. An
 * input past `maxBytes` fails once that many are written, and only one byte more is read.
 */
export async function pump(
  fill: Fill,
  write: (data: Buffer) => Promise<void>,
  maxBytes = Infinity,
): Promise<number> {
  const buffer = Buffer.allocUnsafeSlow(chunkSize);
  let total = 0;
  let writing = false;
  try {
    for (;;) {
      const room = maxBytes - total;
      const count = await fill(room < chunkSize ? buffer.subarray(0, room + 1) : buffer);
      if (count === 0) return total;
      const allowed = Math.min(count, room);
      writing = true;
      if (allowed > 0) await write(buffer.subarray(0, allowed));
      writing = false;
      total += allowed;
      if (count > room) throw overLimit(maxBytes);
    }
  } catch (thrown) {
    throw withDetails(thrown, { written: total + (writing ? writtenBy(thrown) : 0) });
  }
}

/**
 * Copies to the end of the input, in constant memory, and gives the count. It closes neither side.
 * After a failure, a kindfs error has in `written` all that the destination received. With
 * `TooLarge`, that is the first `maxBytes` of the input.
 */
export function copy<E, F, S extends Signal = undefined, M extends number | undefined = undefined>(
  from: Reader<E>,
  to: Writer<F>,
  options?: CopyOptions<S, M>,
): ResultAsync<
  number,
  E | F | FsError<Row<"copy"> | IfSignal<S> | ([M & number] extends [never] ? never : "TooLarge")>
> {
  return attempt(new Call("copy", nameOf(from), nameOf(from) && nameOf(to)), options, (call) => {
    const { signal } = call;
    checkStream(to, "write");
    return pump(
      fillFrom(from, signal),
      (data) => cancellable(signal, () => writeAll(to, data, signal)),
      limit("maxBytes", call.maxBytes, Infinity),
    );
  });
}

/** Reads to the end of the input. The limit, `maxBytes`, is 2 GiB - 1 unless it is set lower. */
export function readAll<E, S extends Signal = undefined>(
  reader: Reader<E>,
  options?: ReadOptions<S>,
): ResultAsync<Buffer, E | FsError<Row<"readAll"> | IfSignal<S>>> {
  return attempt(new Call("readAll", nameOf(reader)), options, (call) => {
    const maxBytes = Math.min(limit("maxBytes", options?.maxBytes, maxBufferBytes), maxBufferBytes);
    const fill = fillFrom(reader, call.signal);
    return runWaiting(gather((buffer) => awaitPromise("a reader", () => fill(buffer)), maxBytes));
  });
}

/**
 * Fills the whole buffer and gives its length. It gives `null` if the input ended before the first
 * byte, and `UnexpectedEof` if it ended after it; `written` is then the count in the buffer.
 */
export function readFull<E, S extends Signal = undefined>(
  reader: Reader<E>,
  buffer: Uint8Array,
  options?: SignalOptions<S>,
): ResultAsync<number | null, E | FsError<Row<"readFull"> | IfSignal<S>>> {
  return attempt(new Call("readFull", nameOf(reader)), options, async (call) => {
    const fill = fillFrom(reader, call.signal);
    const whole = asBuffer(bytes("the buffer", buffer));
    let used = 0;
    try {
      while (used < whole.length) {
        const count = await fill(whole.subarray(used));
        if (count === 0 && used === 0) return null;
        if (count === 0)
          throw fault("EOF", `the input ended after ${used} of ${whole.length} bytes`);
        used += count;
      }
      return used;
    } catch (thrown) {
      throw withDetails(thrown, { written: used });
    }
  });
}
