import { Fault } from "../errors/fault.js";
import { type Charset, findMark, utf8 } from "./charset.js";
import { guessWide, mayBeWide } from "./unmarked.js";

/** How to read bytes as text. */
export interface EncodingOptions {
  /**
   * The encoding of input that has no byte-order mark, such as `"windows-1252"`, `"shift_jis"` or
   * `"utf-16le"`. The default is UTF-8. A mark always wins.
   */
  readonly encoding?: string | undefined;
}

/** Where a piece of text starts in the whole input. */
export interface Position {
  readonly offset: number;
  readonly line: number;
}

/** The line and column, both from 1, just after `before`. A line ends at LF, CRLF or a lone CR. */
export function endOf(before: string): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(before); line++) start = lineEnd.lastIndex;
  return { line, column: before.length - start + 1 };
}

function invalidEncoding(reason: string, advice: string, { offset, line }: Position): Fault {
  const where = `at byte ${offset}, line ${line}`;
  return new Fault("InvalidEncoding", "EILSEQ", `${reason} ${where}; ${advice}`, { offset, line });
}

/** The fault for bytes that `charset` refused. `declared` is whether a mark or an option chose it. */
export function undecodable(
  bytes: Buffer,
  charset: Charset,
  declared: boolean,
  start: Position,
): Fault {
  const bad = charset.firstBad(bytes);
  const lines = endOf(charset.decode(bytes.subarray(0, bad)) ?? "").line - 1;
  const where = { offset: start.offset + bad, line: start.line + lines };
  const marked = start.offset === 0 ? findMark(bytes)?.charset : undefined;
  if (marked && marked !== charset) {
    return invalidEncoding(
      `${marked.name}, not ${charset.name},`,
      "lines and readLines can read that",
      where,
    );
  }
  const advice = declared
    ? "the input is damaged, cut short, or in another encoding"
    : `unless the input is cut short, name its encoding, such as { encoding: "${bytes.includes(0) ? "utf-16le" : "windows-1252"}" }`;
  return invalidEncoding(`invalid ${charset.name}`, advice, where);
}

/** Throws if a line of what was assumed to be UTF-8 looks like UTF-16 or UTF-32. */
export function refuseWide(line: Buffer, start: Position): void {
  const guess = guessWide(line, start.offset, start.line);
  if (guess === undefined) return;
  throw invalidEncoding(
    `looks like ${guess.toUpperCase()} without a byte-order mark`,
    `try { encoding: "${guess}" }, or { encoding: "utf-8" } to read it as it is`,
    start,
  );
}

/** Applies {@link refuseWide} to each line, just as a reader of lines would. */
function refuseWideLines(bytes: Buffer): void {
  const find = (byte: number, from: number): number =>
    (bytes.indexOf(byte, from) + 1 || bytes.length + 1) - 1;
  let [lf, cr, zero] = [-1, -1, 0];
  for (let offset = 0, line = 1; zero < bytes.length && offset < bytes.length; line++) {
    if (lf < offset) lf = find(0x0a, offset);
    if (cr < offset) cr = find(0x0d, offset);
    const end = Math.min(lf, cr) + 1;
    if (zero < end) {
      const content = bytes.subarray(offset, end);
      if (mayBeWide(content, offset)) refuseWide(content, { offset, line });
      zero = find(0, end);
    }
    offset = lf === cr + 1 ? end + 1 : end;
  }
}

/** Decodes a whole input. A byte-order mark decides the encoding and is not part of the text. */
export function decodeText(bytes: Buffer, chosen: Charset | undefined): string {
  const mark = findMark(bytes);
  const declared = mark?.charset ?? chosen;
  if (declared === undefined && mayBeWide(bytes, 0)) refuseWideLines(bytes);
  const charset = declared ?? utf8;
  const body = mark ? bytes.subarray(mark.length) : bytes;
  const text = charset.decode(body);
  if (text !== undefined) return text;
  throw undecodable(body, charset, declared !== undefined, { offset: mark?.length ?? 0, line: 1 });
}
