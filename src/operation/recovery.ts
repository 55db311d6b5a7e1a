/** What steps do about a failure: put up with it, or clean up after it. */
import { codeOf } from "../errors/classify.js";
import { withSuppressed } from "../errors/details.js";
import { byRunner, awaitPromise, runWaiting, type Steps } from "./steps.js";

/** The ways in which a file system says that it lacks a feature. */
export const unsupportedCodes = ["ENOTSUP", "EOPNOTSUPP", "ENOSYS"] as const;

/**
 * The ways in which a volume refuses to set a mode, an owner or a time. A share says that permission is
 * lacking, since its files all belong to one user (https://github.com/libuv/libuv/issues/2596).
 */
export const refusalCodes = [
  "EPERM",
  "EACCES",
  "EINVAL",
  "ENOTSUP",
  "EOPNOTSUPP",
  "ENOSYS",
] as const;

/** Whether a failure has one of the codes. */
export function hasCode(thrown: unknown, ...codes: readonly string[]): boolean {
  return codes.includes(codeOf(thrown));
}

/** Gives `undefined` for a failure with one of the codes. */
export function* tolerate<T>(steps: Steps<T>, ...codes: readonly string[]): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch (thrown) {
    if (hasCode(thrown, ...codes)) return undefined;
    throw thrown;
  }
}

/** Runs `other` after a failure with the code. */
export function* orElse<T>(steps: Steps<T>, code: string, other: () => Steps<T>): Steps<T> {
  try {
    return yield* steps;
  } catch (thrown) {
    if (!hasCode(thrown, code)) throw thrown;
  }
  return yield* other();
}

/** Whether steps succeed. A failure with one of the codes is `false`, and any other is thrown on. */
export function* succeeds(steps: Steps<unknown>, ...codes: readonly string[]): Steps<boolean> {
  try {
    yield* steps;
    return true;
  } catch (thrown) {
    if (hasCode(thrown, ...codes)) return false;
    throw thrown;
  }
}

/** Gives `undefined` for any failure. */
export function* ignoreFailure<T>(steps: Steps<T>): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch {
    return undefined;
  }
}

/** Throws what `change` makes of a failure. */
export function* mapFailure<T>(steps: Steps<T>, change: (thrown: unknown) => unknown): Steps<T> {
  try {
    return yield* steps;
  } catch (thrown) {
    throw change(thrown);
  }
}

/** Cleans up after a failure, and throws that failure with any second one in it. */
export function* failAfter(thrown: unknown, cleanUp: Steps<unknown>): Steps<never> {
  yield* mapFailure(cleanUp, (next) => withSuppressed(thrown, next));
  throw thrown;
}

/** Runs steps, and `cleanUp` only if they fail. */
export function* onFailure<T>(steps: Steps<T>, cleanUp: () => Steps<unknown>): Steps<T> {
  try {
    return yield* steps;
  } catch (thrown) {
    return yield* failAfter(thrown, cleanUp());
  }
}

/** Runs steps, then `cleanUp` however they end. If only the clean-up fails, that is the failure. */
export function* andFinally<T>(steps: Steps<T>, cleanUp: () => Steps<unknown>): Steps<T> {
  const value = yield* onFailure(steps, cleanUp);
  yield* cleanUp();
  return value;
}

function* inTurn<A, B>(first: Steps<A>, second: Steps<B>): Steps<[A, B]> {
  return [yield* onFailure(first, () => second), yield* second];
}

/** Runs both however either ends, as {@link andFinally} does. The waiting runner overlaps them. */
export function runBoth<A, B>(first: Steps<A>, second: Steps<B>): Steps<[A, B]> {
  return byRunner(
    () => inTurn(first, second),
    () => {
      const [one, two] = [runWaiting(first), runWaiting(second)];
      two.catch(() => undefined); // It is awaited below, but may fail before then.
      return runWaiting(
        inTurn(
          awaitPromise("steps", () => one),
          awaitPromise("steps", () => two),
        ),
      );
    },
  );
}
