/** Readers and writers that work in memory. */
import type { ResultAsync } from "neverthrow";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row } from "../errors/rows.js";
import { bytes, data as toBytes, integer } from "../operation/arguments.js";
import { attempt, Call, type RowError } from "../operation/call.js";
import type { Reader, ReaderAt, Seeker, TextWriter } from "./contracts.js";
import { joinBuffers } from "./gather.js";
import { checkSeek, positionAt } from "./position.js";

/** A reader over bytes in memory. Only a bad offset can make it fail. */
export interface BytesReader
  extends
    Reader<never>,
    ReaderAt<FsError<Row<"bytes.readAt">>>,
    Seeker<FsError<Row<"bytes.seek">>> {}

/** A writer that keeps what it is given. */
export interface BytesWriter extends TextWriter<never> {
  /** How many bytes have been written. */
  readonly length: number;
  /** A copy of all that has been written. */
  bytes(): Buffer;
  /** All that has been written, read as UTF-8 with U+FFFD for any invalid bytes. */
  text(): string;
}

function attemptInMemory<O extends Op, T>(op: O, work: () => T): ResultAsync<T, RowError<O>> {
  return attempt(new Call(op), undefined, () => Promise.resolve(work()));
}

/** Reads from bytes, which it does not copy, or from a string as UTF-8. */
export function bytesReader(content: Uint8Array | string): BytesReader {
  let source: Uint8Array | undefined;
  const all = (): Uint8Array => (source ??= toBytes(content));
  let position = 0;
  const copyOut = (buffer: Uint8Array, offset: number): number | null => {
    const part = all().subarray(offset, offset + bytes("the buffer", buffer).length);
    if (part.length === 0) return buffer.length === 0 ? 0 : null;
    buffer.set(part);
    return part.length;
  };
  return {
    read: (buffer) =>
      attemptInMemory("bytes.read", () => {
        const count = copyOut(buffer, position);
        position += count ?? 0;
        return count;
      }),
    readAt: (buffer, offset) =>
      attemptInMemory("bytes.readAt", () => copyOut(buffer, integer("the offset", offset))),
    seek: (offset, whence = "start") =>
      attemptInMemory("bytes.seek", () => {
        const [delta, from] = checkSeek(offset, whence);
        const base = { start: 0, current: position, end: all().length }[from];
        position = positionAt(base, delta);
        return position;
      }),
  };
}

/** Collects in memory what is written to it. */
export function bytesWriter(): BytesWriter {
  const parts: Uint8Array[] = [];
  let length = 0;
  return {
    get length() {
      return length;
    },
    bytes: () => joinBuffers(parts, length),
    text: () => joinBuffers(parts, length).toString(),
    write: (data) =>
      attemptInMemory("bytes.write", () => {
        const part = Buffer.from(toBytes(data));
        parts.push(part);
        length += part.length;
        return part.length;
      }),
  };
}

/** A writer that accepts everything and keeps nothing. */
export const discard: TextWriter<never> = {
  write: (data) => attemptInMemory("bytes.write", () => toBytes(data).length),
};
