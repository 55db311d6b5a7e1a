/** Reads what a caller's callback gave: a Result, or a promise of one. */
import type { Err, Ok, Result } from "neverthrow";
import { awaitCallersCode, fault, Passed } from "../errors/fault.js";
import type { Anything, Thenable } from "../errors/rule-types.js";

/** A `Result`, in a form that keeps the literal in `return err({ kind: "Own" })` from widening. */
export interface ResultLike {
  isErr(): boolean;
  readonly error?: Anything;
}

/** What a callback may return: a `Result`, a `ResultAsync` or a `Promise<Result>`. */
export type Outcome = ResultLike | Thenable<{ isErr(): boolean }>;

/** The value type of an {@link Outcome}. */
export type ValueOf<R> =
  R extends Ok<infer T, unknown> ? T : R extends Thenable<infer X> ? ValueOf<X> : never;

/** The error type of an {@link Outcome}; `never` for anything else. */
export type FailureOf<R> =
  R extends Err<unknown, infer E> ? E : R extends Thenable<infer X> ? FailureOf<X> : never;

/** Whether a value is a `Result`. It goes by shape, so that one from a bundled copy passes too. */
export function isResult(value: unknown): value is Result<unknown, unknown> {
  return typeof (value as { isErr?: unknown } | null | undefined)?.isErr === "function";
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

/** The value in an `Ok`. An `Err` is thrown on its way out; what is no `Result` is its own value. */
export function unwrap(outcome: unknown): unknown {
  if (!isResult(outcome)) return outcome;
  if (outcome.isErr()) throw new Passed(outcome.error);
  return outcome.value;
}

/** As `unwrap`, where the outcome decides a commit. An `Ok` must not hide a failure, or work that may yet fail. */
export function unwrapToCommit(outcome: unknown): unknown {
  const value = unwrap(outcome);
  if (isThenable(value) || (isResult(value) && value.isErr()))
    throw fault("EINVAL", "the callback's Ok holds another result; join the two with andThen");
  return value;
}

/** Runs the caller's code, waits for it, and unwraps what it gives. */
export async function valueFrom(run: () => unknown): Promise<unknown> {
  return unwrap(await awaitCallersCode(run));
}
