/** The operations that give a file's lines or records, or a directory's entries, as a stream. */
import type { Schema } from "../decode/schema/schema.js";
import { descriptorLimitOf } from "../driver/descriptor-limit.js";
import type { FileCall } from "../driver/file-call.js";
import { openListing } from "../driver/listing.js";
import type { Path } from "../driver/path-argument.js";
import type { DirEntry } from "../driver/status.js";
import type { FsError, KindfsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { openToKeep } from "../files/descriptor/with-file.js";
import { END, type Producer, WAIT } from "../flow/cursor.js";
import type { ResultStream } from "../flow/result-stream.js";
import type { SignalOptions } from "../io/contracts.js";
import { type JsonLinesOptions, recordsFor } from "../io/lines/json-lines.js";
import { cutterFor, type LinesOptions } from "../io/lines/lines.js";
import type { Fill } from "../io/transfer.js";
import { failAfter } from "../operation/recovery.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import { readingAhead } from "./read-ahead.js";

/** The operations that stream a file or a directory. They are the same in `kindfs/fp-ts`, being lazy. */
export interface StreamOperations {
  /**
   * Gives the lines of a text file, without their ends, in constant memory. It decodes as `readText` does,
   * and a line ends at LF, CRLF or a lone CR. A line that is too long or not valid text is one
   * `Err`, and a loop may go on to the next.
   */
  readLines<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: LinesOptions<S>,
  ): ResultStream<string, KindfsError<Row<"readLines"> | IfSignal<S>>>;

  /**
   * Gives the records of a JSON Lines file, each checked by the schema. Blank lines are skipped. A bad
   * record is one `Err` with its `line`, and a loop may go on to the next.
   */
  readJsonLines<T, S extends Signal = undefined>(
    this: void,
    path: Path,
    schema: Schema<T>,
    options?: JsonLinesOptions<S>,
  ): ResultStream<T, KindfsError<Row<"readJsonLines"> | IfSignal<S>>>;

  /** Gives the entries of a directory of any size, a few at a time, in the file system's own order. */
  openDir<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: SignalOptions<S>,
  ): ResultStream<DirEntry, FsError<Row<"openDir"> | IfSignal<S>>>;
}

function* streamFile<T>(
  { driver, signal }: FileCall,
  path: string,
  consume: (fill: Fill) => Producer<T>,
): Steps<Producer<T>> {
  const file = yield* openToKeep({ driver, path, flags: { read: true }, signal });
  try {
    const { fill, close } = readingAhead(file, signal);
    return Object.assign(consume(fill), { close });
  } catch (thrown) {
    return yield* failAfter(thrown, file.close());
  }
}

export function readLines(
  call: FileCall,
  path: string,
  options?: LinesOptions,
): Steps<Producer<string>> {
  return streamFile(call, path, cutterFor(options));
}

export function readJsonLines(
  call: FileCall,
  path: string,
  schema: Schema<unknown>,
  options?: JsonLinesOptions,
): Steps<Producer<unknown>> {
  return streamFile(call, path, recordsFor(schema, options));
}

export function* openDir({ driver, signal }: FileCall, path: string): Steps<Producer<DirEntry>> {
  const directory = yield* descriptorLimitOf(driver).run(signal, () => openListing(driver, path));
  let reading: Promise<DirEntry[]> | undefined;
  let batch: DirEntry[] = [];
  let ended = false;
  return {
    next: () => batch.pop() ?? (ended ? END : WAIT),
    async fill() {
      reading = runWaiting(directory.read());
      batch = (await reading).reverse();
      ended = batch.length === 0;
    },
    async close() {
      await reading?.catch(() => undefined);
      await runWaiting(directory.close());
    },
  };
}
