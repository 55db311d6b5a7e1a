/** Runs an operation on many items, and fails if any of them does. */
import type { ResultAsync } from "neverthrow";
import { Passed } from "../errors/fault.js";
import { callback, flag } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import type { Items } from "../operation/iterate.js";
import type { FailureOf, Outcome, ValueOf } from "../operation/outcome.js";
import { runEach } from "./run-each.js";

/** Options of {@link traverse}. */
export interface TraverseOptions<Collect extends boolean | undefined = boolean | undefined> {
  /** The most calls in flight at once. The default is 16; anything below 1 counts as 1. */
  readonly concurrency?: number | undefined;
  /** Go on after an error, and fail with all the errors, in the order of their items. */
  readonly collect?: Collect;
}

/** Calls `fn` on each item. Where `collect` is `any`, it may fail with one error or with all. */
export function traverse<T, Out extends Outcome>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options: TraverseOptions & { readonly collect: true & { readonly "~onlyAny": true } },
): ResultAsync<ValueOf<Out>[], FailureOf<Out> | FailureOf<Out>[]>;
/**
 * Calls `fn` on every item and fails with all the errors, in the order of their items. In all else
 * it is like the form without `collect`.
 */
export function traverse<T, Out extends Outcome>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options: TraverseOptions & { readonly collect: true },
): ResultAsync<ValueOf<Out>[], FailureOf<Out>[]>;
/**
 * Calls `fn` on each item, a few at a time, and gives the values in the order of the items. An item
 * is taken only when there is room for it. After an error no more are taken, the calls in flight
 * end, and the error of the earliest item is the result.
 */
export function traverse<T, Out extends Outcome, Collect extends boolean | undefined = undefined>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options?: TraverseOptions<Collect>,
): ResultAsync<ValueOf<Out>[], FailureOf<Out> | (Collect extends true ? FailureOf<Out>[] : never)>;
export function traverse<T>(
  items: Items<T>,
  fn: (item: T) => unknown,
  options?: TraverseOptions,
): unknown {
  return attempt(new Call("traverse"), options, async () => {
    callback("fn", fn);
    const collect = flag("collect", options?.collect);
    const { values, failures } = await runEach(items, fn, options?.concurrency, collect);
    if (failures.length === 0) return values;
    const errors = failures.map(({ error }) => error);
    throw new Passed(collect ? errors : errors[0]);
  });
}
