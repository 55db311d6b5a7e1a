/** Scopes, which release their resources however they end. */
import { type Err, ok, type Result, type ResultAsync } from "neverthrow";
import { classify, field, isInstance, isThenable, textField } from "../errors/classify.js";
import { afterCleanup, withSuppressed } from "../errors/details.js";
import { awaitCallersCode, callersCode, CallerThrow, Passed } from "../errors/fault.js";
import type { Given } from "../errors/matching/rule-types.js";
import { callback, withMethod } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import {
  type FailureOf,
  type Outcome,
  resultIn,
  unwrap,
  valueFrom,
  type ValueOf,
} from "../operation/outcome.js";
import {
  releaseInFailedScope,
  type ReleaseError,
  releaseResource,
  type Resource,
} from "./resource.js";

/** A resource, or the outcome of opening one. */
type Acquired<R, E> = Result<R, E> | ResultAsync<R, E> | Promise<Result<R, E>> | R;

/** Hands a resource to the scope, which will release it. Use it with `yield*`. */
export type Own = <R extends Resource, E = never>(
  resource: Acquired<R, E>,
) => AsyncGenerator<Err<never, Given<E> | ReleaseError<R>>, R>;

/** What a scope failed with, as its caller will see it. */
function reasonIn(thrown: unknown): unknown {
  if (isInstance(thrown, Passed)) return thrown.error;
  return isInstance(thrown, CallerThrow) ? thrown.thrown : classify(thrown).reason;
}

/** Runs `work`, then releases the resources from last to first, telling each of any failure so far. */
async function runThenRelease<T>(
  resources: Promise<unknown>[],
  work: () => Promise<T>,
): Promise<T> {
  const failures: unknown[] = [];
  const note = (thrown: unknown): void => void failures.push(thrown);
  const value = await work().catch(note);
  while (resources.length > 0) {
    const held = await resources.pop();
    await valueFrom(() =>
      failures.length > 0
        ? releaseInFailedScope(held, reasonIn(failures[0]))
        : releaseResource(held),
    ).catch(note);
  }
  if (failures.length > 0) throw failures.reduce(withSuppressed);
  // Nothing has failed, so this is the value that `work` gave.
  return value as T;
}

/**
 * Opens a resource, runs `body` with it, and releases it after `Ok`, `Err` or a throw. A failed
 * release is the result; after an `Err` it goes into that error's `suppressed`. A throw from `body`
 * propagates once the resource is released.
 */
export function bracket<R extends Resource, Out extends Outcome, E = never>(
  resource: Acquired<R, E>,
  body: (resource: R) => Out,
): ResultAsync<ValueOf<Out>, Given<E> | FailureOf<Out> | ReleaseError<R>>;
export function bracket(resource: unknown, body: (resource: unknown) => unknown): unknown {
  return attempt(new Call("bracket"), undefined, async () => {
    const held = isThenable(resource) ? await valueFrom(() => resource) : unwrap(resource);
    withMethod("the resource", held, "close");
    return runThenRelease([Promise.resolve(held)], async () => {
      callback("body", body);
      return valueFrom(() => body(held));
    });
  });
}

type Body = AsyncGenerator<unknown, unknown>;

/** Ends a generator that stopped at an `Err`, so that its `finally` blocks run. */
async function unwind(body: Body): Promise<void> {
  const step = await awaitCallersCode(() => body.return(ok()));
  if (!step.done) unwrap(await handleYield(body, step.value));
}

/** Ends the generator if it has yielded an `Err`, and otherwise runs it on. */
async function handleYield(body: Body, yielded: unknown): Promise<unknown> {
  try {
    unwrap(yielded);
  } catch (failure) {
    throw await afterCleanup(failure, () => unwind(body));
  }
  // Only `yield*` is meant to be used. A bare `yield` of an `Ok` stops nothing.
  return runGenerator(body);
}

/** Before 8.1, neverthrow's results are not iterable, and V8's own message gives no hint of that. */
function explainOldNeverthrow(thrown: unknown): never {
  const isIterable = Symbol.iterator in ok(undefined);
  if (isIterable || !/is not (async )?iterable/.test(textField(thrown, "message") ?? ""))
    throw thrown;
  throw new TypeError(
    "scoped: `yield* result` needs neverthrow 8.1 or later. Upgrade, or write `yield* result.safeUnwrap()`",
    { cause: thrown },
  );
}

/** Runs a generator to its end, and gives what it returns. */
async function runGenerator(body: Body): Promise<unknown> {
  const step = await awaitCallersCode(() =>
    Promise.resolve(body.next()).catch(explainOldNeverthrow),
  );
  return step.done ? step.value : handleYield(body, step.value);
}

/**
 * Runs a generator in which `yield*` unwraps a `Result` or ends the whole with its `Err`, and
 * `yield* own(...)` takes a resource. Resources are released in reverse order, as by {@link bracket}.
 * Unlike neverthrow's `safeTry`, it runs the generator's `finally` blocks after an `Err`. A
 * generator that ends with no `return` gives `Ok` of nothing. With neverthrow 7 or 8.0, write
 * `yield* result.safeUnwrap()`.
 */
export function scoped<Yielded extends Err<never, unknown>, Out extends Outcome | void>(
  body: (own: Own) => AsyncGenerator<Yielded, Out>,
): ResultAsync<ValueOf<Out> | (Out & undefined), FailureOf<Yielded> | FailureOf<Out>>;
export function scoped(body: unknown): unknown {
  return runScope(body);
}

/** For `yield*`: gives the value of an outcome, or stops the generator at its failure. */
async function* unwrapOrYield(pending: unknown): Body {
  const outcome = await pending;
  const result = resultIn(outcome);
  if (result?.isErr()) yield result;
  return valueIn(outcome);
}

function valueIn(outcome: unknown): unknown {
  const result = resultIn(outcome);
  return result ? result.unwrapOr(undefined) : outcome;
}

/**
 * A scope in any form. The fp-ts form passes `startTask`, which runs each task that the body hands
 * over. Only that form passes `step` to the body, since another body may have an optional parameter.
 */
export function runScope(
  body: unknown,
  startTask?: (outcome: unknown) => unknown,
): ResultAsync<unknown, unknown> {
  const start = startTask ?? ((outcome: unknown): unknown => outcome);
  const resources: Promise<unknown>[] = [];
  const own = (resource: unknown): Body => {
    // A resource may itself be a function.
    const acquired = Promise.resolve(field(resource, "close") ? resource : start(resource));
    // The scope holds it from now on, even if the generator is never resumed to receive it.
    resources.push(acquired.then(valueIn, () => undefined));
    return unwrapOrYield(acquired);
  };
  const step = (outcome: unknown): Body => unwrapOrYield(start(outcome));
  return attempt(new Call("scoped"), undefined, () =>
    runThenRelease(resources, async () => {
      // What `body` gives is checked for a `next` method before it is used as a generator.
      const begin = callback("body", body) as (...tools: unknown[]) => Body;
      const generator = callersCode(() => (startTask ? begin(own, step) : begin(own)));
      const returned = await runGenerator(withMethod("what body returns", generator, "next"));
      return valueFrom(() => start(returned));
    }),
  );
}
