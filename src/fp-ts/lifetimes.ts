/** The functions that take callbacks, which here give a `TaskEither` too. */
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { FsError, Tagged } from "../errors/kinds.js";
import type { Flag, IfSignal, Signal } from "../errors/rows.js";
import type { Given } from "../errors/rule-types.js";
import type { ReleaseError, Resource } from "../flow/resource.js";
import { retry as eagerRetry, type RetryOptions } from "../flow/retry.js";
import { bracket as eagerBracket } from "../flow/scope.js";
import { traverse as eagerTraverse, type TraverseOptions } from "../flow/traverse.js";
import type { Items } from "../operation/iterate.js";
import { fromTaskEither, markCodeEnd, toTaskEither } from "./convert.js";

type Task = TaskEither<unknown, unknown>;

/** Opens a resource, runs `body` with it, and releases it however that ends, as `kindfs`'s `bracket` does. */
export function bracket<R extends Resource, E, T, F>(
  resource: TaskEither<E, R>,
  body: (resource: R) => TaskEither<F, T>,
): TaskEither<E | F | ReleaseError<R>, T>;
export function bracket(
  resource: TaskEither<unknown, Resource>,
  body: (resource: Resource) => Task,
): Task {
  return toTaskEither(() =>
    eagerBracket(fromTaskEither(resource), (held) => fromTaskEither(body(held))),
  );
}

/** Runs a task for each item. Where `collect` is `any`, it may fail with one error or with all. */
export function traverse<Item, E, T>(
  items: Items<Item>,
  fn: (item: Item) => TaskEither<E, T>,
  options: TraverseOptions & { readonly collect: true & { readonly "~onlyAny": true } },
): TaskEither<E | E[], T[]>;
/** Runs a task for every item, and fails with all the errors. */
export function traverse<Item, E, T>(
  items: Items<Item>,
  fn: (item: Item) => TaskEither<E, T>,
  options: TraverseOptions & { readonly collect: true },
): TaskEither<E[], T[]>;
/** Runs a task for each item, a few at a time and in order, as `kindfs`'s `traverse` does. */
export function traverse<Item, E, T, Collect extends Flag = undefined>(
  items: Items<Item>,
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

/** Runs a task again while it fails with one of `kinds`, as `kindfs`'s `retry` does. */
export function retry<E, T, S extends Signal = undefined>(
  task: TaskEither<E, T>,
  options: RetryOptions<Extract<Given<E>, Tagged>["kind"], S>,
): TaskEither<E | FsError<IfSignal<S>>, T>;
export function retry(task: TaskEither<Tagged, unknown>, options: RetryOptions): Task {
  return toTaskEither(() => eagerRetry(() => fromTaskEither(task), options));
}

markCodeEnd((look) => void look());
