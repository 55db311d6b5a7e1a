/** Decodes a whole input as text. */
import { knownFormat } from "./binary.js";
import { narrowTail, type Reading, undecodable, unmarkedWide } from "./encoding-faults.js";
import { CR, indexOrEnd, LF, lineAndColumnAfter } from "./position.js";
import { type Charset, findBom, utf16le, utf8, stripBoms } from "./unicode.js";
import { guessWide, isNarrowTail, mayBeWide } from "./unmarked-utf16.js";

/** How to read bytes as text. */
export interface EncodingOptions {
  /**
   * The encoding of input that has no byte-order mark, such as `"windows-1252"`, `"shift_jis"` or
   * `"utf-16le"`. The default is UTF-8. A mark always wins.
   */
  readonly encoding?: string | undefined;
}

/** The reading of those readers that take no `encoding`. */
export const utf8Only: Reading = { charset: utf8, chosenBy: "reader", refusesWide: true };

/** How to read an input, given the charsets of its mark and of the `encoding` option. */
export function readingOf(marked: Charset | undefined, chosen: Charset | undefined): Reading {
  const charset = marked ?? chosen ?? utf8;
  const unlessMarked = chosen ? "option" : "default";
  const chosenBy = marked ? "mark" : unlessMarked;
  return { charset, chosenBy, refusesWide: charset === utf8 && chosen !== utf8 };
}

/** Throws if a line from `first` on looks like UTF-16 or UTF-32, just as a reader of lines would. */
function refuseWideLines(bytes: Buffer, first: number, reading: Reading): void {
  const find = (byte: number, from: number): number =>
    indexOrEnd(bytes.indexOf(byte, from), bytes.length);
  // The offsets of the next LF, CR and zero byte. Each is searched for again only once it is passed.
  let [lf, cr, zero] = [-1, -1, 0];
  for (let offset = first, line = 1; zero < bytes.length && offset < bytes.length; line++) {
    if (lf < offset) lf = find(LF, offset);
    if (cr < offset) cr = find(CR, offset);
    const end = Math.min(lf, cr) + 1;
    if (zero < end) {
      const content = bytes.subarray(offset, end);
      const guess = mayBeWide(content, offset) && guessWide(content, offset, line);
      if (guess) {
        // Binary data has such lines by chance, after others that are not UTF-8.
        const before = bytes.subarray(first, offset);
        if (line > 2 && utf8.decode(before) === undefined) return;
        throw unmarkedWide(content, guess, reading, { offset, line });
      }
      zero = find(0, end);
    }
    offset = lf === cr + 1 ? end + 1 : end;
  }
}

/** Throws if UTF-16LE, decoded as `text`, ends in lines of UTF-8. */
function refuseNarrowTail(bytes: Buffer, text: string): void {
  if (bytes.at(-1) !== LF) return;
  const start = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
  const offset = bytes.length - 2 * (text.length - start);
  if (isNarrowTail(bytes.subarray(offset)))
    throw narrowTail({ offset, line: lineAndColumnAfter(text).line });
}

/** Decodes a whole input. A byte-order mark decides the encoding and is not part of the text. */
export function decodeText(bytes: Buffer, chosen: Charset | undefined): string {
  const mark = findBom(bytes);
  const offset = mark?.length ?? 0;
  const reading = readingOf(mark?.charset, chosen);
  const body = mark ? bytes.subarray(offset) : bytes;
  const mayBeUnmarked = reading.refusesWide && mayBeWide(body, offset);
  const text = reading.charset.decode(body);
  if (mayBeUnmarked && (text !== undefined || !knownFormat(bytes))) {
    refuseWideLines(bytes, offset, reading);
  }
  if (text === undefined) throw undecodable(body, reading, { offset, line: 1 });
  if (reading.charset === utf16le) refuseNarrowTail(bytes, text);
  return stripBoms(text);
}
