/** A growing buffer of input, for readers that look ahead. */
import { LF } from "../decode/text/position.js";
import { type Fault, fault } from "../errors/fault.js";
import { limit } from "../operation/arguments.js";
import { chunkSize, type Fill } from "./transfer.js";

const defaultLineLimit = 64 * 2 ** 20;
/** A little under the length of the longest string that V8 can make. */
const maxLineLimit = 500 * 2 ** 20;

/** Checks a `maxLineBytes` option. */
export function lineLimit(maxLineBytes: unknown): number {
  return Math.min(limit("maxLineBytes", maxLineBytes, defaultLineLimit), maxLineLimit);
}

/** The fault for a line or token past `maxLineBytes`. */
export function tooLong(what: string, line: number, most: number): Fault {
  return fault(
    "EFBIG",
    `${what} ${line} is longer than the limit of ${most} bytes (maxLineBytes)`,
    { line },
  );
}

/** The bytes that have been read and not yet used. It grows to hold whatever is left unused. */
export class Window {
  private bytes = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  /** How many bytes of the input come before the window. */
  offset = 0;
  /** Whether the last fill met the end of the input. */
  ended = false;

  constructor(private readonly step = chunkSize) {}

  get length(): number {
    return this.end - this.start;
  }

  /** The first bytes of the window, not copied, and valid until the next fill. */
  view(most = Infinity): Buffer {
    return this.bytes.subarray(this.start, Math.min(this.end, this.start + most));
  }

  /** The first byte, of a window that has one. */
  first(): number {
    return this.bytes[this.start] ?? 0;
  }

  drop(count: number): void {
    this.start += count;
    this.offset += count;
  }

  /** Puts a byte back in front. */
  unshift(byte: number): void {
    if (this.start === 0) {
      this.bytes = Buffer.concat([Buffer.alloc(1), this.view()]);
      this.start = 1;
      this.end = this.bytes.length;
    }
    this.bytes[--this.start] = byte;
    this.offset--;
  }

  /** Adds the bytes of one read. */
  async fill(from: Fill): Promise<void> {
    const { length, step } = this;
    if (this.bytes.length - this.end < step) {
      // The size doubles, so that a long line is not copied at each read. A buffer that is over four
      // times that size is replaced, which gives back the memory that a long line took.
      const size = 2 * Math.max(length, step);
      const fits = this.bytes.length >= length + step && this.bytes.length <= 4 * size;
      const target = fits ? this.bytes : Buffer.allocUnsafeSlow(size);
      this.bytes.copy(target, 0, this.start, this.end);
      this.bytes = target;
      this.start = 0;
      this.end = length;
    }
    const count = await from(this.bytes.subarray(this.end, this.end + step));
    this.end += count;
    this.ended = count === 0;
  }
}

/** How many line feeds there are in some bytes. */
export function countLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++;
  return count;
}
