/** The operations that read a whole file. */
import { charsetNamed } from "../decode/text/charset.js";
import { type JsonOptions, parseJson } from "../decode/json/parse.js";
import { parseAndCheck, type Parser } from "../decode/schema/parser.js";
import { checkFor, type Schema } from "../decode/schema/schema.js";
import { decodeText, type EncodingOptions } from "../decode/text/decode-text.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import type { FsError, KindfsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { ReadOptions } from "../io/copy.js";
import { maxBufferBytes } from "../io/transfer.js";
import { callback, flag } from "../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../operation/forms.js";
import { awaitIfPromise, mapSteps, type Steps } from "../operation/steps.js";
import { readBytes } from "./descriptor/read-bytes.js";

/** Options of `readText` and `readAs`. */
export interface ReadTextOptions<S extends Signal = Signal>
  extends ReadOptions<S>, EncodingOptions {}

/** Options of `readJson`. */
export interface ReadJsonOptions<S extends Signal = Signal>
  extends ReadTextOptions<S>, JsonOptions {}

/** The operations that read a whole file. */
export interface ReadOperations<F extends Form> {
  /**
   * Reads a whole file, or a pipe or device to its end. Past `maxBytes`, which is 2 GiB - 1 unless
   * it is set lower, it is `TooLarge`: before any reading, where the size is known.
   */
  readFile<S extends SignalIn<F> = undefined>(
    this: void,
    path: Path,
    options?: ReadOptions<S>,
  ): Gives<F, Buffer, FsError<Row<"readFile"> | IfSignal<S>>>;

  /**
   * Reads a whole file as text. A byte-order mark decides the encoding and is dropped; without one
   * it is `encoding`, or UTF-8. Bytes that are not valid are `InvalidEncoding`, never U+FFFD. Line
   * ends stay as they are. `maxBytes` is 256 MiB by default.
   */
  readText<S extends SignalIn<F> = undefined>(
    this: void,
    path: Path,
    options?: ReadTextOptions<S>,
  ): Gives<F, string, KindfsError<Row<"readText"> | IfSignal<S>>>;

  /**
   * Reads a file as `readText` does, parses it as JSON, and gives what the schema makes of it. The
   * schema is an io-ts codec or any Standard Schema. A throw from inside it propagates.
   */
  readJson<T, S extends SignalIn<F> = undefined>(
    this: void,
    path: Path,
    schema: Schema<T>,
    options?: ReadJsonOptions<S>,
  ): Gives<F, T, KindfsError<Row<"readJson"> | IfSignal<S>>>;

  /**
   * Reads a file as `readText` does, parses it with `parse`, and checks it as `readJson` does. A throw
   * or an `Err` from `parse` is bad input: `InvalidShape`, with the code `ERR_SYNTAX` and the `line` if the parser
   * gives one. The parser's message is not kept, since it may quote the file.
   */
  readAs<T, S extends SignalIn<F> = undefined>(
    this: void,
    path: Path,
    parse: (text: string) => unknown,
    schema: Schema<T>,
    options?: ReadTextOptions<S>,
  ): Gives<F, T, KindfsError<Row<"readAs"> | IfSignal<S>>>;
}

const defaultMaxTextBytes = 256 * 2 ** 20;

/** A caller may hand on `.buffer`, so it must hold the file and nothing else. */
function withOwnMemory(bytes: Buffer): Buffer {
  if (bytes.length === bytes.buffer.byteLength) return bytes;
  const own = Buffer.alloc(bytes.length);
  own.set(bytes);
  return own;
}

export function readFile(call: FileCall, path: string, options?: ReadOptions): Steps<Buffer> {
  return mapSteps(readBytes(call, path, options?.maxBytes, maxBufferBytes), withOwnMemory);
}

export function readText(call: FileCall, path: string, options?: ReadTextOptions): Steps<string> {
  const charset = options?.encoding === undefined ? undefined : charsetNamed(options.encoding);
  const reading = readBytes(call, path, options?.maxBytes, defaultMaxTextBytes);
  return mapSteps(reading, (bytes) => decodeText(bytes, charset));
}

export function* readJson(
  call: FileCall,
  path: string,
  schema: Schema<unknown>,
  options?: ReadJsonOptions,
): Steps<unknown> {
  const check = checkFor(schema);
  const jsonc = flag("jsonc", options?.jsonc);
  const text = yield* readText(call, path, options);
  const checked = check(parseJson(text, jsonc));
  return (yield* awaitIfPromise("an asynchronous schema", checked)).value;
}

export function* readAs(
  call: FileCall,
  path: string,
  parse: Parser,
  schema: Schema<unknown>,
  options?: ReadTextOptions,
): Steps<unknown> {
  callback("parse", parse);
  const check = checkFor(schema);
  const text = yield* readText(call, path, options);
  const checked = parseAndCheck(text, parse, check);
  return (yield* awaitIfPromise("an asynchronous parser or schema", checked)).value;
}
