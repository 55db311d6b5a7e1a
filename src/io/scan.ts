import type { Result } from "neverthrow";
import { callersCode, fault, Passed } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { Given } from "../errors/rule-types.js";
import { callback, isBytes } from "../flow/arguments.js";
import { END, type Next, type Producer, WAIT } from "../flow/cursor.js";
import { isResult, unwrap } from "../flow/outcome.js";
import { type ResultStream, streamOf } from "../flow/result-stream.js";
import type { Reader } from "./contracts.js";
import type { ScanOptions } from "./lines.js";
import { notUtf8, splitsText, unplaced } from "./splits.js";
import { type Fill, fillFrom, nameOf } from "./transfer.js";
import { countLineFeeds, lineLimit, tooLong, Window } from "./window.js";

/** What a split function found at the start of its data. */
export interface SplitStep<T> {
  /** How many bytes it has used. */
  readonly advance: number;
  /** The token, if those bytes hold one. */
  readonly token?: T | undefined;
}

/**
 * Finds the first token in `data`, or gives `null` to ask for more input; at the end of the input,
 * `null` ends the scan. An `Err` ends it too. `data` is never empty, and is valid only during the
 * call, though a token that is a part of it is copied. Its first `seen` bytes are those for which the
 * last call gave `null`, so a search can start near there.
 */
export type Split<T, E = never> = (
  data: Buffer,
  atEnd: boolean,
  seen: number,
) => SplitStep<T> | null | Result<SplitStep<T> | null, E>;

/** Room for a delimiter beside a token of the largest size. */
const slack = 4;

class Scanner<T> implements Producer<T> {
  private readonly window = new Window();
  private seen = 0;
  private stopped = false;
  /** The bytes used since the last fill, and the line on which they start. */
  private chunk: Buffer = Buffer.alloc(0);
  private chunkLine = 1;

  constructor(
    private readonly name: string | undefined,
    private readonly source: Fill,
    private readonly split: Split<T, unknown>,
    private readonly most: number,
  ) {}

  async fill(): Promise<void> {
    this.chunkLine = this.line();
    await this.window.fill(this.source);
    this.chunk = this.window.view();
  }

  next(): Next<T> {
    if (this.stopped) return END;
    // There is no telling where the next token starts after a failure, so any throw is the last.
    this.stopped = true;
    const item = this.find();
    this.stopped = false;
    return item;
  }

  private line(): number {
    return (
      this.chunkLine +
      countLineFeeds(this.chunk.subarray(0, this.chunk.length - this.window.length))
    );
  }

  private find(): Next<T> {
    const { window, most } = this;
    if (window.offset === 0 && splitsText(this.split) && window.view(3).toString() === "\ufeff") {
      window.drop(3);
      this.seen = 0;
    }
    while (window.length > 0) {
      // The split function sees no more than the limit allows, however the input was chunked.
      const data = window.view(most + slack);
      const isAll = data.length === window.length;
      const step = this.ask(data, window.ended && isAll);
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
      if (advance === 0 || (advance > most && sizeOf(token, advance) > most)) {
        throw tooLong("the token on line", this.line(), most);
      }
      this.seen = 0;
      window.drop(advance);
      if (token === undefined) continue;
      // Sound: a copy of a part of `data` is a Buffer, as that part is.
      return isBytes(token) && token.buffer === data.buffer ? (Buffer.from(token) as T) : token;
    }
    return window.ended ? END : WAIT;
  }

  private ask(data: Buffer, atEnd: boolean): SplitStep<T> | null | undefined {
    const answer = callersCode(() => this.split(data, atEnd, this.seen));
    if (!isResult(answer)) return answer;
    if (answer.isErr() && unplaced.has(answer.error as object)) {
      const start = { offset: this.window.offset, line: this.line() };
      throw new Passed(notUtf8("scan", this.name, data, start));
    }
    // Sound: this is what the Result of a Split holds.
    return unwrap(answer) as SplitStep<T> | null;
  }
}

function sizeOf(token: unknown, advance: number): number {
  if (typeof token === "string") return Buffer.byteLength(token);
  return isBytes(token) ? token.length : token === undefined ? 0 : advance;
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
