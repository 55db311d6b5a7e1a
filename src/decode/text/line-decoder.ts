/** Decodes the lines of one input in turn, for every reader of lines. */
import { knownFormat } from "./binary.js";
import { narrowTail, type Reading, undecodable, unmarkedWide } from "./encoding-faults.js";
import type { Position } from "./position.js";
import { type Charset, findBom, utf16le, stripBoms } from "./unicode.js";
import { guessWide, isNarrowTail, mayBeWide } from "./unmarked-utf16.js";

/** Decodes lines, and remembers what the earlier ones showed about the input. */
export class LineDecoder {
  /** Set once a line has shown that the rest is not text in this charset either. */
  restIsUnreadable = false;
  /** The wide encoding that an earlier line was found to be in. */
  private wide: Charset | undefined;
  /** How many more bytes than code units the good lines had: for UTF-8, the proof that it is that. */
  private extraBytes = 0;

  constructor(readonly reading: Reading) {}

  /** The text of many whole lines, or `undefined` if any of them needs a look of its own. */
  block(bytes: Buffer, offset: number): string | undefined {
    const { charset, refusesWide } = this.reading;
    if (refusesWide && mayBeWide(bytes, offset)) return undefined;
    const text = charset.decode(bytes);
    if (text === undefined || text.includes("\ufeff")) return undefined;
    this.extraBytes += bytes.length - text.length;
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
        this.restIsUnreadable = true;
        throw unmarkedWide(withEnd, this.wide, reading, start);
      }
    }
    const body = withEnd.subarray(0, length);
    const text = reading.charset.decode(body);
    if (text === undefined) {
      if (start.offset === 0) this.restIsUnreadable = Boolean(knownFormat(body) ?? findBom(body));
      throw undecodable(body, reading, start, this.extraBytes);
    }
    const isLast = length === withEnd.length;
    if (isLast && reading.charset === utf16le && isNarrowTail(body)) throw narrowTail(start);
    this.extraBytes += length - text.length;
    const line = stripBoms(text);
    return isLast && line === "" ? undefined : line;
  }
}
