/** A stream's folds, as steps of a `pipe` that give a `TaskEither`. */
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import { ok, type Result, type ResultAsync } from "neverthrow";
import type { ErrorOf, Thenable } from "../errors/matching/rule-types.js";
import type { ResultStream } from "../flow/result-stream.js";
import { callback, withMethod } from "../operation/arguments.js";
import { attemptNow, Call } from "../operation/call.js";
import { type Outcome, resultIn, startIfTask } from "../operation/outcome.js";
import { toTaskEither } from "./convert.js";

/** An `Either` that names no `left`, since `E.right(1)` would adopt that type as its error. */
type Sided<T = unknown> = { readonly _tag: "Left" } | { readonly _tag: "Right"; readonly right: T };

/**
 * Accepts a callback unless its task's value is another outcome, which nothing would look at. The
 * compiler infers `Nested` from the branch that is never taken, and then reports the missing property.
 */
type RefuseNested<Nested> = [Nested] extends [never]
  ? unknown
  : [Nested] extends [unknown]
    ? { readonly "This task's value is another task or result. Use flatMap in place of map": never }
    : (value: never) => () => Thenable<{
        right: (() => Promise<{ _tag: Nested }>) | { left: Nested } | { andThen: Nested };
      }>;

type Stream = ResultStream<unknown, unknown>;
type Task = TaskEither<unknown, unknown>;

/** A fold as a task. It checks the stream and any callback, which a caller without types may get wrong. */
function foldTask(
  stream: Stream,
  callbacks: readonly unknown[],
  fold: () => ResultAsync<unknown, unknown>,
): Task {
  const check = (): void => {
    withMethod("the stream", stream, "mapErr");
    for (const fn of callbacks) callback("the callback", fn);
  };
  return toTaskEither(() => attemptNow(new Call("ResultStream"), check).asyncAndThen(fold));
}

/**
 * Runs the task that `fn` gives for each value of a stream, one after another. The first failure of
 * the stream or of a task is the result. `fn` may also give an `Either`, the result of a handle's
 * method, or nothing.
 */
export function forEach<
  T,
  Out extends (() => Promise<Sided>) | Sided | Outcome | void,
  Nested = never,
>(
  fn: ((value: T) => Out) & RefuseNested<Nested>,
): <E>(stream: ResultStream<T, E>) => TaskEither<E | ErrorOf<Out>, void>;
export function forEach(fn: (value: unknown) => unknown): (stream: Stream) => Task {
  return (stream) =>
    foldTask(stream, [fn], () => stream.forEach((value) => startIfTask(fn(value))));
}

/**
 * Folds a stream's values into one, by a step that gives a task, an `Either` or the result of a
 * handle's method. The first failure of the stream or of a step is the result.
 */
export function reduce<
  A,
  T,
  Out extends
    (() => Promise<Sided<NoInfer<A>>>) | Sided<NoInfer<A>> | ResultAsync<NoInfer<A>, unknown>,
>(
  initial: A,
  fn: (sum: A, value: T) => Out,
): <E>(stream: ResultStream<T, E>) => TaskEither<E | ErrorOf<Out>, A>;
export function reduce(
  initial: unknown,
  fn: (sum: unknown, value: unknown) => unknown,
): (stream: Stream) => Task {
  // The sum is in a box, so that the fold cannot take it for an outcome.
  const step = async (
    box: { sum: unknown },
    value: unknown,
  ): Promise<Result<typeof box, unknown>> => {
    const outcome = await startIfTask(fn(box.sum, value));
    return (resultIn(outcome) ?? ok(outcome)).map((sum) => ({ sum }));
  };
  return (stream) =>
    foldTask(stream, [fn], () => stream.reduce(step, { sum: initial }).map(({ sum }) => sum));
}

/** Gathers all of a stream's values, or fails with its first error. */
export function toArray<T, E>(stream: ResultStream<T, E>): TaskEither<E, T[]>;
export function toArray(stream: Stream): Task {
  return foldTask(stream, [], () => stream.toArray());
}
