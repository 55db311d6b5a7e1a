/** UTF-16 and UTF-32 without a byte-order mark can be valid UTF-8. This module notices them. */

import { isUtf8 } from "node:buffer";
import { CR, LF } from "./position.js";
import { type Charset, utf16be, utf16le, utf32be, utf32le } from "./unicode.js";

/** How much of a line decides whether it is wide. */
export const sampleLength = 1024;

/** The share of the bytes at `first`, `first + step`, ... that pass the test. */
function fractionPassing(
  bytes: Buffer,
  first: number,
  step: number,
  test: (byte: number) => boolean,
): number {
  let passed = 0;
  for (let at = first; at < bytes.length; at += step) if (test(bytes[at] ?? 0)) passed++;
  // A line cut at its line feed lacks the rest of that code unit.
  const last = bytes.at(-1);
  const isCut = last === LF || last === CR;
  const units = isCut ? Math.floor(bytes.length / step) : Math.ceil(bytes.length / step);
  return passed / Math.max(units, 1);
}

const isZero = (byte: number): boolean => byte === 0;
const isNonZero = (byte: number): boolean => byte !== 0;
/** Greek, Cyrillic, Hebrew and Arabic letters lie from U+03xx to U+06xx. */
const greekPage = 0x03;
const arabicPage = 0x06;
/** Whether a byte is the upper byte of a Latin letter, or of a letter in one of those scripts. */
const isUpperByte = (byte: number): boolean =>
  byte === 0 || (byte >= greekPage && byte <= arabicPage);

/** Whether a whole input is a command and its short arguments, each ended by a NUL, as /proc has them. */
function isCommandLine(bytes: Buffer): boolean {
  const text = bytes.toString("latin1");
  return /^[a-z./_-]{4}[ -~\0]*\0$/.test(text) && !/(?:\0[a-z]){3}\0/i.test(text);
}

/**
 * The wide encoding that one line seems to be in, if any. `line` includes its line end, `offset` is
 * where it starts in the input, and `number` counts from 1. A NUL here and there is just a NUL.
 */
export function guessWide(line: Buffer, offset: number, number: number): Charset | undefined {
  const sample = line.subarray(0, sampleLength);
  if (offset === 0 && isCommandLine(sample)) return undefined;
  const column = (index: number, step: number): number => (index + step - (offset % step)) % step;
  const mostly = (index: number, step: number, test: (byte: number) => boolean): boolean =>
    fractionPassing(sample, column(index, step), step, test) > 0.5;

  if (mostly(0, 4, isNonZero) && mostly(2, 4, isZero) && mostly(3, 4, isZero)) return utf32le;
  if (mostly(3, 4, isNonZero) && mostly(1, 4, isZero) && mostly(0, 4, isZero)) return utf32be;
  if (sample.length > 1) {
    if (mostly(1, 2, isUpperByte) && mostly(0, 2, isNonZero)) return utf16le;
    if (mostly(0, 2, isUpperByte) && mostly(1, 2, isNonZero)) return utf16be;
  }
  // In other scripts, the first line end gives it away: 00 0A, or 0A 00, at an even offset. A line
  // with spaces or accents before its NUL is more likely a field that was padded.
  if (
    number === 1 &&
    line.length % 2 === 0 &&
    /^[^ \x80-\xff]*\0[\r\n]$/.test(line.toString("latin1"))
  )
    return utf16be;
  if (number === 2 && offset % 2 === 1 && line[0] === 0) return utf16le;
  return undefined;
}

/** Whether bytes that start at `offset` of the input are worth a look by {@link guessWide}. */
export function mayBeWide(bytes: Buffer, offset: number): boolean {
  // A Greek or Cyrillic word has no zero byte, but its first letter has a control byte.
  return (
    bytes.includes(0) ||
    (offset === 0 && Math.min(bytes[0] ?? 0xff, bytes[1] ?? 0xff) <= arabicPage)
  );
}

/**
 * Whether the last line of UTF-16LE is really lines of UTF-8 that another program appended. Read in
 * pairs they would be Chinese characters with one Gurmukhi letter at the end.
 */
export function isNarrowTail(tail: Buffer): boolean {
  const ended = tail.length >= 4 && tail.at(-1) === LF && (tail.at(-3) ?? 0) >= 0x20;
  return ended && !tail.includes(0) && isUtf8(tail);
}
