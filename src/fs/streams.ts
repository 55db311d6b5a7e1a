import type { Schema } from "../decode/schema.js";
import type { DirEntry, Driver } from "../driver/driver.js";
import { gate } from "../driver/gate.js";
import type { FsError, KindfsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { END, type Producer, WAIT } from "../flow/cursor.js";
import type { ResultStream } from "../flow/result-stream.js";
import { underAny } from "../flow/signal.js";
import type { SignalOptions } from "../io/contracts.js";
import { type JsonLinesOptions, recordsFor } from "../io/json-lines.js";
import { cutterFor, type LinesOptions } from "../io/lines.js";
import { chunkSize, type Fill } from "../io/transfer.js";
import { type Descriptor, openToKeep } from "./descriptor.js";
import { type Path, streamOnPath } from "./path.js";

/** The operations that stream a file or a directory. They are the same in `kindfs/fp-ts`, being lazy. */
export interface StreamOperations {
  /**
   * The lines of a text file, without their ends, in constant memory. It decodes as `readText` does,
   * and a line ends at LF, CRLF or a lone CR. A line that is too long or not valid text is one
   * `Err`, and a loop may go on to the next.
   */
  readLines<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: LinesOptions<S>,
  ): ResultStream<string, KindfsError<Row<"readLines"> | IfSignal<S>>>;

  /**
   * The records of a JSON Lines file, each checked by the schema. Blank lines are skipped. A bad
   * record is one `Err` with its `line`, and a loop may go on to the next.
   */
  readJsonLines<T, S extends Signal = undefined>(
    this: void,
    path: Path,
    schema: Schema<T>,
    options?: JsonLinesOptions<S>,
  ): ResultStream<T, KindfsError<Row<"readJsonLines"> | IfSignal<S>>>;

  /** The entries of a directory of any size, a few at a time, in the file system's own order. */
  openDir<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: SignalOptions<S>,
  ): ResultStream<DirEntry, FsError<Row<"openDir"> | IfSignal<S>>>;
}

const blockSize = 4 * chunkSize;

/** A file as a source, and the function that closes it once no read is under way. */
function sourceOf(file: Descriptor, signal: Signal): { fill: Fill; close: () => Promise<void> } {
  const closing = new AbortController();
  let reading: Promise<number> | undefined;
  const close = async (): Promise<void> => {
    closing.abort();
    await reading?.catch(() => 0);
    await file.close();
  };
  if (file.isStream) {
    const fill: Fill = (into) =>
      (reading = underAny([signal, closing.signal], (either) => file.read(into, null, either)));
    return { fill, close };
  }
  // A file is read one block ahead, so that the disk works while the caller does. Blocks are large,
  // to save trips to the thread pool, and are handed on in chunks that stay in the cache.
  let [current, spare] = [Buffer.allocUnsafeSlow(blockSize), Buffer.allocUnsafeSlow(blockSize)];
  let [start, end] = [0, 0];
  const fill: Fill = async (into) => {
    if (start === end) {
      end = await (reading ??= file.read(spare, null, signal));
      [current, spare, start] = [spare, current, 0];
      if (end > 0 && !closing.signal.aborted)
        (reading = file.read(spare, null, signal)).catch(() => 0);
    }
    const count = current.copy(into, 0, start, end);
    start += count;
    return count;
  };
  return { fill, close };
}

/** The operations that stream, over a driver. */
export function streamOperations(driver: Driver): StreamOperations {
  const fromFile = async <T>(
    path: string,
    signal: Signal,
    consume: (fill: Fill) => Producer<T>,
  ): Promise<Producer<T>> => {
    const { fill, close } = sourceOf(
      await openToKeep(driver, path, { read: true }, undefined, signal),
      signal,
    );
    return Object.assign(consume(fill), { close });
  };
  return {
    readLines: (given, options) =>
      streamOnPath("readLines", given, options, async (path, { signal }) =>
        fromFile(path, signal, await cutterFor(options)),
      ),

    readJsonLines: (given, schema, options) =>
      streamOnPath("readJsonLines", given, options, async (path, { signal }) =>
        fromFile(path, signal, await recordsFor(schema, options)),
      ),

    openDir: (given, options) =>
      streamOnPath("openDir", given, options, async (path, { signal }) => {
        const directory = await gate.run(signal, () => driver.opendir(path));
        let reading: Promise<DirEntry[]> | undefined;
        let batch: DirEntry[] = [];
        let ended = false;
        return {
          next: () => batch.pop() ?? (ended ? END : WAIT),
          async fill() {
            batch = (await (reading = directory.read())).reverse();
            ended = batch.length === 0;
          },
          async close() {
            await reading?.catch(() => undefined);
            await directory.close();
          },
        };
      }),
  };
}
