/** Readers made from other readers. None of them closes what it reads from. */
import { Mutex } from "../async/mutex.js";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row, Signal } from "../errors/rows.js";
import { bytes, integer, withMethod } from "../operation/arguments.js";
import { attempt, Call, type RowError } from "../operation/call.js";
import { valueFrom } from "../operation/outcome.js";
import type { Reader, ReaderAt, Seeker, Writer } from "./contracts.js";
import { checkSeek, positionAt } from "./position.js";
import { callRead, readOnce, writeAll } from "./transfer.js";

/** The error type of a reader. */
export type ReadError<R> = R extends Reader<infer E> ? E : never;

/** A reader over part of another source, with a position of its own. */
export interface SectionReader<E>
  extends Reader<E>, ReaderAt<E>, Seeker<FsError<Row<"section.seek">>> {}

/** A reader whose calls run in order. It passes on the signal that `copy` and the like give it. */
function readerOf<O extends Op>(
  op: O,
  read: (buffer: Uint8Array, signal: Signal) => Promise<number | null>,
  mutex = new Mutex(),
): Reader<RowError<O>> {
  return {
    read: (buffer, options?: unknown) =>
      attempt(new Call(op), options, ({ signal }) => {
        if (bytes("the buffer", buffer).length === 0) return Promise.resolve(0);
        return mutex.run(() => read(buffer, signal), signal);
      }),
  };
}

/** Reads at most `count` bytes from a reader, then ends. A count that is not above 0 gives none. */
export function limitReader<E>(reader: Reader<E>, count: number): Reader<E> {
  let left = typeof count === "number" ? Math.floor(count) : 0;
  return readerOf("limit.read", async (buffer, signal) => {
    if (!(left > 0)) return null;
    const got = await callRead(reader, buffer.subarray(0, left), signal);
    left -= got ?? 0;
    return got;
  });
}

/** Reads the `length` bytes of a source that start at `offset`. Many sections can share one file. */
export function sectionReader<E>(
  source: ReaderAt<E>,
  offset: number,
  length: number,
): SectionReader<E | FsError<Row<"section.read">>> {
  const mutex = new Mutex();
  let position = 0;
  const readAt = async (buffer: Uint8Array, at: number): Promise<number | null> => {
    const left = integer("the length", length) - integer("the offset", at);
    const start = positionAt(integer("the offset", offset), at);
    if (bytes("the buffer", buffer).length === 0) return 0;
    if (left <= 0) return null;
    withMethod("the source", source, "readAt");
    // A ReaderAt gives a count or `null`.
    return (await valueFrom(() => source.readAt(buffer.subarray(0, left), start))) as number | null;
  };
  const read = async (buffer: Uint8Array): Promise<number | null> => {
    const count = await readAt(buffer, position);
    position += count ?? 0;
    return count;
  };
  return {
    ...readerOf("section.read", read, mutex),
    readAt: (buffer, at) => attempt(new Call("section.read"), undefined, () => readAt(buffer, at)),
    seek: (distance, whence = "start") =>
      attempt(new Call("section.seek"), undefined, () =>
        mutex.run(() => {
          const [delta, from] = checkSeek(distance, whence);
          const base = { start: 0, current: position, end: integer("the length", length) }[from];
          position = positionAt(base, delta);
          return Promise.resolve(position);
        }),
      ),
  };
}

/**
 * Reads from a reader, and writes all that it reads to a writer first. A failed write fails the read.
 * The bytes of that read are lost, so every later read fails too.
 */
export function teeReader<E, F>(
  reader: Reader<E>,
  writer: Writer<F>,
): Reader<E | F | FsError<Row<"tee.read">>> {
  let writing: Promise<void> | undefined;
  return readerOf("tee.read", async (buffer, signal) => {
    if (writing) await writing;
    const count = await readOnce(reader, buffer, signal);
    if (!count) return count;
    // The write gets no signal: these bytes have left the reader, and would be lost.
    writing = writeAll(writer, buffer.subarray(0, count));
    await writing;
    // A write that has failed is not cleared, so every later read fails with it.
    writing = undefined;
    return count;
  });
}

/** Reads each reader to its end, one after another. */
export function multiReader<Readers extends readonly Reader<unknown>[]>(
  ...readers: Readers
): Reader<ReadError<Readers[number]>> {
  let index = 0;
  return readerOf("multi.read", async (buffer, signal) => {
    for (; index < readers.length; index++) {
      // The loop keeps the index in range.
      const count = await callRead(readers[index] as Reader<unknown>, buffer, signal);
      if (count !== null) return count;
    }
    return null;
  });
}
