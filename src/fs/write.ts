import type { Driver, OpenFlags } from "../driver/driver.js";
import { withDetails } from "../errors/amend.js";
import type { FsError } from "../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../errors/rows.js";
import { data as toBytes } from "../flow/arguments.js";
import type { Call } from "../flow/call.js";
import type { SignalOptions } from "../io/contracts.js";
import { withFile } from "./descriptor.js";
import type { Async, Face } from "./face.js";
import { modeOf } from "./info.js";
import { onPath, type Path } from "./path.js";

/** The options of an operation that may create a file. */
export interface WriteOptions<
  S extends Signal = Signal,
  X extends Flag = Flag,
> extends SignalOptions<S> {
  /** The mode of a new file, less the umask. The default is `0o666`. An old file keeps its own. */
  readonly mode?: number | undefined;
  /** Refuse a path at which anything exists. It adds `AlreadyExists` to the row. */
  readonly exclusive?: X;
}

/** The operations that write a file in place. */
export interface WriteOperations<F extends Face> {
  /**
   * Creates or empties a file, and writes bytes or a string as UTF-8. A failure after the file was
   * opened leaves its first `written` bytes; `writeFileAtomic` leaves the old content instead.
   */
  writeFile<S extends Signal = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    data: Uint8Array | string,
    options?: WriteOptions<S, X>,
  ): Async<F, void, FsError<Row<"writeFile"> | IfSignal<S> | IfExclusive<X>>>;

  /**
   * Adds to the end of a file, which it creates if need be. The data goes in one system call, so
   * appends that race on a local file do not mix. A failure says in `written` how much was added.
   */
  appendFile<S extends Signal = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    data: Uint8Array | string,
    options?: WriteOptions<S, X>,
  ): Async<F, void, FsError<Row<"appendFile"> | IfSignal<S> | IfExclusive<X>>>;
}

/** The operations that write a file in place, over a driver. */
export function writeOperations(driver: Driver): WriteOperations<"neverthrow"> {
  const write = async (
    path: string,
    data: unknown,
    mode: unknown,
    append: boolean,
    call: Call,
  ): Promise<void> => {
    const content = toBytes(data);
    const flags: OpenFlags = {
      write: true,
      create: true,
      append,
      truncate: !append,
      exclusive: call.exclusive,
    };
    let written: number | undefined;
    try {
      await withFile(driver, path, flags, modeOf(mode, 0o666), call.signal, async (file) => {
        await file.write(content, null, call.signal);
        written = content.length;
      });
    } catch (thrown) {
      throw written === undefined ? thrown : withDetails(thrown, { written });
    }
  };
  return {
    writeFile: (given, data, options) =>
      onPath("writeFile", given, options, (path, call) =>
        write(path, data, options?.mode, false, call),
      ),
    appendFile: (given, data, options) =>
      onPath("appendFile", given, options, (path, call) =>
        write(path, data, options?.mode, true, call),
      ),
  };
}
