/** Decodes the lines of one input in turn, for every reader of lines. */
import { knownFormat } from "./binary.js";
import { narrowTail, type Reading, undecodable, unmarkedWide } from "./encoding-faults.js";
import type { Position } from "./position.js";
import { type Charset, findMark, utf16le, withoutMarks } from "./unicode.js";
import { guessWide, isNarrowTail, mayBeWide } from "./unmarked-utf16.js";

/** Decodes lines, and remembers what the earlier ones showed about the input. */
export class LineDecoder {
  /** Set once a line has shown that the rest is not text in this charset either. */
  hopeless = false;
  /** The wide encoding that an earlier line was found to be in. */
  private wide: Charset | undefined;
  /** How many more bytes than code units the good lines had: for UTF-8, the proof that it is that. */
  private surplus = 0;

  constructor(readonly reading: Reading) {}

  /** The text of many whole lines, or `undefined` if any of them needs a look of its own. */
  block(bytes: Buffer, offset: number): string | undefined {
    const { charset, refusesWide } = this.reading;
    if (refusesWide && mayBeWide(bytes, offset)) return undefined;
    const text = charset.decode(bytes);
    if (text === undefined || text.includes("\ufeff")) return undefined;
    this.surplus += bytes.length - text.length;
    return text;
  }

  /**
   * The text of a line, which is the first `length` bytes of `withEnd`. Files that were joined each
   * bring their mark, so that is dropped. A mark with nothing after it is no line: `undefined`.
   */
  line(withEnd: Buffer, length: number, start: Position): string | undefined {
    const { reading } = this;
    if (reading.refusesWide && mayBeWide(withEnd, start.offset)) {
      this.wide = guessWide(withEnd, start.offset, start.line) ?? this.wide;
      if (this.wide) {
        this.hopeless = true;
        throw unmarkedWide(withEnd, this.wide, reading, start);
      }
    }
    const body = withEnd.subarray(0, length);
    const text = reading.charset.decode(body);
    if (text === undefined) {
      if (start.offset === 0) this.hopeless = Boolean(knownFormat(body) ?? findMark(body));
      throw undecodable(body, reading, start, this.surplus);
    }
    const isLast = length === withEnd.length;
    if (isLast && reading.charset === utf16le && isNarrowTail(body)) throw narrowTail(start);
    this.surplus += length - text.length;
    const line = withoutMarks(text);
    return isLast && line === "" ? undefined : line;
  }
}
