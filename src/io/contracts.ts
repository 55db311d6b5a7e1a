/** The small interfaces that readers and writers implement. */
import type { ResultAsync } from "neverthrow";
import type { FsError } from "../errors/kinds.js";
import type { Cancelled, Signal } from "../errors/rows.js";

/** The options of an operation that can be cancelled. */
export interface SignalOptions<S extends Signal = Signal> {
  /** Cancels the operation. Passing one adds `Aborted` and `TimedOut` to the row. */
  readonly signal?: S;
}

/** A source of bytes that fails with `E`. */
export interface Reader<E> {
  /**
   * Puts some bytes at the start of `buffer` and gives their count, or `null` at the end of the
   * input. It may give fewer than fit. The buffer is the reader's until the result settles, and the
   * caller's after that.
   */
  read(buffer: Uint8Array): ResultAsync<number | null, E>;
}

/** A destination for bytes that fails with `E`. */
export interface Writer<E> {
  /**
   * Writes all of `data` and gives its length, or fails; a kindfs error then has the count that got
   * through in `written`. The writer must not change `data`, or keep it once the result settles.
   */
  write(data: Uint8Array): ResultAsync<number, E>;
}

/** A {@link Writer} that also takes a string, as UTF-8. Every kindfs writer is one. */
export interface TextWriter<E> extends Writer<E> {
  /** Writes all of `data` and gives its length in bytes, or fails with `written`. */
  write(data: Uint8Array | string): ResultAsync<number, E>;
}

/** A {@link Reader} whose wait for input can be cancelled. A cancelled read loses no bytes. */
export interface CancellableReader<E> extends Reader<E> {
  /** Reads, unless the signal fires first. */
  read(
    buffer: Uint8Array,
    options: SignalOptions,
  ): ResultAsync<number | null, E | FsError<Cancelled>>;
  /** Puts some bytes at the start of `buffer`, and gives their count or `null` at the end. */
  read(buffer: Uint8Array): ResultAsync<number | null, E>;
}

/** A {@link TextWriter} whose wait for room can be cancelled. */
export interface CancellableWriter<E> extends TextWriter<E> {
  /** Writes, unless the signal fires first. */
  write(
    data: Uint8Array | string,
    options: SignalOptions,
  ): ResultAsync<number, E | FsError<Cancelled>>;
  /** Writes all of `data` and gives its length in bytes, or fails with `written`. */
  write(data: Uint8Array | string): ResultAsync<number, E>;
}

/** Something that must be closed, and whose closing fails with `E`. */
export interface Closer<E> {
  /** Releases it. For something written to, only an `Ok` here says that the data arrived. */
  close(): ResultAsync<void, E>;
}

/** What an offset of {@link Seeker.seek} counts from. */
export type Whence = "start" | "current" | "end";

/** Something with a position that can be moved. */
export interface Seeker<E> {
  /** Moves the position and gives the new one, from the start. It may pass the end, but not 0. */
  seek(offset: number, whence?: Whence): ResultAsync<number, E>;
}

/** A source that can be read anywhere, without moving any position. */
export interface ReaderAt<E> {
  /**
   * Fills `buffer` from `offset` on and gives the count, which is short only where the input ends.
   * It gives `null` if the offset is at or past the end.
   */
  readAt(buffer: Uint8Array, offset: number): ResultAsync<number | null, E>;
}

/** A destination that can be written anywhere, without moving any position. */
export interface WriterAt<E> {
  /** Writes all of `data` at `offset` and gives its length, or fails with `written`. */
  writeAt(data: Uint8Array, offset: number): ResultAsync<number, E>;
}
