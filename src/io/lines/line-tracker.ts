/** Knows which line a window has reached, at no cost for each token that is taken from it. */
import { LF, type Position } from "../../decode/text/position.js";
import { sampleLength } from "../../decode/text/unmarked-utf16.js";
import type { Fill } from "../transfer.js";
import { countLineFeeds, type Window } from "../window.js";

/** Follows the lines of a window. It looks at the used bytes only when asked, and before a fill. */
export class LineTracker {
  /** The window as it was at the last look. */
  private unseen: Buffer = Buffer.alloc(0);
  private lineStart: Position = { offset: 0, line: 1 };
  /** The bytes of the current line that have been used, as far as they are part of its head. */
  private used: Buffer = Buffer.alloc(0);

  constructor(private readonly window: Window) {}

  /** Fills the window, which must not be filled in any other way. */
  async fill(source: Fill): Promise<void> {
    this.start();
    await this.window.fill(source);
    this.unseen = this.window.view();
  }

  /** Where the line starts that the window has reached. */
  start(): Position {
    const passed = this.unseen.subarray(0, this.unseen.length - this.window.length);
    this.unseen = this.window.view();
    const rest = passed.subarray(passed.lastIndexOf(LF) + 1);
    if (rest.length < passed.length) {
      const line = this.lineStart.line + countLineFeeds(passed);
      this.lineStart = { offset: this.window.offset - rest.length, line };
      this.used = Buffer.alloc(0);
    }
    const room = sampleLength - this.used.length;
    if (room > 0) this.used = Buffer.concat([this.used, rest.subarray(0, room)]);
    return this.lineStart;
  }

  /** Passes over bytes at the start of a line that are no part of it. */
  skip(count: number): void {
    const { offset, line } = this.start();
    this.window.drop(count);
    this.unseen = this.window.view();
    this.lineStart = { offset: offset + count, line };
  }

  /** The first KiB of the current line, with its end if it is shorter; `undefined` until that has come. */
  head(): Buffer | undefined {
    this.start();
    const ahead = this.window.view(sampleLength - this.used.length);
    const lf = ahead.indexOf(LF);
    const head = Buffer.concat([this.used, lf < 0 ? ahead : ahead.subarray(0, lf + 1)]);
    return lf >= 0 || head.length === sampleLength || this.window.ended ? head : undefined;
  }
}
