import { Fault } from "../errors/fault.js";
import { type Charset, findMark, utf8 } from "./charset.js";
import { guessWide } from "./unmarked.js";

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

/** The line around an offset, with its line end, and where it starts. */
function lineAround(bytes: Buffer, at: number): [Buffer, Position] {
  const before = bytes.subarray(0, at);
  const offset = Math.max(before.lastIndexOf(0x0a), before.lastIndexOf(0x0d)) + 1;
  const ends = [bytes.indexOf(0x0a, at), bytes.indexOf(0x0d, at)].filter((end) => end >= 0);
  const { line } = endOf(bytes.toString("latin1", 0, offset));
  return [bytes.subarray(offset, Math.min(bytes.length - 1, ...ends) + 1), { offset, line }];
}

/** Whether the first two bytes could be a letter of unmarked UTF-16 that has no zero byte. */
export function startsOddly(bytes: Buffer): boolean {
  return (bytes[0] ?? 0xff) <= 6 || (bytes[1] ?? 0xff) <= 6;
}

/** Decodes a whole input. A byte-order mark decides the encoding and is not part of the text. */
export function decodeText(bytes: Buffer, chosen: Charset | undefined): string {
  const mark = findMark(bytes);
  const declared = mark?.charset ?? chosen;
  if (declared === undefined) {
    const suspect = startsOddly(bytes) ? 0 : bytes.indexOf(0);
    if (suspect >= 0) refuseWide(...lineAround(bytes, suspect));
  }
  const charset = declared ?? utf8;
  const body = mark ? bytes.subarray(mark.length) : bytes;
  const text = charset.decode(body);
  if (text !== undefined) return text;
  throw undecodable(body, charset, declared !== undefined, { offset: mark?.length ?? 0, line: 1 });
}
