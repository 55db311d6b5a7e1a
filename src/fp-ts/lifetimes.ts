/** The functions that take callbacks, which here give a `TaskEither` too. */
import type { Either, Right } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { Err, Result, ResultAsync } from "neverthrow";
import type { FsError, Tagged } from "../errors/kinds.js";
import type { Flag, IfSignal, Signal } from "../errors/rows.js";
import type { ErrorOf, Given } from "../errors/matching/rule-types.js";
import { partition as eagerPartition } from "../flow/partition.js";
import type { ReleaseError, Resource } from "../flow/resource.js";
import { retry as eagerRetry, type RetryOptions } from "../flow/retry.js";
import { bracket as eagerBracket, runScope } from "../flow/scope.js";
import { traverse as eagerTraverse, type TraverseOptions } from "../flow/traverse.js";
import type { Items } from "../operation/iterate.js";
import { type FailureOf, type Outcome, startIfTask, type ValueOf } from "../operation/outcome.js";
import { fromTaskEither, markCodeEnd, toTaskEither } from "./convert.js";

type Task = TaskEither<unknown, unknown>;

/** Opens a resource, runs `body` with it, and releases it however that ends, as `kindfs`'s `bracket` does. */
export function bracket<R extends Resource, E, T, F>(
  resource: TaskEither<E, R>,
  body: (resource: R) => TaskEither<F, T> | ResultAsync<T, F>,
): TaskEither<E | F | ReleaseError<R>, T>;
export function bracket(
  resource: TaskEither<unknown, Resource>,
  body: (resource: Resource) => unknown,
): Task {
  // Sound: the eager form takes a promise of an Either as it takes one of a Result.
  const use = (held: Resource): Outcome => startIfTask(body(held)) as Outcome;
  return toTaskEither(() => eagerBracket(fromTaskEither(resource), use));
}

/** An `Either` that names no `left`, since `E.right(1)` would adopt that type as its error. */
type Sided = { readonly _tag: "Left" | "Right" };

/** The value of an `Either` or a `TaskEither`. */
type RightOf<Out> =
  Out extends Right<infer T> ? T : Out extends TaskEither<unknown, infer T> ? T : never;

/**
 * Accepts any generator. From the branch that is never taken, the compiler infers `Tag` if the generator
 * plainly returns an `Either` or a task. So a caller that is generic in `Out` has no further types.
 */
type NoticeTag<Tag> = [Tag] extends [unknown]
  ? unknown
  : AsyncGenerator<unknown, { _tag: Tag } | (() => Promise<{ _tag: Tag }>)>;

/** Hands the scope a resource, or the task that opens one. Use it with `yield*`. */
type Own = <R extends Resource, E = never>(
  resource: TaskEither<E, R> | Result<R, E> | ResultAsync<R, E> | Promise<Result<R, E>> | R,
) => AsyncGenerator<Err<never, Given<E> | ReleaseError<R>>, R>;

/** Runs a task and gives its value, or ends the scope with its error. Use it with `yield*`. */
type Step = <T = never, E = never>(
  task: TaskEither<E, T> | Either<E, T>,
) => AsyncGenerator<Err<never, Given<E>>, T>;

/**
 * Runs a generator whose resources are released however it ends, as `kindfs`'s `scoped` does.
 * `yield* own(task)` opens a resource, `yield* step(task)` gives the value of any other task, and a
 * task that the generator returns is run before the resources are released. A handle's methods need
 * no `step`: write `yield* file.stat()`.
 */
export function scoped<
  Yielded extends Err<never, unknown>,
  Out extends Outcome | (() => Promise<Sided>) | Sided | void,
  Tag = never,
>(
  body: (own: Own, step: Step) => AsyncGenerator<Yielded, Out> & NoticeTag<Tag>,
): TaskEither<
  FailureOf<Yielded> | FailureOf<Out> | ([Tag] extends [never] ? never : ErrorOf<Out>),
  ValueOf<Out> | (Out & undefined) | ([Tag] extends [never] ? never : RightOf<Out>)
>;
// The rest parameter keeps its `length` at 0, as in every release.
export function scoped(...[body]: unknown[]): Task {
  return toTaskEither(() => runScope(body, startIfTask));
}

/** Runs a task for each item. Where `collect` is `any`, it may fail with one error or with all. */
export function traverse<Item, E, T>(
  items: Iterable<Item> | AsyncIterable<Item>,
  fn: (item: Item) => TaskEither<E, T>,
  options: TraverseOptions & { readonly collect: true & { readonly "~onlyAny": true } },
): TaskEither<E | E[], T[]>;
/** Runs a task for every item, and fails with all the errors. */
export function traverse<Item, E, T>(
  items: Iterable<Item> | AsyncIterable<Item>,
  fn: (item: Item) => TaskEither<E, T>,
  options: TraverseOptions & { readonly collect: true },
): TaskEither<E[], T[]>;
/** Runs a task for each item, a few at a time and in order, as `kindfs`'s `traverse` does. */
export function traverse<Item, E, T, Collect extends Flag = undefined>(
  items: Iterable<Item> | AsyncIterable<Item>,
  fn: (item: Item) => TaskEither<E, T>,
  options?: TraverseOptions<Collect>,
): TaskEither<E | (Collect extends true ? E[] : never), T[]>;
export function traverse(
  items: Items<unknown>,
  fn: (item: unknown) => Task,
  options?: TraverseOptions,
): Task {
  return toTaskEither(() => eagerTraverse(items, (item) => fromTaskEither(fn(item)), options));
}

/**
 * Runs a task for every item, a few at a time, and returns the values and the failures, as `kindfs`'s
 * `partition` does.
 */
export function partition<Item, E, T>(
  items: Iterable<Item> | AsyncIterable<Item>,
  fn: (item: Item) => TaskEither<E, T>,
  options?: Pick<TraverseOptions, "concurrency">,
): TaskEither<never, { values: T[]; failures: { item: Item; error: E }[] }> {
  return toTaskEither(() => eagerPartition(items, (item) => fromTaskEither(fn(item)), options));
}

/** Runs a task again while it fails with one of `kinds`, as `kindfs`'s `retry` does. */
export function retry<E, T, S extends Signal = undefined>(
  task: TaskEither<E, T>,
  options: RetryOptions<Extract<Given<E>, Tagged>["kind"], S>,
): TaskEither<E | FsError<IfSignal<S>>, T>;
export function retry(task: TaskEither<Tagged, unknown>, options: RetryOptions): Task {
  return toTaskEither(() => eagerRetry(() => fromTaskEither(task), options));
}

markCodeEnd((look) => void look());
