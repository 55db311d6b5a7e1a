/** The operations that open a file and give its handle. */
import type { Driver, OpenFlags } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { descriptorState } from "../driver/linux/proc.js";
import type { Path } from "../driver/path-argument.js";
import { unblockStandard } from "../driver/node/pipes.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../errors/rows.js";
import { Descriptor } from "../files/descriptor/descriptor.js";
import { withParents } from "../files/directories.js";
import { modeOf, refuseNodeFlag } from "../files/arguments.js";
import { type Opening, openToKeep } from "../files/descriptor/with-file.js";
import type { WriteOptions } from "../files/write.js";
import type { SignalOptions } from "../io/contracts.js";
import { flag, integer, text } from "../operation/arguments.js";
import type { Form, Gives } from "../operation/forms.js";
import { tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { FileHandle } from "./file-handle.js";
import type { File, ReadableFile, WritableFile } from "./file-interfaces.js";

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
export interface OpenOperations<F extends Form> {
  /** Opens to read. As in Go a directory opens, and reading it is `IsDirectory`. */
  open<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: SignalOptions<S>,
  ): Gives<F, ReadableFile<IfSignal<S>>, FsError<Row<"open"> | IfSignal<S>>>;

  /** Creates or empties a file, and opens it to read and write. */
  create<S extends Signal = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    options?: WriteOptions<S, X>,
  ): Gives<F, File<IfSignal<S>>, FsError<Row<"create"> | IfSignal<S> | IfExclusive<X>>>;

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
  ): Gives<F, FileFor<R, W, A, S>, FsError<Row<"openFile"> | IfSignal<S> | IfExclusive<X>>>;

  /**
   * Takes over an open descriptor; one that is not open is `Closed`. A pipe or socket is made
   * non-blocking. Closing the file closes the descriptor, unless it is 0, 1 or 2. A `Root` refuses.
   */
  fileFromFd<S extends Signal = undefined>(
    this: void,
    fd: number,
    options?: FileFromFdOptions<S>,
  ): Gives<F, File<IfSignal<S>>, FsError<Row<"fileFromFd"> | IfSignal<S>>>;
}

/** A descriptor is a signed 32-bit number. */
export const largestDescriptor = 2 ** 31 - 1;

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
export function* openHandle(opening: Opening): Steps<File> {
  const { path: name, flags, signal } = opening;
  const file = yield* openToKeep(opening);
  return new FileHandle(file, { name, append: flags.append === true, signal });
}

/** Makes a `File` of a descriptor that is open already. */
export function* adopt(driver: Driver, fd: number, name: string, signal: Signal): Steps<File> {
  const file = new Descriptor(driver, fd, { adopted: true });
  yield* file.stat();
  if (file.isStream && file.isStandard) unblockStandard(fd);
  else file.watch();
  const append = !file.isStream && (yield* descriptorState(driver, fd))?.append === true;
  return new FileHandle(file, { name, append, signal });
}

export function open({ driver, signal }: FileCall, path: string): Steps<File> {
  return openHandle({ driver, path, flags: { read: true }, signal });
}

function openWith(
  { driver, signal }: FileCall,
  path: string,
  flags: OpenFlags,
  options: WriteOptions | undefined,
): Steps<File> {
  const mode = modeOf(options?.mode, 0o666);
  const opening = (): Steps<File> => openHandle({ driver, path, flags, mode, signal });
  if (!flag("createParents", options?.createParents)) return opening();
  if (!flags.create) throw fault("EINVAL", "createParents needs create");
  return withParents(driver, path, opening, signal);
}

export function create(call: FileCall, path: string, options?: WriteOptions): Steps<File> {
  const { exclusive } = call;
  refuseNodeFlag(options, "w");
  const flags = { read: true, write: true, create: true, truncate: true, exclusive };
  return openWith(call, path, flags, options);
}

export function openFile(call: FileCall, path: string, options?: OpenOptions): Steps<File> {
  return openWith(call, path, flagsOf(options, call.exclusive), options);
}

export function* fileFromFd(call: FileCall, fd: number, options?: FileFromFdOptions): Steps<File> {
  const { driver, signal } = call;
  if (driver.unconfine) throw fault("EINVAL", "a Root does not take over descriptors");
  const number = integer("the descriptor", fd, 0, largestDescriptor);
  const name = text("name", options?.name ?? call.path);
  const file = yield* tolerate(adopt(driver, number, name, signal), "EBADF");
  if (file === undefined) throw fault("ERR_CLOSED", "the descriptor is not open");
  return file;
}
