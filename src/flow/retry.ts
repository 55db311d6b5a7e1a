/** Tries an operation again while it fails with kinds that may pass. */
import type { ResultAsync } from "neverthrow";
import { field } from "../errors/classify.js";
import { withDetails } from "../errors/details.js";
import { awaitCallersCode, callersCode } from "../errors/fault.js";
import type { FsError, Tagged } from "../errors/kinds.js";
import type { IfSignal, Signal } from "../errors/rows.js";
import { promptAnswer } from "../operation/answers.js";
import { badArgument, callback } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import {
  type FailureOf,
  type Outcome,
  resultIn,
  unwrap,
  type ValueOf,
} from "../operation/outcome.js";
import { sleep } from "../operation/signal.js";

/** Where the doubling of the wait stops, unless the first wait is longer still. */
const maxBackoffMs = 30_000;

/** The kinds that an outcome can fail with; any, while the compiler has yet to infer the outcome. */
export type KindsOf<Out> = Outcome extends Out ? string : Extract<FailureOf<Out>, Tagged>["kind"];

/** Options of {@link retry}. */
export interface RetryOptions<K extends string = string, S extends Signal = Signal> {
  /** The kinds that are worth another attempt. One that cannot occur is a compile error. */
  readonly kinds: readonly K[];
  /** The most attempts, the first included. The default is 3; there is always one. */
  readonly attempts?: number | undefined;
  /**
   * Milliseconds to wait after the first failure, doubled after each further one up to 30 seconds;
   * or a function from the number of failures so far to the wait. The default is 50.
   */
  readonly backoff?: number | ((failures: number) => number) | undefined;
  /** Ends the waiting. The error's `cause` is then the last failure. */
  readonly signal?: S;
}

/**
 * Calls `fn`, with the attempt's number from 1, until it succeeds, fails with a kind that is not in
 * `kinds`, or runs out of attempts. The result is that of the last attempt.
 */
export function retry<Out extends Outcome, S extends Signal = undefined>(
  fn: (attempt: number) => Out,
  options: RetryOptions<KindsOf<Out>, S>,
): ResultAsync<ValueOf<Out>, FailureOf<Out> | FsError<IfSignal<S>>>;
export function retry(fn: (attempt: number) => unknown, options: RetryOptions): unknown {
  return attempt(new Call("retry"), options, async ({ signal }) => {
    callback("fn", fn);
    const kinds = field(options, "kinds");
    if (!Array.isArray(kinds)) throw badArgument("kinds", "an array", kinds);
    const { attempts = 3, backoff = 50 } = options;

    for (let count = 1; ; count++) {
      const outcome = await awaitCallersCode(() => fn(count));
      const result = resultIn(outcome);
      if (!result?.isErr() || !(count < attempts) || !kinds.includes(field(result.error, "kind")))
        return unwrap(outcome);
      const wait =
        typeof backoff === "function"
          ? callersCode(() => backoff(count))
          : Math.min(backoff * 2 ** (count - 1), Math.max(backoff, maxBackoffMs));
      await sleep(promptAnswer("backoff", wait) > 0 ? wait : 0, signal).catch((thrown: unknown) => {
        throw withDetails(thrown, { cause: result.error });
      });
    }
  });
}
