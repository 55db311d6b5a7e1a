/** Gives the lines of text in a reader. */
import { charsetNamed } from "../../decode/text/charset.js";
import type { EncodingOptions } from "../../decode/text/decode-text.js";
import type { KindfsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import { type ResultStream, streamOf } from "../../flow/result-stream.js";
import type { Reader, SignalOptions } from "../contracts.js";
import { type Fill, fillFrom, nameOf } from "../transfer.js";
import { lineLimit } from "../window.js";
import { LineCutter } from "./line-cutter.js";

/** The options of an operation that cuts its input into lines or tokens. */
export interface ScanOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The most bytes in one line or token, its line end not counted. The default is 64 MiB. */
  readonly maxLineBytes?: number | undefined;
}

/** The options of an operation that reads lines of text. */
export interface LinesOptions<S extends Signal = Signal> extends ScanOptions<S>, EncodingOptions {}

/** Checks the options, and gives the function that sets a cutter to work on a source. */
export function cutterFor(options: LinesOptions | undefined): (source: Fill) => LineCutter {
  const maxLineBytes = lineLimit(options?.maxLineBytes);
  const charset = options?.encoding === undefined ? undefined : charsetNamed(options.encoding);
  return (source) => new LineCutter(source, charset, maxLineBytes);
}

/**
 * The lines of a text, without their ends. It decodes as `readText` does, and a line ends at LF,
 * CRLF or a lone CR. A line that is too long or not valid text is one `Err`, and a loop may go on to
 * the next. It reads in chunks, so it may take more from the reader than it gives; it never closes it.
 */
export function lines<E, S extends Signal = undefined>(
  reader: Reader<E>,
  options?: LinesOptions<S>,
): ResultStream<string, E | KindfsError<Row<"lines"> | IfSignal<S>>> {
  return streamOf("lines", nameOf(reader), options, (call) =>
    Promise.resolve(cutterFor(options)(fillFrom(reader, call.signal))),
  );
}
