/** Readers and writers that keep to their contracts in the most awkward ways. */
import { withDetails, writtenBy } from "../errors/details.js";
import { fault, Passed } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Given } from "../errors/matching/rule-types.js";
import type { Reader, TextWriter, Writer } from "../io/contracts.js";
import { callRead, writeAll } from "../io/transfer.js";
import { data as toBytes } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";

/** A reader that asks its source for no more than `most` of each buffer. */
function shortReader<E>(reader: Reader<E>, most: (length: number) => number): Reader<E> {
  return {
    read: (buffer) =>
      attempt(new Call("limit.read"), undefined, () =>
        callRead(reader, buffer.subarray(0, most(buffer.length))),
      ),
  };
}

/** Reads one byte at a time. */
export function oneByteReader<E>(reader: Reader<E>): Reader<E> {
  return shortReader(reader, () => 1);
}

/** Fills no more than half of each buffer, rounded up. */
export function halfReader<E>(reader: Reader<E>): Reader<E> {
  return shortReader(reader, (length) => Math.ceil(length / 2));
}

/** Gives the first `count` bytes, then fails each time, with `error` or else with `Io`. */
export function failingReader<E, F = FsError<"Io">>(
  reader: Reader<E>,
  count: number,
  error?: F,
): Reader<E | Given<F>> {
  let left = count;
  return {
    read: (buffer) =>
      attempt(new Call("limit.read"), undefined, async () => {
        if (!(left >= 1)) throw error === undefined ? fault("EIO") : new Passed(error);
        const got = await callRead(reader, buffer.subarray(0, left));
        left -= got ?? 0;
        return got;
      }),
  };
}

/** A writer that hands on each write in pieces of at most `most` bytes. */
function piecewiseWriter<E>(writer: Writer<E>, most: (length: number) => number): TextWriter<E> {
  return {
    write: (data) =>
      attempt(new Call("counting.write"), undefined, async () => {
        const content = toBytes(data);
        let written = 0;
        try {
          while (written < content.length) {
            const piece = content.subarray(written, written + most(content.length - written));
            await writeAll(writer, piece);
            written += piece.length;
          }
          return written;
        } catch (thrown) {
          throw withDetails(thrown, { written: written + writtenBy(thrown) });
        }
      }),
  };
}

/** Hands on each write one byte at a time. */
export function oneByteWriter<E>(writer: Writer<E>): TextWriter<E> {
  return piecewiseWriter(writer, () => 1);
}

/** Hands on each write in two or more pieces, each half of what is left. */
export function halfWriter<E>(writer: Writer<E>): TextWriter<E> {
  return piecewiseWriter(writer, (length) => Math.ceil(length / 2));
}

/** Takes the first `count` bytes, then fails each time, with `error` or else with `Io` and `written`. */
export function failingWriter<E, F = FsError<"Io">>(
  writer: Writer<E>,
  count: number,
  error?: F,
): TextWriter<E | Given<F>> {
  let left = count;
  return piecewiseWriter(writer, (length) => {
    if (!(left >= 1)) throw error === undefined ? fault("EIO") : new Passed(error);
    const size = Math.min(length, Math.floor(left));
    left -= size;
    return size;
  });
}
