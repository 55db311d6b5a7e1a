/** Runs an operation on many items, and keeps both the values and the failures. */
import type { ResultAsync } from "neverthrow";
import { callback } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import type { Items } from "../operation/iterate.js";
import type { FailureOf, Outcome, ValueOf } from "../operation/outcome.js";
import { runEach } from "./run-each.js";
import type { TraverseOptions } from "./traverse.js";

/**
 * Calls `fn` on every item, a few at a time, as `traverse` does, but goes on after an error. It returns
 * the values of the calls that succeeded, and the item and error of each that failed, both in the
 * order of the items. The result is `Ok` even if every call failed, so look at `failures`.
 */
export function partition<T, Out extends Outcome>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options?: Pick<TraverseOptions, "concurrency">,
): ResultAsync<{ values: ValueOf<Out>[]; failures: { item: T; error: FailureOf<Out> }[] }, never>;
export function partition<T>(
  items: Items<T>,
  fn: (item: T) => unknown,
  options?: TraverseOptions,
): unknown {
  // A new name in `Op` would break programs that list them all, so this borrows the row of `traverse`.
  const call = Object.assign(new Call("traverse"), { op: "partition" });
  return attempt(call, options, async () => {
    callback("fn", fn);
    const { values, failures } = await runEach(items, fn, options?.concurrency, true);
    const failed = new Set(failures.map(({ index }) => index));
    return {
      values: values.filter((_, index) => !failed.has(index)),
      failures: failures.map(({ item, error }) => ({ item, error })),
    };
  });
}
