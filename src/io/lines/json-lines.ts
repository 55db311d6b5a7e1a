/** Gives the checked records of JSON Lines in a reader. */
import { type JsonOptions, parseJson } from "../../decode/json/parse.js";
import { type Accepted, type Check, checkFor, type Schema } from "../../decode/schema/schema.js";
import type { KindfsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import { type Next, type Producer, WAIT } from "../../flow/cursor.js";
import { type ResultStream, streamOf } from "../../flow/result-stream.js";
import { flag } from "../../operation/arguments.js";
import type { Reader } from "../contracts.js";
import { type Fill, fillFrom, nameOf } from "../transfer.js";
import type { LineCutter } from "./line-cutter.js";
import { cutterFor, type LinesOptions } from "./lines.js";

/** The options of an operation that reads JSON Lines. */
export interface JsonLinesOptions<S extends Signal = Signal> extends LinesOptions<S>, JsonOptions {}

/** A line that holds white space alone; under `jsonc`, or a comment alone. */
const blank = /^\s*$/;
const blankOrComment = /^\s*(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/\s*)?$/s;

class Records<T> implements Producer<T> {
  /** The check of an asynchronous schema, which `fill` waits for. */
  private awaited: Promise<void> | undefined;
  /** What that check came to, for `next` to give or throw. */
  private verdict: PromiseSettledResult<Accepted<T>> | undefined;

  constructor(
    private readonly cutter: LineCutter,
    private readonly check: Check<T>,
    private readonly jsonc: boolean,
  ) {}

  fill(): Promise<void> {
    return this.awaited ?? this.cutter.fill();
  }

  next(): Next<T> {
    const { cutter, verdict } = this;
    if (verdict) {
      this.verdict = this.awaited = undefined;
      if (verdict.status === "rejected") throw verdict.reason;
      return verdict.value.value;
    }
    for (;;) {
      const text = cutter.next();
      if (typeof text === "symbol") return text;
      if ((this.jsonc ? blankOrComment : blank).test(text)) continue;
      const checked = this.check(parseJson(text, this.jsonc, cutter.line), cutter.line);
      if (!(checked instanceof Promise)) return checked.value;
      this.awaited = Promise.allSettled([checked]).then(([settled]) => {
        this.verdict = settled;
      });
      return WAIT;
    }
  }
}

/** Checks the arguments, and gives the function that reads records from a source. */
export function recordsFor<T>(
  schema: Schema<T>,
  options: JsonLinesOptions | undefined,
): (source: Fill) => Producer<T> {
  const check = checkFor(schema);
  const jsonc = flag("jsonc", options?.jsonc);
  const cut = cutterFor(options);
  return (source) => new Records(cut(source), check, jsonc);
}

/**
 * The records of JSON Lines, each checked by the schema. Blank lines are skipped. A bad record is
 * one `Err` with its `line`, and a loop may go on to the next. In all else it is like {@link lines}.
 */
export function jsonLines<T, E, S extends Signal = undefined>(
  reader: Reader<E>,
  schema: Schema<T>,
  options?: JsonLinesOptions<S>,
): ResultStream<T, E | KindfsError<Row<"jsonLines"> | IfSignal<S>>> {
  return streamOf("jsonLines", nameOf(reader), options, (call) =>
    Promise.resolve(recordsFor(schema, options)(fillFrom(reader, call.signal))),
  );
}
