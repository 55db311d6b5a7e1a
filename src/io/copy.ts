import type { ResultAsync } from "neverthrow";
import { withDetails, writtenBy } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { asBuffer, bytes, limit } from "../flow/arguments.js";
import { attempt, Call } from "../flow/call.js";
import type { Reader, SignalOptions, Writer } from "./contracts.js";
import { gather } from "./gather.js";
import {
  cancellable,
  checkStream,
  chunkSize,
  type Fill,
  fillFrom,
  mostBytes,
  nameOf,
  writeAll,
} from "./transfer.js";

/** The options of an operation that reads a whole input into memory. */
export interface ReadOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The most bytes to accept. A larger input is `TooLarge`. */
  readonly maxBytes?: number | undefined;
}

/** Moves everything from `fill` to `write`, and gives the count. A failure has it in `written`. */
export async function pump(fill: Fill, write: (data: Buffer) => Promise<void>): Promise<number> {
  const buffer = Buffer.allocUnsafeSlow(chunkSize);
  let total = 0;
  let writing = false;
  try {
    for (let count; (count = await fill(buffer)) > 0; total += count) {
      writing = true;
      await write(buffer.subarray(0, count));
      writing = false;
    }
    return total;
  } catch (thrown) {
    throw withDetails(thrown, { written: total + (writing ? writtenBy(thrown) : 0) });
  }
}

/**
 * Copies to the end of the input, in constant memory, and gives the count. It closes neither side.
 * After a failure, a kindfs error has in `written` all that the destination received.
 */
export function copy<E, F, S extends Signal = undefined>(
  from: Reader<E>,
  to: Writer<F>,
  options?: SignalOptions<S>,
): ResultAsync<number, E | F | FsError<Row<"copy"> | IfSignal<S>>> {
  return attempt(new Call("copy", nameOf(from), nameOf(from) && nameOf(to)), options, (call) => {
    const { signal } = call;
    checkStream(to, "write");
    return pump(fillFrom(from, signal), (data) =>
      cancellable(signal, () => writeAll(to, data, signal)),
    );
  });
}

/** Reads to the end of the input. The limit, `maxBytes`, is 2 GiB - 1 unless it is set lower. */
export function readAll<E, S extends Signal = undefined>(
  reader: Reader<E>,
  options?: ReadOptions<S>,
): ResultAsync<Buffer, E | FsError<Row<"readAll"> | IfSignal<S>>> {
  return attempt(new Call("readAll", nameOf(reader)), options, (call) => {
    const maxBytes = Math.min(limit("maxBytes", options?.maxBytes, mostBytes), mostBytes);
    return gather(fillFrom(reader, call.signal), maxBytes);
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
      for (let count; used < whole.length; used += count) {
        count = await fill(whole.subarray(used));
        if (count > 0) continue;
        if (used === 0) return null;
        throw fault("EOF", `the input ended after ${used} of ${whole.length} bytes`);
      }
      return used;
    } catch (thrown) {
      throw withDetails(thrown, { written: used });
    }
  });
}
