/** Cuts an input into tokens with a split function. */
import { callersCode, fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import type { Given } from "../../errors/matching/rule-types.js";
import { END, type Next, type Producer, WAIT } from "../../flow/cursor.js";
import { type ResultStream, streamOf } from "../../flow/result-stream.js";
import { promptAnswer } from "../../operation/answers.js";
import { callback, isBytes } from "../../operation/arguments.js";
import { isResult, unwrap } from "../../operation/outcome.js";
import type { Reader } from "../contracts.js";
import { type Fill, fillFrom, nameOf } from "../transfer.js";
import { lineLimit, tooLong, Window } from "../window.js";
import { LineTracker } from "./line-tracker.js";
import type { ScanOptions } from "./lines.js";
import type { Split, SplitStep } from "./split-contract.js";
import { splitsText, splitErrors } from "./splits.js";
import { TextGuard } from "./text-guard.js";

/** Room for a delimiter beside a token of the largest size. */
const delimiterRoom = 4;

class Scanner<T> implements Producer<T> {
  private readonly window = new Window();
  private seen = 0;
  private stopped = false;
  private readonly lines = new LineTracker(this.window);
  private readonly text: TextGuard | undefined;

  constructor(
    private readonly name: string | undefined,
    private readonly source: Fill,
    private readonly split: Split<T, unknown>,
    private readonly maxLineBytes: number,
  ) {
    this.text = splitsText(split) ? new TextGuard(name, this.window, this.lines) : undefined;
  }

  fill(): Promise<void> {
    return this.lines.fill(this.source);
  }

  next(): Next<T> {
    if (this.stopped) return END;
    // There is no telling where the next token starts after a failure, so any throw is the last.
    this.stopped = true;
    const item = this.find();
    this.stopped = false;
    return item;
  }

  private find(): Next<T> {
    const { window, maxLineBytes, text } = this;
    while (window.length > 0) {
      if (text?.dropBom()) {
        this.seen = 0;
        continue;
      }
      // The split function sees no more than the limit allows, however the input was chunked.
      const data = window.view(maxLineBytes + delimiterRoom);
      const isAll = data.length === window.length;
      const step = this.callSplit(data, window.ended && isAll);
      if (step === WAIT) return WAIT;
      const token = step?.token;
      const advance = step?.advance ?? 0;
      if (
        !Number.isInteger(advance) ||
        advance < 0 ||
        advance > data.length ||
        (advance === 0 && token !== undefined)
      ) {
        throw fault(
          "ERR_BAD_SPLIT",
          "the split function must advance, and no further than its data",
        );
      }
      if (advance === 0 && isAll) {
        this.seen = data.length;
        break;
      }
      if (advance === 0 || (advance > maxLineBytes && sizeOf(token, advance) > maxLineBytes)) {
        throw tooLong("the token on line", this.lines.start().line, maxLineBytes);
      }
      if (text && !text.admits(advance)) return WAIT;
      this.seen = 0;
      window.drop(advance);
      if (token === undefined) continue;
      // A token that is a part of `data` is copied, since the window will be overwritten.
      return isBytes(token) && token.buffer === data.buffer ? (Buffer.from(token) as T) : token;
    }
    return window.ended ? END : WAIT;
  }

  private callSplit(data: Buffer, atEnd: boolean): SplitStep<T> | null | undefined | typeof WAIT {
    const answer = callersCode(() => this.split(data, atEnd, this.seen));
    if (isResult(answer) && answer.isErr() && splitErrors.has(answer.error as object)) {
      // A caller's own split function may hand on the error of one of ours.
      return (this.text ?? new TextGuard(this.name, this.window, this.lines)).refuse(data);
    }
    // A Split gives a step or `null`, by itself or in a Result.
    return unwrap(promptAnswer("split", answer)) as SplitStep<T> | null;
  }
}

function sizeOf(token: unknown, advance: number): number {
  if (typeof token === "string") return Buffer.byteLength(token);
  if (isBytes(token)) return token.length;
  return token === undefined ? 0 : advance;
}

/**
 * Cuts an input into tokens with a split function, as Go's `bufio.Scanner` does. Any error ends the
 * scan. It reads in chunks, so it may take more from the reader than it gives; it never closes it.
 */
export function scan<T, E, F = never, S extends Signal = undefined>(
  reader: Reader<E>,
  split: Split<T, F>,
  options?: ScanOptions<S>,
): ResultStream<T, E | Given<F> | FsError<Row<"scan"> | IfSignal<S>>> {
  return streamOf("scan", nameOf(reader), options, (call) => {
    const source = fillFrom(reader, call.signal);
    return Promise.resolve(
      new Scanner(call.path, source, callback("split", split), lineLimit(options?.maxLineBytes)),
    );
  });
}
