/** The `InvalidEncoding` faults. Each names an encoding to try only where that could give the text. */
import { isUtf8 } from "node:buffer";
import { Fault } from "../../errors/fault.js";
import { knownFormat, looksBinary, readsAs } from "./binary.js";
import { lineAndColumnAfter, type Position } from "./position.js";
import { type Charset, findBom, utf16be, utf16le, utf8 } from "./unicode.js";
import { sampleLength } from "./unmarked-utf16.js";

/** How an input is being read. */
export interface Reading {
  readonly charset: Charset;
  /** What chose the charset. `"reader"` is one that takes no `encoding`, and reads UTF-8 alone. */
  readonly chosenBy: "mark" | "option" | "default" | "reader";
  /** Whether to refuse lines that look like UTF-16 or UTF-32. */
  readonly refusesWide: boolean;
}

const binaryAdvice = "the input looks like binary data, not text";
const mixedAdvice = "the input mixes encodings, as when one program appends to another's file";

function invalidEncoding(reason: string, advice: string, { offset, line }: Position): Fault {
  const where = `at byte ${offset}, line ${line}`;
  return new Fault("InvalidEncoding", "EILSEQ", `${reason} ${where}; ${advice}`, { offset, line });
}

function encodingAdvice(encoding: string, { chosenBy }: Reading): string {
  const to = chosenBy === "reader" ? " to lines or readLines" : "";
  return `pass { encoding: "${encoding.toLowerCase()}" }${to}`;
}

/** What the very start of an input shows it to be, if it is not text in this charset at all. */
function wrongFromStart(bytes: Buffer, { charset }: Reading, start: Position): string | undefined {
  if (start.offset > 0) return undefined;
  const marked = findBom(bytes)?.charset ?? charset;
  if (marked !== charset) return `the input is ${marked.name}, which lines and readLines can read`;
  const format = knownFormat(bytes);
  return format && `the input ${format}`;
}

/** How many characters beyond ASCII {@link isMostlyUtf8} looks at. */
const maxSampledCharacters = 10_000;

/** Whether UTF-8's longer characters, which seldom come by chance, are as many as the bad bytes. */
function isMostlyUtf8(bytes: Buffer, earlier: number): boolean {
  const lenient = bytes.toString();
  const nonAscii = /[\x80-\uffff]/g;
  let [good, bad] = [earlier, 0];
  for (let seen = 0; seen < maxSampledCharacters && nonAscii.test(lenient); seen++) {
    if (lenient[nonAscii.lastIndex - 1] === "\ufffd") bad++;
    else good++;
  }
  return good > 0 && good >= bad;
}

function adviceFor(
  bytes: Buffer,
  bad: number,
  reading: Reading,
  offset: number,
  earlier: number,
): string {
  const { charset, chosenBy } = reading;
  const damaged = "the input is damaged or cut short, or it mixes encodings";
  if (chosenBy === "mark" || (charset === utf8 && isMostlyUtf8(bytes, earlier))) return damaged;
  const inOther = "the input is damaged, cut short, or in another encoding";
  if (charset.width > 1) return inOther;
  if (charset !== utf8 && isUtf8(bytes))
    return "it is valid UTF-8, so leave out the encoding option";

  const from = Math.max(bad - sampleLength / 2, 0);
  const sample = bytes.subarray(from, from + sampleLength);
  if (looksBinary(sample)) {
    const wide = [utf16le, utf16be].find((form) => readsAs(form, sample, offset + from));
    return wide
      ? `the input is binary, unless it is ${wide.name}: then ${encodingAdvice(wide.name, reading)}`
      : binaryAdvice;
  }
  if (chosenBy === "option") return inOther;
  return `if the input is in a code page, name it: for Western European text, ${encodingAdvice("windows-1252", reading)}; otherwise it is damaged or cut short`;
}

/**
 * The fault for bytes that the charset refused. `earlier` is about how many characters beyond ASCII
 * were read without fault before them.
 */
export function undecodable(bytes: Buffer, reading: Reading, start: Position, earlier = 0): Fault {
  const { charset } = reading;
  const bad = charset.firstBad(bytes);
  const lines = lineAndColumnAfter(charset.decode(bytes.subarray(0, bad)) ?? "").line - 1;
  return invalidEncoding(
    `invalid ${charset.name}`,
    wrongFromStart(bytes, reading, start) ?? adviceFor(bytes, bad, reading, start.offset, earlier),
    { offset: start.offset + bad, line: start.line + lines },
  );
}

/** The fault for a line of what was taken for UTF-8, whose bytes have the pattern of `guess`. */
export function unmarkedWide(
  line: Buffer,
  guess: Charset,
  reading: Reading,
  start: Position,
): Fault {
  const known = wrongFromStart(line, reading, start);
  if (known !== undefined) return invalidEncoding("not UTF-8", known, start);
  const asItIs = `if its zero bytes belong there, as in a list that they separate, ${encodingAdvice("utf-8", reading)}`;
  if (!readsAs(guess, line.subarray(0, sampleLength), start.offset)) {
    return invalidEncoding("control bytes", `${binaryAdvice}; ${asItIs}`, start);
  }
  // A part that was appended may start at an odd offset, so its byte order is not known.
  if (reading.chosenBy === "mark" || findBom(line)) {
    return invalidEncoding(
      `UTF-${guess.width * 8} after UTF-8`,
      `${mixedAdvice}; ${asItIs}`,
      start,
    );
  }
  const unlessMixed = start.line > 1 ? "unless the input mixes encodings, " : "";
  return invalidEncoding(
    `looks like ${guess.name} without a byte-order mark`,
    `${unlessMixed}${encodingAdvice(guess.name, reading)}; ${asItIs}`,
    start,
  );
}

/** The fault for lines of UTF-8 at the end of UTF-16. */
export function narrowTail(start: Position): Fault {
  return invalidEncoding("UTF-8 after UTF-16", mixedAdvice, start);
}
