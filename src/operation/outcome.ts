/** Reads what a caller's callback gave: a `Result`, fp-ts's `Either`, or something that leads to one. */
import { type Err, err, type Ok, ok, type Result } from "neverthrow";
import { isThenable } from "../errors/classify.js";
import { awaitCallersCode, fault, Passed } from "../errors/fault.js";
import type { ResultLike, Thenable } from "../errors/matching/rule-types.js";

/** What a callback may return: a `Result`, a `ResultAsync` or a `Promise<Result>`. */
export type Outcome = ResultLike | Thenable<{ isErr(): boolean }>;

/** The value type of an {@link Outcome}. */
export type ValueOf<R> =
  R extends Ok<infer T, unknown> ? T : R extends Thenable<infer X> ? ValueOf<X> : never;

/** The error type of an {@link Outcome}; `never` for anything else. */
export type FailureOf<R> =
  R extends Err<unknown, infer E> ? E : R extends Thenable<infer X> ? FailureOf<X> : never;

/** fp-ts's `Either`, known by its shape so that fp-ts need not be installed. */
type Either =
  | { readonly _tag: "Left"; readonly left: unknown }
  | { readonly _tag: "Right"; readonly right: unknown };

/** Whether a value is a `Result`. It goes by shape, so that one from a bundled copy passes too. */
export function isResult(value: unknown): value is Result<unknown, unknown> {
  return typeof (value as { isErr?: unknown } | null | undefined)?.isErr === "function";
}

/** Whether a value is an `Either`. */
export function isEither(value: unknown): value is Either {
  if (typeof value !== "object" || value === null || !("_tag" in value)) return false;
  return value._tag === "Left" ? "left" in value : value._tag === "Right" && "right" in value;
}

/** The `Result` that a `Result` or an `Either` stands for. Any other value stands for none. */
export function resultIn(outcome: unknown): Result<unknown, unknown> | undefined {
  if (isResult(outcome)) return outcome;
  if (!isEither(outcome)) return undefined;
  return outcome._tag === "Right" ? ok(outcome.right) : err(outcome.left);
}

/** Starts a task, and gives its promise. Any other outcome has started already, and is given back. */
export function startIfTask(outcome: unknown): unknown {
  return typeof outcome === "function" ? outcome.call(undefined) : outcome;
}

/** The value of a success. A failure is thrown on its way out. What is neither is its own value. */
export function unwrap(outcome: unknown): unknown {
  const result = resultIn(outcome);
  if (result === undefined) return outcome;
  if (result.isErr()) throw new Passed(result.error);
  return result.value;
}

/**
 * Whether a value is a `Left`, or a function that may be a task. Inside an `Either` or a task, such a
 * value is a forgotten `flatMap`. Inside neverthrow's `Ok`, it is ordinary data.
 */
export function isLeftOrFunction(value: unknown): boolean {
  return typeof value === "function" || (isEither(value) && value._tag === "Left");
}

/** Checks the value of a success that decides a commit. It must hide no failure, and no unfinished work. */
export function refuseNestedOutcome(value: unknown): void {
  if (isThenable(value) || typeof value === "function" || resultIn(value)?.isErr()) {
    const reason = "the callback's Ok holds another result; join the two with andThen or flatMap";
    throw fault("EINVAL", reason);
  }
}

/** Runs the caller's code, waits for it, and unwraps what it gives. */
export async function valueFrom(run: () => unknown): Promise<unknown> {
  return unwrap(await awaitCallersCode(run));
}
