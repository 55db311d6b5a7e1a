/** Runs a pass over a stream to its end or its first error, and closes it. */
import { err, ok, type Result } from "neverthrow";
import { field, isThenable } from "../errors/classify.js";
import { suppress } from "../errors/details.js";
import { isResult, resultIn } from "../operation/outcome.js";
import { type Cursor, END, type Next, WAIT } from "./cursor.js";

type Item = Result<unknown, unknown>;

/** Finds the outcome in what a step gave, if that is not the next sum. */
type ReadOutcome = (given: unknown) => Item | undefined;

/**
 * A sum that starts as a `Result` is carried along, and not unwrapped. So is an `Either`, where the
 * sum starts as one, as another tagged value, as a word such as "none", or as nothing.
 */
function outcomeReaderFor(initial: unknown): ReadOutcome {
  if (isResult(initial)) return () => undefined;
  const isWord = typeof initial === "string" && initial !== "";
  const mayBeEither = isWord || initial === undefined || initial === null || field(initial, "_tag");
  return mayBeEither ? (given) => (isResult(given) ? given : undefined) : resultIn;
}

/** One fold. Unless it `accumulates`, what its step gives is only checked for a failure. */
export class Fold {
  private readonly outcomeIn: ReadOutcome;
  private awaited: PromiseLike<unknown> | undefined = undefined;

  constructor(
    private readonly cursor: Cursor<unknown, unknown>,
    private readonly step: (sum: unknown, value: unknown) => unknown,
    private sum: unknown,
    private readonly accumulates: boolean,
  ) {
    this.outcomeIn = accumulates ? outcomeReaderFor(sum) : resultIn;
  }

  async run(): Promise<Item> {
    const { cursor } = this;
    let stop: Next<Item>;
    try {
      stop = this.takeReady();
      while (stop === WAIT) {
        const { awaited } = this;
        this.awaited = undefined;
        if (!awaited) await cursor.fill();
        const failure = awaited && this.add(await awaited);
        stop = failure ?? this.takeReady();
      }
    } catch (thrown) {
      void (await cursor.close());
      throw thrown;
    }
    const outcome = stop === END ? ok(this.sum) : stop;
    const failure = await cursor.close();
    if (!failure?.isErr()) return outcome;
    return outcome.isErr() ? err(suppress(outcome.error, failure.error)) : failure;
  }

  /** Takes items until it must wait or stop. V8 runs this loop faster outside an async function. */
  private takeReady(): Next<Item> {
    const { cursor, step } = this;
    for (;;) {
      const item = cursor.next();
      if (typeof item === "symbol" || !item.isOk()) return item;
      const out = step(this.sum, item.value);
      if (typeof out === "object" && isThenable(out)) {
        this.awaited = out;
        return WAIT;
      }
      const failure = this.add(out);
      if (failure) return failure;
    }
  }

  /** Takes in what the step gave, or gives its `Err`. */
  private add(out: unknown): Item | undefined {
    const outcome = typeof out === "object" ? this.outcomeIn(out) : undefined;
    if (outcome?.isErr()) return outcome;
    if (this.accumulates) this.sum = outcome?.isOk() ? outcome.value : out;
    return undefined;
  }
}
