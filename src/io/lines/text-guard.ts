/** Gives `scan` the checks that readers of lines make, for the split functions that read text. */
import { undecodable, unmarkedWide } from "../../decode/text/encoding-faults.js";
import { utf8Only } from "../../decode/text/decode-text.js";
import { utf8 } from "../../decode/text/unicode.js";
import { guessWide, mayBeWide } from "../../decode/text/unmarked-utf16.js";
import { type Fault, Passed } from "../../errors/fault.js";
import { WAIT } from "../../flow/cursor.js";
import type { Window } from "../window.js";
import type { LineTracker } from "./line-tracker.js";
import { encodingError } from "./splits.js";

const utf8Bom = /* @__PURE__ */ Buffer.from("\ufeff");

/**
 * Judges a doubtful token by the line that it is on, since a word or a character is too little to go
 * by. Only such a token waits for more of its line.
 */
export class TextGuard {
  /** The last line that was found not to be wide. */
  private checkedLine = 0;
  /** The input is known to have no zero byte from the window up to this offset. */
  private zeroAt = 0;

  constructor(
    private readonly name: string | undefined,
    private readonly window: Window,
    private readonly lines: LineTracker,
  ) {}

  /** Drops a byte-order mark at the start of a line, and says whether there was one. */
  dropBom(): boolean {
    const { window, lines } = this;
    if (window.first() !== utf8Bom[0] || !window.view(utf8Bom.length).equals(utf8Bom)) return false;
    if (lines.start().offset !== window.offset) return false;
    lines.skip(utf8Bom.length);
    return true;
  }

  /** Whether the window's first `count` bytes may be given yet. It throws if their line is wide. */
  admits(count: number): boolean {
    const { window } = this;
    const { offset } = window;
    // `mayBeWide` looks for zero bytes, and in the input's first two bytes for control bytes too.
    if (offset >= 2 && offset + count <= this.zeroAt) return true;
    const zero = window.view().indexOf(0);
    this.zeroAt = offset + (zero < 0 ? window.length : zero);
    const doubtful = mayBeWide(window.view(count), offset < 2 ? 0 : offset);
    return (
      !doubtful ||
      this.lines.start().line === this.checkedLine ||
      this.checkLineHead() !== undefined
    );
  }

  /** Throws for `data`, the start of the window, whose first token is not UTF-8; or asks for more. */
  refuse(data: Buffer): typeof WAIT {
    const head = this.checkLineHead();
    if (head === undefined) return WAIT;
    const start = this.lines.start();
    const { offset } = this.window;
    const bad = utf8.firstBad(data);
    // Far into a long line, only the bytes up to the bad one are sure to have come.
    const badInLine = offset + bad - start.offset;
    const isInHead = badInLine < head.length && utf8.firstBad(head) === badInLine;
    if (isInHead) throw this.passed(undecodable(head, utf8Only, start));
    throw this.passed(
      undecodable(data.subarray(0, bad + 1), utf8Only, { offset, line: start.line }),
    );
  }

  /** The head of the current line, once it has come. It throws if the line is wide. */
  private checkLineHead(): Buffer | undefined {
    const head = this.lines.head();
    if (head === undefined) return undefined;
    const start = this.lines.start();
    const guess = mayBeWide(head, start.offset) && guessWide(head, start.offset, start.line);
    if (guess) throw this.passed(unmarkedWide(head, guess, utf8Only, start));
    this.checkedLine = start.line;
    return head;
  }

  private passed(fault: Fault): Passed {
    return new Passed(encodingError("scan", this.name, fault));
  }
}
