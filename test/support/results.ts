import type { Result, ResultAsync } from "neverthrow";
import { formatError } from "kindfs";

type Outcome<T, E> = Result<T, E> | ResultAsync<T, E> | Promise<Result<T, E>>;

/** The value of an outcome that must be Ok. */
export async function value<T, E>(outcome: Outcome<T, E>): Promise<T> {
  const result = await outcome;
  if (result.isErr()) throw new Error(`expected Ok, got ${formatError(result.error)}`);
  return result.value;
}

/** The error of an outcome that must be Err. */
export async function failure(outcome: Outcome<unknown, unknown>): Promise<any> {
  const result = await outcome;
  if (result.isOk()) throw new Error("expected Err, got Ok");
  return result.error;
}

/** "ok", or the error's kind. */
export async function kindOf(outcome: Outcome<unknown, any>): Promise<string> {
  const result = await outcome;
  return result.isOk() ? "ok" : result.error.kind;
}

/** All that a `for await` sees: values as they are, and errors as `{ error }`. */
export async function everything(stream: AsyncIterable<Result<any, any>>) {
  const seen: any[] = [];
  for await (const item of stream) seen.push(item.isOk() ? item.value : { error: item.error });
  return seen;
}

/** A signal that has timed out already. */
export const timedOut = () => AbortSignal.abort(new DOMException("late", "TimeoutError"));

/** Settings that make a property test repeatable and quick. */
export const seeded = (numRuns = 200) => ({ seed: 20261218, numRuns });
