/** Writers made from other writers. None of them closes what it writes to. */
import { Mutex } from "../async/mutex.js";
import { writtenBy } from "../errors/details.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { data as toBytes } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import type { TextWriter, Writer } from "./contracts.js";
import { callWrite, writeAll } from "./transfer.js";

/** The error type of a writer. */
export type WriteError<W> = W extends Writer<infer E> ? E : never;

/** A writer that counts what passes through it. */
export interface CountingWriter<E> extends TextWriter<E> {
  /** The bytes written so far, with the part of a failed write that got through. */
  readonly count: number;
}

/** Writes everything to each writer in turn, and stops at the first that fails. */
export function multiWriter<Writers extends readonly Writer<unknown>[]>(
  ...writers: Writers
): TextWriter<WriteError<Writers[number]> | FsError<Row<"multi.write">>> {
  const mutex = new Mutex();
  return {
    write: (data, options?: unknown) =>
      attempt(new Call("multi.write"), options, ({ signal }) => {
        const content = toBytes(data);
        return mutex.run(async () => {
          for (const writer of writers) await writeAll(writer, content, signal);
          return content.length;
        }, signal);
      }),
  };
}

/** Counts the bytes written to a writer. */
export function countingWriter<E>(writer: Writer<E>): CountingWriter<E> {
  let count = 0;
  return {
    get count() {
      return count;
    },
    write: (data, options?: unknown) =>
      attempt(new Call("counting.write"), options, async ({ signal }) => {
        const content = toBytes(data);
        try {
          const written = await callWrite(writer, content, signal);
          count += written;
          return written;
        } catch (thrown) {
          count += writtenBy(thrown);
          throw thrown;
        }
      }),
  };
}
