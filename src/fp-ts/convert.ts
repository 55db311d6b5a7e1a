/** Converts between neverthrow's types and fp-ts's. */
import type { Either } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import { err, ok, type Result, ResultAsync } from "neverthrow";
import { captureOrigin, runDeferred } from "../operation/trace/origin.js";
import { markCodeStart } from "../operation/trace/own-code.js";

function codeStart(look: () => void): void {
  look();
}

/** For tracing: this entry point's functions start here, and end where lifetimes.ts calls this. */
export const markCodeEnd = markCodeStart(codeStart);

/** A `Result` as an `Either`. */
export function toEither<T, E>(result: Result<T, E>): Either<E, T> {
  return result.isOk()
    ? { _tag: "Right", right: result.value }
    : { _tag: "Left", left: result.error };
}

/** An `Either` as a `Result`. */
export function fromEither<T, E>(either: Either<E, T>): Result<T, E> {
  return either._tag === "Right" ? ok(either.right) : err(either.left);
}

/**
 * A `ResultAsync` as a `TaskEither`. A `ResultAsync` has started already, so give a function that
 * makes one to get a task that is lazy and runs again each time.
 */
export function toTaskEither<T, E>(
  result: ResultAsync<T, E> | (() => ResultAsync<T, E>),
): TaskEither<E, T> {
  if (typeof result !== "function") return async () => toEither(await result);
  const origin = captureOrigin();
  return async () => toEither(await runDeferred(origin, result));
}

/** Runs a `TaskEither` now, as a `ResultAsync`. */
export function fromTaskEither<T, E>(task: TaskEither<E, T>): ResultAsync<T, E> {
  return new ResultAsync(task().then(fromEither));
}

/** The lazy form of an operation. The compiler carries its type parameters over. */
export function lazy<Args extends unknown[], T, E>(
  operation: (...args: Args) => ResultAsync<T, E>,
): (...args: Args) => TaskEither<E, T> {
  return (...args) => toTaskEither(() => operation(...args));
}
