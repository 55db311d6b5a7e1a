/** The split functions that come with `scan`. They read UTF-8 and give strings. */
import { err, type Result } from "neverthrow";
import { undecodable } from "../../decode/text/encoding-faults.js";
import { utf8Only } from "../../decode/text/decode-text.js";
import { CR, LF } from "../../decode/text/position.js";
import { utf8 } from "../../decode/text/unicode.js";
import { buildError } from "../../errors/build.js";
import type { Fault } from "../../errors/fault.js";
import type { InvalidEncoding } from "../../errors/kinds.js";
import type { Split, SplitStep } from "./split-contract.js";

/** The errors that these functions have made, whose offsets count from the start of their own data. */
export const splitErrors = new WeakSet<object>();

/** The token that is the first `end` bytes. */
function decodeToken(
  data: Buffer,
  end: number,
  advance: number,
): SplitStep<string> | Result<never, InvalidEncoding> {
  const bytes = data.subarray(0, end);
  const token = utf8.decode(bytes);
  if (token !== undefined) return { advance, token };
  const error = encodingError(
    "split",
    undefined,
    undecodable(bytes, utf8Only, { offset: 0, line: 1 }),
  );
  splitErrors.add(error);
  return err(error);
}

/** The error for an `InvalidEncoding` fault. That kind is the split function's, and not in `scan`'s row. */
export function encodingError(op: string, path: string | undefined, fault: Fault): InvalidEncoding {
  const site = { op, path, row: () => ["InvalidEncoding"] as const };
  // The fault is of that kind, and the site admits it.
  return buildError(site, fault) as InvalidEncoding;
}

/** Lines as Go cuts them: each ends at LF, and loses one CR before that. For people's files, use `lines`. */
export const splitLines: Split<string, InvalidEncoding> = (data, atEnd, seen = 0) => {
  const lf = data.indexOf(LF, seen);
  if (lf < 0 && (!atEnd || data.length === 0)) return null;
  const end = lf < 0 ? data.length : lf;
  return decodeToken(data, data[end - 1] === CR ? end - 1 : end, lf < 0 ? end : end + 1);
};

/** How many bytes a UTF-8 character has, going by its first. */
function characterLength(lead: number): number {
  if (lead < 0xc0) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

/** The length of the white space character at an offset, or 0 if none is there. */
function spaceAt(data: Buffer, at: number): number {
  const byte = data[at] ?? 0;
  if (byte === 0x20 || (byte >= 0x09 && byte <= CR)) return 1;
  // Beyond ASCII, all white space starts with one of these bytes.
  if (byte !== 0xc2 && (byte < 0xe1 || byte > 0xe3)) return 0;
  const length = characterLength(byte);
  return /^\p{White_Space}$/u.test(data.toString("utf8", at, at + length)) ? length : 0;
}

/** Words: the runs of characters between Unicode white space. No word is empty. */
export const splitWords: Split<string, InvalidEncoding> = (data, atEnd, seen = 0) => {
  let start = 0;
  for (let length = spaceAt(data, 0); length > 0; length = spaceAt(data, start)) start += length;
  if (start > 0) return { advance: start };
  // The last two bytes that were seen may be the start of a space.
  for (let at = Math.max(seen - 2, 0); at < data.length; at++) {
    const length = spaceAt(data, at);
    if (length > 0) return decodeToken(data, at, at + length);
  }
  return atEnd && data.length > 0 ? decodeToken(data, data.length, data.length) : null;
};

/** Each Unicode code point by itself. */
export const splitChars: Split<string, InvalidEncoding> = (data, atEnd) => {
  const lead = data[0];
  if (lead === undefined) return null;
  const length = characterLength(lead);
  return length > data.length && !atEnd ? null : decodeToken(data, length, length);
};

/** Whether a split function is one of these, for which `scan` treats the input as text. */
export function splitsText(split: unknown): boolean {
  return split === splitLines || split === splitWords || split === splitChars;
}
