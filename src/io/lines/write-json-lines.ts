/** Writes values as JSON Lines. */
import type { ResultAsync } from "neverthrow";
import { type Encoder, encodeJson, checkEncoder } from "../../decode/json/encode.js";
import { afterCleanup, withDetails, writtenBy } from "../../errors/details.js";
import { awaitCallersCode, callersCode } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import type { Given } from "../../errors/matching/rule-types.js";
import { isResultStream, type ResultStream } from "../../flow/result-stream.js";
import { attempt, Call } from "../../operation/call.js";
import { type Items, iterate } from "../../operation/iterate.js";
import { unwrap } from "../../operation/outcome.js";
import type { SignalOptions, Writer } from "../contracts.js";
import { cancellable, checkStream, chunkSize, nameOf, writeAll } from "../transfer.js";

/** Options of {@link writeJsonLines}. */
export interface WriteJsonLinesOptions<T, S extends Signal = Signal> extends SignalOptions<S> {
  /** An io-ts codec or a zod schema that encodes each value first. */
  readonly codec?: Encoder<T> | undefined;
}

/**
 * Writes each value as one line of JSON, and gives how many it wrote. It does not close the writer.
 * It stops at a value that JSON cannot hold or the codec refuses (`InvalidArgument`, with its `line`) or at the first
 * `Err` of a `ResultStream`, once the lines before it are written. Values that come in time are
 * written as they come, so give those a `bufferedWriter` for speed.
 */
export function writeJsonLines<T, E, F = never, S extends Signal = undefined>(
  writer: Writer<E>,
  values: ResultStream<T, F> | Iterable<T> | (AsyncIterable<T> & { readonly mapErr?: never }),
  options?: WriteJsonLinesOptions<NoInfer<T>, S>,
): ResultAsync<number, E | Given<F> | FsError<Row<"writeJsonLines"> | IfSignal<S>>> {
  return attempt(new Call("writeJsonLines", nameOf(writer)), options, async (call) => {
    const { signal } = call;
    checkStream(writer, "write");
    const codec = checkEncoder(options?.codec);
    const source = iterate("values", values as Items<unknown>);
    let line = 0;
    let written = 0;
    let batch = "";

    const flush = async (): Promise<void> => {
      const data = Buffer.from(batch);
      batch = "";
      try {
        if (data.length > 0) await cancellable(signal, () => writeAll(writer, data, signal));
      } catch (thrown) {
        written += writtenBy(thrown);
        throw thrown;
      }
      written += data.length;
    };
    const add = (item: unknown): void => {
      // The items are of type T, or Results of it.
      const value = (isResultStream(values) ? unwrap(item) : item) as T;
      try {
        batch += `${encodeJson(value, codec, 0)}\n`;
      } catch (thrown) {
        throw withDetails(thrown, { line: line + 1 });
      }
      line++;
    };

    try {
      for (;;) {
        const step = source.waits
          ? await cancellable(signal, () => awaitCallersCode(() => source.iterator.next()))
          : callersCode(() => source.iterator.next());
        if (step.done) break;
        add(step.value);
        if (source.waits || batch.length >= chunkSize) await flush();
      }
      await flush();
      return line;
    } catch (thrown) {
      const flushed = await afterCleanup(thrown, flush);
      const leave = (): Promise<unknown> =>
        awaitCallersCode<unknown>(() => source.iterator.return?.());
      // A generator that is stuck would hold up its own `return`, and so the caller's deadline.
      if (signal?.aborted && !isResultStream(values)) {
        leave().catch(() => undefined);
        throw withDetails(flushed, { written });
      }
      throw withDetails(await afterCleanup(flushed, leave), { written });
    }
  });
}
