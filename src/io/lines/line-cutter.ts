/** Cuts a stream of bytes into lines of text. */
import { LineDecoder } from "../../decode/text/line-decoder.js";
import { CR, indexOrEnd, LF } from "../../decode/text/position.js";
import { readingOf } from "../../decode/text/decode-text.js";
import {
  type Charset,
  findBom,
  maxBomBytes,
  mayBecomeBom,
  unitAt,
} from "../../decode/text/unicode.js";
import { END, type Next, type Producer, WAIT } from "../../flow/cursor.js";
import type { Fill } from "../transfer.js";
import { tooLong, Window } from "../window.js";

/** The offset of the first line end at or after `from`, or -1. */
function firstLineEnd(bytes: Buffer, from: number, charset: Charset): number {
  if (charset.width === 1) {
    const lf = bytes.indexOf(LF, from);
    const cr = (lf < 0 ? bytes : bytes.subarray(0, lf)).indexOf(CR, from);
    return cr < 0 ? lf : cr;
  }
  for (let at = from; at + charset.width <= bytes.length; at += charset.width) {
    const unit = unitAt(bytes, at, charset);
    if (unit === LF || unit === CR) return at;
  }
  return -1;
}

/** The offset of the last line end in bytes that have one. */
function lastLineEnd(bytes: Buffer, charset: Charset): number {
  for (let at = bytes.length - (bytes.length % charset.width); ;) {
    at -= charset.width;
    const unit = unitAt(bytes, at, charset);
    if (unit === LF || unit === CR) return at;
  }
}

/**
 * Cuts bytes into lines of text. Line ends are found among the bytes, so no character is ever split
 * between two decodings. All the whole lines at hand are decoded as one block and cut by `indexOf`;
 * a block that has something wrong in it is gone through again a line at a time.
 */
export class LineCutter implements Producer<string> {
  /** The number of the line last given or refused. */
  line = 0;
  private readonly window = new Window();
  private decoder: LineDecoder | undefined;

  private block = "";
  private at = 0;
  /** Where the next LF and CR are in the block; its length where there is none. */
  private lf = -1;
  private cr = -1;

  /** How much of the window is known to hold no line end. */
  private searched = 0;
  /** Up to this offset of the input, lines are decoded one by one. */
  private singlyUntil = 0;
  private afterCr = false;
  /** Whether the rest of a line that is too long is still to be thrown away. */
  private discarding = false;

  constructor(
    private readonly source: Fill,
    private readonly chosen: Charset | undefined,
    private readonly maxLineBytes: number,
  ) {}

  fill(): Promise<void> {
    return this.window.fill(this.source);
  }

  next(): Next<string> {
    const { block, at } = this;
    if (at >= block.length) return this.fromBytes();
    if (this.lf < at) this.lf = indexOrEnd(block.indexOf("\n", at), block.length);
    if (this.cr < at) this.cr = indexOrEnd(block.indexOf("\r", at), block.length);
    const end = Math.min(this.lf, this.cr);
    this.at = this.lf === this.cr + 1 ? end + 2 : end + 1;
    this.line++;
    return block.slice(at, end);
  }

  private fromBytes(): Next<string> {
    const { window } = this;
    this.decoder ??= this.detect();
    const { decoder } = this;
    if (decoder === undefined) return WAIT;
    if (decoder.restIsUnreadable) return END;
    const { charset } = decoder.reading;
    const { width } = charset;

    if (this.afterCr && window.length >= width) {
      if (unitAt(window.view(), 0, charset) === LF) window.drop(width);
      this.afterCr = false;
    }
    const bytes = window.view();
    const first = firstLineEnd(bytes, this.searched, charset);
    const whole = bytes.length - (bytes.length % width);
    const available = window.ended ? bytes.length : whole;
    const length = first >= 0 ? first : available;
    const take = (end: number): Buffer => {
      this.afterCr = first >= 0 && unitAt(bytes, end - width, charset) === CR;
      this.searched = 0;
      window.drop(end);
      return bytes.subarray(0, end);
    };

    if (this.discarding || length > this.maxLineBytes) {
      const reported = this.discarding;
      this.discarding = first < 0;
      take(first < 0 ? length : first + width);
      if (!reported) throw tooLong("line", ++this.line, this.maxLineBytes);
      if (first >= 0) return this.fromBytes();
      return window.ended ? END : WAIT;
    }
    if (first < 0) {
      this.searched = whole;
      if (!window.ended) return WAIT;
      if (length === 0) return END;
    } else if (window.offset >= this.singlyUntil) {
      // The block as a whole is within the limit, so each of its lines is too.
      const end = lastLineEnd(window.view(this.maxLineBytes + width), charset) + width;
      if (this.loadBlock(bytes.subarray(0, end), decoder)) {
        take(end);
        return this.next();
      }
      this.singlyUntil = window.offset + end;
    }
    const start = { offset: window.offset, line: ++this.line };
    const withEnd = take(first < 0 ? length : first + width);
    return decoder.line(withEnd, length, start) ?? END;
  }

  /** The decoder for the input, once enough has come to tell whether it has a byte-order mark. */
  private detect(): LineDecoder | undefined {
    const start = this.window.view(maxBomBytes);
    if (mayBecomeBom(start) && !this.window.ended) return undefined;
    const mark = findBom(start);
    this.window.drop(mark?.length ?? 0);
    return new LineDecoder(readingOf(mark?.charset, this.chosen));
  }

  private loadBlock(bytes: Buffer, decoder: LineDecoder): boolean {
    const text = decoder.block(bytes, this.window.offset);
    if (text === undefined) return false;
    this.block = text;
    this.at = 0;
    this.lf = this.cr = -1;
    return true;
  }
}
