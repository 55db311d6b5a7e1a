import { charsetNamed } from "../decode/charset.js";
import { type JsonOptions, parseJson } from "../decode/json.js";
import { checkFor, type Schema } from "../decode/schema.js";
import { decodeText, type EncodingOptions } from "../decode/text.js";
import { type Driver, typeOf } from "../driver/driver.js";
import type { FsError, KindfsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { flag, limit } from "../flow/arguments.js";
import { checkSignal } from "../flow/signal.js";
import type { ReadOptions } from "../io/copy.js";
import { gather, join, overLimit } from "../io/gather.js";
import { chunkSize, mostBytes } from "../io/transfer.js";
import { type Descriptor, withFile } from "./descriptor.js";
import type { Async, Face } from "./face.js";
import { onPath, type Path } from "./path.js";

/** Options of `readText`. */
export interface ReadTextOptions<S extends Signal = Signal>
  extends ReadOptions<S>, EncodingOptions {}

/** Options of `readJson`. */
export interface ReadJsonOptions<S extends Signal = Signal>
  extends ReadTextOptions<S>, JsonOptions {}

/** The operations that read a whole file. */
export interface ReadOperations<F extends Face> {
  /**
   * Reads a whole file, or a pipe or device to its end. Past `maxBytes`, which is 2 GiB - 1 unless
   * it is set lower, it is `TooLarge`: before any reading, where the size is known.
   */
  readFile<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: ReadOptions<S>,
  ): Async<F, Buffer, FsError<Row<"readFile"> | IfSignal<S>>>;

  /**
   * Reads a whole file as text. A byte-order mark decides the encoding and is dropped; without one
   * it is `encoding`, or UTF-8. Bytes that are not valid are `InvalidEncoding`, never U+FFFD. Line
   * ends stay as they are. `maxBytes` is 256 MiB by default.
   */
  readText<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: ReadTextOptions<S>,
  ): Async<F, string, KindfsError<Row<"readText"> | IfSignal<S>>>;

  /**
   * Reads a file as `readText` does, parses it as JSON, and gives what the schema makes of it. The
   * schema is an io-ts codec or any Standard Schema. A throw from inside it propagates.
   */
  readJson<T, S extends Signal = undefined>(
    this: void,
    path: Path,
    schema: Schema<T>,
    options?: ReadJsonOptions<S>,
  ): Async<F, T, KindfsError<Row<"readJson"> | IfSignal<S>>>;
}

const forReading = { read: true };
const mostText = 256 * 2 ** 20;
/** Under a signal, a large file is read in steps of this size. */
const cancellableStep = 8 * 2 ** 20;

/** Reads to the end. The size that a file states is only a hint: /proc's state 0, and files grow. */
async function readToEnd(file: Descriptor, maxBytes: number, signal: Signal): Promise<Buffer> {
  const status = await file.stat();
  const size = typeOf(status) === "file" ? status.size : 0;
  if (size > maxBytes) throw overLimit(maxBytes);

  // Asking for one byte more shows the end of a small file without a second read.
  const room = size < chunkSize ? size + 1 : size;
  const buffer = size < chunkSize ? Buffer.allocUnsafe(room) : Buffer.allocUnsafeSlow(room);
  let used = 0;
  while (used < size) {
    checkSignal(signal);
    const part = used === 0 && !signal ? buffer : buffer.subarray(used, used + cancellableStep);
    const count = await file.read(part, null, signal);
    used += count;
    if (count === 0 || (used === size && room > size)) return buffer.subarray(0, used);
  }
  const fill = (part: Buffer): Promise<number> => {
    checkSignal(signal);
    return file.read(part, null, signal);
  };
  return gather(fill, maxBytes, buffer.subarray(0, used));
}

/** The operations that read a whole file, over a driver. */
export function readOperations(driver: Driver): ReadOperations<"neverthrow"> {
  const readBytes = (
    path: string,
    maxBytes: unknown,
    usual: number,
    signal: Signal,
  ): Promise<Buffer> => {
    const most = Math.min(limit("maxBytes", maxBytes, usual), mostBytes);
    return withFile(driver, path, forReading, undefined, signal, (file) =>
      readToEnd(file, most, signal),
    );
  };
  const readText = async (
    path: string,
    options: ReadTextOptions | undefined,
    signal: Signal,
  ): Promise<string> => {
    const charset =
      options?.encoding === undefined ? undefined : await charsetNamed(options.encoding);
    return decodeText(await readBytes(path, options?.maxBytes, mostText, signal), charset);
  };
  // A caller may hand on `.buffer`, so it must hold the file and nothing else.
  const unshared = (bytes: Buffer): Buffer =>
    bytes.length === bytes.buffer.byteLength ? bytes : join([bytes], bytes.length);

  return {
    readFile: (given, options) =>
      onPath("readFile", given, options, (path, { signal }) =>
        readBytes(path, options?.maxBytes, mostBytes, signal).then(unshared),
      ),

    readText: (given, options) =>
      onPath("readText", given, options, (path, { signal }) => readText(path, options, signal)),

    readJson: (given, schema, options) =>
      onPath("readJson", given, options, async (path, { signal }) => {
        const check = checkFor(schema);
        const jsonc = flag("jsonc", options?.jsonc);
        const checked = check(parseJson(await readText(path, options, signal), jsonc));
        return (checked instanceof Promise ? await checked : checked).value;
      }),
  };
}
