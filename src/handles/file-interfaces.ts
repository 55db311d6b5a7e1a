/** The types of an open file, which say what each sort may do. */
import type { ResultAsync } from "neverthrow";
import type { FsError } from "../errors/kinds.js";
import type { Cancelled, Row } from "../errors/rows.js";
import type { FileInfo } from "../files/info.js";
import type { Releasable } from "../flow/resource.js";
import type { SignalOptions, Whence } from "../io/contracts.js";

/**
 * What every open file can do. Calls take effect in call order; only on a pipe, socket or device do
 * reads and writes keep separate orders. A buffer is the file's until the call settles.
 */
export interface OpenFile extends Releasable<FsError<Exclude<Row<"close">, "Closed">>> {
  /** The path that it was opened by. */
  readonly name: string;
  /** Its descriptor, or -1 once `close` has been called. */
  readonly fd: number;
  /**
   * Moves the position and gives the new one. Node has no `lseek`, so the position is kindfs's own
   * from then on, and another holder of the descriptor does not see it move.
   */
  seek(offset: number, whence?: Whence): ResultAsync<number, FsError<Row<"seek">>>;
  /** Describes the file. */
  stat(): ResultAsync<FileInfo, FsError<Row<"file.stat">>>;
  /** Waits until the file's content is on the device. */
  sync(): ResultAsync<void, FsError<Row<"sync">>>;
  /** Sets the mode, from `0` to `0o7777`. */
  chmod(mode: number): ResultAsync<void, FsError<Row<"file.chmod">>>;
  /** Sets the owner and the group. An id of -1 leaves that one as it is. */
  chown(uid: number, gid: number): ResultAsync<void, FsError<Row<"file.chown">>>;
  /**
   * Waits for the calls made so far, then closes. A read that is waiting on a pipe gives `Closed`, as
   * does every later call, a second `close` too. Some file systems report a failed write only here.
   */
  close(): ResultAsync<void, FsError<Row<"close">>>;
}

/** A file that is open for reading. `C` is the kinds that a signal given at opening adds. */
export interface ReadableFile<C extends Cancelled = never> extends OpenFile {
  /** Reads, unless the signal fires while it waits for input. Then no bytes are lost. */
  read(
    buffer: Uint8Array,
    options: SignalOptions,
  ): ResultAsync<number | null, FsError<Row<"read"> | Cancelled>>;
  /** Reads at the position and moves it on. It gives the count, or `null` at the end. */
  read(buffer: Uint8Array): ResultAsync<number | null, FsError<Row<"read"> | C>>;
  /** Reads at an offset, unless the signal has fired. */
  readAt(
    buffer: Uint8Array,
    offset: number,
    options: SignalOptions,
  ): ResultAsync<number | null, FsError<Row<"readAt"> | Cancelled>>;
  /** Fills the buffer from an offset, as far as the file goes, or gives `null`. The position stays. */
  readAt(
    buffer: Uint8Array,
    offset: number,
  ): ResultAsync<number | null, FsError<Row<"readAt"> | C>>;
}

/** A file that is open for writing. `C` is the kinds that a signal given at opening adds. */
export interface WritableFile<C extends Cancelled = never> extends OpenFile {
  /** Writes, unless the signal fires while it waits for room. The error then has `written`. */
  write(
    data: Uint8Array | string,
    options: SignalOptions,
  ): ResultAsync<number, FsError<Row<"write"> | Cancelled>>;
  /** Writes all the bytes, or a string as UTF-8, and gives the count; or fails with `written`. */
  write(data: Uint8Array | string): ResultAsync<number, FsError<Row<"write"> | C>>;
  /** Writes at an offset, unless the signal has fired. */
  writeAt(
    data: Uint8Array | string,
    offset: number,
    options: SignalOptions,
  ): ResultAsync<number, FsError<Row<"writeAt"> | Cancelled>>;
  /** Writes everything at an offset. The position stays. On a file opened to append it is `InvalidArgument`. */
  writeAt(
    data: Uint8Array | string,
    offset: number,
  ): ResultAsync<number, FsError<Row<"writeAt"> | C>>;
  /** Cuts the file to `size` bytes, or lengthens it with zeros. The position stays. */
  truncate(size: number): ResultAsync<void, FsError<Row<"file.truncate">>>;
}

/** A file that is open for reading and writing. */
export interface File<C extends Cancelled = never> extends ReadableFile<C>, WritableFile<C> {}
