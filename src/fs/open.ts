import type { Driver, OpenFlags } from "../driver/driver.js";
import { hasCode } from "../driver/errno.js";
import { field } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../errors/rows.js";
import { flag, integer, text } from "../flow/arguments.js";
import { attempt, Call } from "../flow/call.js";
import type { SignalOptions } from "../io/contracts.js";
import { Descriptor, openToKeep } from "./descriptor.js";
import type { Async, Face } from "./face.js";
import type { File, ReadableFile, WritableFile } from "./file-types.js";
import { FileHandle } from "./file.js";
import { modeOf } from "./info.js";
import { onPath, type Path } from "./path.js";
import type { WriteOptions } from "./write.js";

/** Options of `openFile`. With none of `read`, `write` and `append`, a file is opened to read. */
export interface OpenOptions<
  R extends Flag = Flag,
  W extends Flag = Flag,
  A extends Flag = Flag,
  S extends Signal = Signal,
  X extends Flag = Flag,
> extends WriteOptions<S, X> {
  /** Allow reading. */
  readonly read?: R;
  /** Allow writing. */
  readonly write?: W;
  /** Allow writing, and put every write at the end. */
  readonly append?: A;
  /** Create the file if it is missing. `exclusive` implies it. */
  readonly create?: boolean | undefined;
  /** Empty the file. It needs `write` or `append`. */
  readonly truncate?: boolean | undefined;
  /** Make each write wait until its bytes are on the device. */
  readonly sync?: boolean | undefined;
}

/** The sort of file that `openFile` gives: one that can do only what the options are sure to allow. */
export type FileFor<R, W, A, S> = true extends (
  [W] extends [true] ? true : [A] extends [true] ? true : false
)
  ? [R] extends [true]
    ? File<IfSignal<S>>
    : WritableFile<IfSignal<S>>
  : ReadableFile<IfSignal<S>>;

/** Options of `fileFromFd`. */
export interface FileFromFdOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** What to call it in errors. The default is `/dev/fd/N`. */
  readonly name?: string | undefined;
}

/**
 * The operations that open a file. The caller must close it, best with `bracket` or `scoped`. A
 * `signal` bounds the opening and every later read and write, as a deadline does in Go.
 */
export interface OpenOperations<F extends Face> {
  /** Opens to read. As in Go a directory opens, and reading it is `IsDirectory`. */
  open<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: SignalOptions<S>,
  ): Async<F, ReadableFile<IfSignal<S>>, FsError<Row<"open"> | IfSignal<S>>>;

  /** Creates or empties a file, and opens it to read and write. */
  create<S extends Signal = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    options?: WriteOptions<S, X>,
  ): Async<F, File<IfSignal<S>>, FsError<Row<"create"> | IfSignal<S> | IfExclusive<X>>>;

  /** Opens as the options say. Opening a FIFO only to write waits for a reader. */
  openFile<
    R extends Flag = undefined,
    W extends Flag = undefined,
    A extends Flag = undefined,
    S extends Signal = undefined,
    X extends Flag = undefined,
  >(
    this: void,
    path: Path,
    options?: OpenOptions<R, W, A, S, X>,
  ): Async<F, FileFor<R, W, A, S>, FsError<Row<"openFile"> | IfSignal<S> | IfExclusive<X>>>;

  /**
   * Takes over an open descriptor; one that is not open is `Closed`. A pipe or socket is made
   * non-blocking. Closing the file closes the descriptor, unless it is 0, 1 or 2. A `Root` refuses.
   */
  fileFromFd<S extends Signal = undefined>(
    this: void,
    fd: number,
    options?: FileFromFdOptions<S>,
  ): Async<F, File<IfSignal<S>>, FsError<Row<"fileFromFd"> | IfSignal<S>>>;
}

function flagsOf(options: OpenOptions | undefined, exclusive: boolean): OpenFlags {
  const write = flag("write", options?.write);
  const append = flag("append", options?.append);
  const read = flag("read", options?.read, !write && !append);
  const truncate = flag("truncate", options?.truncate);
  if (!read && !write && !append)
    throw fault("EINVAL", "one of read, write and append must be true");
  if (truncate && !write && !append) throw fault("EINVAL", "truncate needs write or append");
  const create = flag("create", options?.create, exclusive);
  if (exclusive && !create) throw fault("EINVAL", "exclusive makes no sense with create: false");
  return { read, write, append, create, exclusive, truncate, sync: flag("sync", options?.sync) };
}

/** Opens a path as a `File`. */
export async function openHandle(
  driver: Driver,
  path: string,
  flags: OpenFlags,
  mode: unknown,
  signal: Signal,
): Promise<File> {
  const file = await openToKeep(driver, path, flags, modeOf(mode, 0o666), signal);
  return new FileHandle(file, {
    name: path,
    append: flags.append === true,
    adopted: false,
    signal,
  });
}

/** Makes a `File` of a descriptor that is open already. */
export async function adopt(
  driver: Driver,
  fd: number,
  name: string,
  signal: Signal,
): Promise<File> {
  const file = new Descriptor(driver, fd, true);
  await file.stat();
  const append = !file.isStream && (await file.kernelState())?.append === true;
  return new FileHandle(file, { name, append, adopted: true, signal });
}

/** The operations that open a file, over a driver. */
export function openOperations(driver: Driver): OpenOperations<"neverthrow"> {
  return {
    open: (given, options) =>
      onPath("open", given, options, (path, { signal }) =>
        openHandle(driver, path, { read: true }, undefined, signal),
      ),

    create: (given, options) =>
      onPath("create", given, options, (path, { signal, exclusive }) => {
        const flags = { read: true, write: true, create: true, truncate: true, exclusive };
        return openHandle(driver, path, flags, options?.mode, signal);
      }),

    openFile: (given, options) =>
      onPath("openFile", given, options, (path, { signal, exclusive }) => {
        // Sound: the handle has every method, and FileFor only hides some.
        return openHandle(
          driver,
          path,
          flagsOf(options, exclusive),
          options?.mode,
          signal,
        ) as Promise<never>;
      }),

    fileFromFd: (fd, options) => {
      const given = field(options, "name");
      const name =
        typeof given === "string" ? given : typeof fd === "number" ? `/dev/fd/${fd}` : undefined;
      return attempt(new Call("fileFromFd", name), options, ({ signal }) => {
        if (driver.unconfine) throw fault("EINVAL", "a Root does not take over descriptors");
        const number = integer("the descriptor", fd, 0, 2 ** 31 - 1);
        return adopt(driver, number, text("name", given ?? name), signal).catch(
          (thrown: unknown) => {
            throw hasCode(thrown, "EBADF")
              ? fault("ERR_CLOSED", "the descriptor is not open")
              : thrown;
          },
        );
      });
    },
  };
}
