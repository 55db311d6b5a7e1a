/** The operations that write a file in place. */
import { descriptorLimitOf } from "../driver/descriptor-limit.js";
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../errors/rows.js";
import type { SignalOptions } from "../io/contracts.js";
import { data as toBytes, flag, integer } from "../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../operation/forms.js";
import { andFinally, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { makeParents, type ParentOptions, withParents } from "./directories.js";
import { modeOf, refuseNodeFlag } from "./arguments.js";
import { writeWhole } from "./descriptor/write-whole.js";
import { inCallOrder, type Seen } from "./order/write-order.js";

/** The options of an operation that may create a file. */
export interface WriteOptions<S extends Signal = Signal, X extends Flag = Flag>
  extends SignalOptions<S>, ParentOptions {
  /** The mode of a new file, less the umask. The default is `0o666`. An old file keeps its own. */
  readonly mode?: number | undefined;
  /** Refuse a path at which anything exists. It adds `AlreadyExists` to the row. */
  readonly exclusive?: X;
}

/** The operations that write a file in place. Calls that overlap take effect in call order. */
export interface WriteOperations<F extends Form> {
  /**
   * Creates or empties a file, and writes bytes or a string as UTF-8. A failure after the file was
   * opened leaves its first `written` bytes; `writeFileAtomic` leaves the old content instead.
   */
  writeFile<S extends SignalIn<F> = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    data: Uint8Array | string,
    options?: WriteOptions<S, X>,
  ): Gives<F, void, FsError<Row<"writeFile"> | IfSignal<S> | IfExclusive<X>>>;

  /**
   * Adds to the end of a file, which it creates if need be. The data goes in one system call, so
   * appends that race on a local file do not mix. A failure says in `written` how much was added.
   */
  appendFile<S extends SignalIn<F> = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    data: Uint8Array | string,
    options?: WriteOptions<S, X>,
  ): Gives<F, void, FsError<Row<"appendFile"> | IfSignal<S> | IfExclusive<X>>>;

  /** Cuts a file to `size` bytes, or lengthens it with zeros. The file must exist. */
  truncate(this: void, path: Path, size: number): Gives<F, void, FsError<Row<"truncate">>>;
}

function* writeWithParents(
  { driver, signal }: FileCall,
  path: string,
  seen: Seen,
  writing: (seen: Seen) => Steps<void>,
): Steps<void> {
  if (seen === "no directory") yield* makeParents(driver, path, signal);
  yield* withParents(driver, path, () => writing(seen), signal);
}

function write(
  call: FileCall,
  path: string,
  content: Uint8Array,
  options: WriteOptions | undefined,
  append: boolean,
): Steps<void> {
  const { driver, signal, exclusive } = call;
  refuseNodeFlag(options, append ? "a" : "w");
  const flags = { write: true, create: true, append, truncate: !append, exclusive };
  const opening = { driver, path, flags, mode: modeOf(options?.mode, 0o666), signal };
  const writing = (seen: Seen): Steps<void> => writeWhole(opening, content, seen !== "unknown");
  if (!flag("createParents", options?.createParents)) return inCallOrder(call, path, writing);
  return inCallOrder(call, path, (seen) => writeWithParents(call, path, seen, writing));
}

export function writeFile(
  call: FileCall,
  path: string,
  data: unknown,
  options?: WriteOptions,
): Steps<void> {
  return write(call, path, toBytes(data), options, false);
}

export function appendFile(
  call: FileCall,
  path: string,
  data: unknown,
  options?: WriteOptions,
): Steps<void> {
  return write(call, path, toBytes(data), options, true);
}

/**
 * Node has no truncate(2): `truncate` in its lib/fs.js opens the file too. A FIFO that has no reader
 * fails to open with ENXIO, where truncate(2) would give EINVAL.
 */
function* openAndTruncate(driver: Driver, path: string, size: number): Steps<void> {
  const fd = yield* tolerate(driver.open(path, { write: true }), "ENXIO");
  if (fd === undefined) throw fault("EINVAL", "not a regular file");
  yield* andFinally(driver.ftruncate(fd, size), () => driver.close(fd));
}

export function truncate(call: FileCall, path: string, size: number): Steps<void> {
  const { driver } = call;
  const length = integer("size", size);
  return inCallOrder(call, path, () =>
    descriptorLimitOf(driver).run(undefined, () => openAndTruncate(driver, path, length)),
  );
}
