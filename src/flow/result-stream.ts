/** A stream of Results, with its transformations and folds. */
import { type Err, err, type Result, ResultAsync } from "neverthrow";
import type { Op } from "../errors/rows.js";
import type { Anything, ErrorOf, ResultLike, Thenable } from "../errors/matching/rule-types.js";
import { verdict } from "../operation/answers.js";
import { callback } from "../operation/arguments.js";
import { attemptNow, Call, type RowError } from "../operation/call.js";
import type { Form } from "../operation/forms.js";
import { captureOrigin } from "../operation/trace/origin.js";
import type { FailureOf, Outcome } from "../operation/outcome.js";
import { type Cursor, END, type Next, type Producer, ProducerCursor } from "./cursor.js";
import { Fold } from "./fold.js";
import { StreamIterator } from "./stream-iterator.js";

/**
 * Many values, each of which may be an error. It opens nothing until it is pulled, and closes what
 * it opened on any exit. A fold stops at the first error; `for await` may go on past a bad record or
 * entry. Each fold or loop starts afresh: a path is opened again. A stream over a reader reads
 * ahead, so a second pass over it would miss what the first had read and not given.
 */
export interface ResultStream<T, E> extends AsyncIterable<Result<T, E>> {
  /** Changes each value. */
  map<U>(fn: (value: T) => U): ResultStream<U, E>;
  /** Keeps the values that pass a type guard, and all the errors. */
  filter<U extends T>(test: (value: T) => value is U): ResultStream<U, E>;
  /** Keeps the values that pass a test, and all the errors. */
  filter(test: (value: T) => boolean): ResultStream<T, E>;
  /** Changes each error. */
  mapErr<F>(fn: (error: E) => F): ResultStream<T, F>;
  /** Ends after `count` values, without pulling another. Errors are not counted. */
  take(count: number): ResultStream<T, E>;
  /** Calls `fn` on each value in turn, waiting for any promise. An `Err` or a `Left` from `fn` ends the fold. */
  forEach<Out extends Outcome | Anything | void, Left = never, Task = never>(
    fn: ((value: T) => Out) & NoticeLeft<Left> & RefuseTask<Task>,
  ): ResultAsync<void, E | FailureOf<Out> | IfNoticed<Left, ErrorOf<Out>>>;
  /** Folds the values into one, by a step that can fail. */
  reduce<A, Out extends Carrying<A> | Thenable<Carrying<A>>>(
    fn: (sum: A, value: T) => Out,
    initial: A,
  ): ResultAsync<A, E | FailureOf<Out>>;
  /** Folds the values into one, by a step that gives a `Result` on only some of its branches. */
  reduce<A, Out extends A | Carrying<A> | Thenable<A | Carrying<A>>>(
    fn: (sum: A, value: T) => Out,
    initial: A & NoInfer<IfUnwrapped<A, Out>>,
  ): ResultAsync<A, E | StepFailure<A, Out>>;
  /** Folds the values into one. */
  reduce<A>(fn: (sum: A, value: T) => A | Promise<A>, initial: A): ResultAsync<A, E>;
  /** Gathers all the values. */
  toArray(): ResultAsync<T[], E>;
}

// A test of `Out` itself could not be decided where `Out` is the caller's own type parameter. So the
// compiler is given a branch that is never taken, from which it infers `Left` or `Task` only if the
// callback plainly gives one.

/** Accepts any callback. */
type NoticeLeft<Left> = [Left] extends [unknown] ? unknown : Giving<{ readonly left: Left }>;

/** Accepts any callback that gives no `TaskEither`. The missing property's name is the message. */
type RefuseTask<Task> = [Extract<Task, "Left" | "Right">] extends [never]
  ? unknown
  : [Task] extends [unknown]
    ? { readonly "This task would never run. Use forEach from kindfs/fp-ts": never }
    : Giving<() => Promise<{ readonly _tag: Task }>>;

type Giving<T> = (value: never) => T | Thenable<T>;
type IfNoticed<Left, E> = [Left] extends [never] ? never : E;

/** What an operation with many values gives: a stream, or in `kindfs/sync` an iterable. */
export type GivesMany<F extends Form, T, E> = F extends "sync"
  ? Iterable<Result<T, E>>
  : ResultStream<T, E>;

/** A `Result` whose value, if it has one, is an `A`. */
export type Carrying<A> = ResultLike & ({ readonly value: A } | { readonly error: Anything });

/** The errors of a step that gives `Out`. An `Either` is not unwrapped if it or a string may be the sum. */
type StepFailure<A, Out> = [Extract<A, string | { readonly _tag: "Left" }>] extends [never]
  ? FailureOf<Out> | LeftOf<Awaited<Out>>
  : FailureOf<Out>;

type LeftOf<Out> = Out extends { readonly _tag: "Left"; readonly left: infer E } ? E : never;

/** Accepts a fold only if its step can fail. A sum that is itself a `Result` is not unwrapped. */
export type IfUnwrapped<A, Out> = [StepFailure<A, Out>] extends [never]
  ? never
  : [A] extends [ResultLike]
    ? never
    : unknown;

type Item = Result<unknown, unknown>;
type AnyCursor = Cursor<unknown, unknown>;

/** The error for a callback that is no function, which only a caller without types can pass. */
function checkCallback(fn: unknown): Err<never, unknown> | undefined {
  const checked = attemptNow(new Call("ResultStream"), () => callback("the callback", fn));
  return checked.isErr() ? err(checked.error) : undefined;
}

/** The error for an answer to `filter` that would pass for true, whatever it holds. */
function checkAnswer(answer: unknown): Item | undefined {
  try {
    verdict("filter", answer);
    return undefined;
  } catch (thrown) {
    return new Call("ResultStream").failure(thrown);
  }
}

/** A string this long is about as large as its chunk, so a copy would free nothing. */
const maxCopiedLength = 65_536;

/**
 * A line is a slice that keeps its whole chunk alive, so a few kept from each chunk would keep the
 * whole file (https://github.com/nodejs/node/issues/25846). Joining and cutting again makes V8 copy it.
 */
function copyIfSlice(value: unknown): unknown {
  return typeof value === "string" && value.length < maxCopiedLength ? ` ${value}`.slice(1) : value;
}

/** The implementation of {@link ResultStream}, which carries the types that this leaves out. */
class Stream {
  constructor(private readonly start: () => AnyCursor) {}

  [Symbol.asyncIterator](): AsyncIterator<Item> {
    return new StreamIterator(this.start());
  }

  map(fn: (value: unknown) => unknown): Stream {
    return this.through(fn, (item) => item.map(fn));
  }

  mapErr(fn: (error: unknown) => unknown): Stream {
    return this.through(fn, (item) => item.mapErr(fn));
  }

  filter(test: (value: unknown) => boolean): Stream {
    return this.through(test, (item) => {
      if (item.isErr()) return item;
      const answer = test(item.value);
      const refused = typeof answer === "object" ? checkAnswer(answer) : undefined;
      return refused ?? (answer ? item.map(copyIfSlice) : undefined);
    });
  }

  take(count: number): Stream {
    return new Stream(() => {
      const inner = this.start();
      let left = typeof count === "number" ? count : 0;
      const next = (): Next<Item> => {
        const item = left >= 1 ? inner.next() : END;
        if (typeof item !== "symbol" && item.isOk()) left--;
        return item;
      };
      return { next, fill: () => inner.fill(), close: () => inner.close() };
    });
  }

  forEach(fn: (value: unknown) => unknown): ResultAsync<unknown, unknown> {
    return this.fold(fn, (_, value) => fn(value), undefined, false);
  }

  reduce(
    fn: (sum: unknown, value: unknown) => unknown,
    initial: unknown,
  ): ResultAsync<unknown, unknown> {
    return this.fold(fn, fn, initial, true);
  }

  toArray(): ResultAsync<unknown, unknown> {
    const values: unknown[] = [];
    const add = (_: unknown, value: unknown): void => void values.push(copyIfSlice(value));
    return this.fold(add, add, values, false);
  }

  /** A stream in which `change` replaces each item, or drops it. */
  private through(fn: unknown, change: (item: Item) => Item | undefined): Stream {
    const refused = checkCallback(fn);
    if (refused) return streamOfError(refused.error) as unknown as Stream;
    return new Stream(() => {
      const inner = this.start();
      const next = (): Next<Item> => {
        for (;;) {
          const item = inner.next();
          const changed = typeof item === "symbol" ? item : change(item);
          if (changed !== undefined) return changed;
        }
      };
      const close = async (): Promise<Result<never, unknown> | undefined> => {
        const failure = await inner.close();
        // Each `change` turns an Err into an Err.
        return failure && (change(failure) as Result<never, unknown>);
      };
      return { next, fill: () => inner.fill(), close };
    });
  }

  private fold(
    fn: unknown,
    step: (sum: unknown, value: unknown) => unknown,
    initial: unknown,
    accumulates: boolean,
  ): ResultAsync<unknown, unknown> {
    const refused = checkCallback(fn);
    return new ResultAsync(
      refused ? Promise.resolve(refused) : new Fold(this.start(), step, initial, accumulates).run(),
    );
  }
}

/** A stream over cursors that `start` makes, one for each pass. */
export function streamOver<T, E>(start: () => Cursor<T, E>): ResultStream<T, E> {
  // Stream has each method of the interface, and its values are the cursor's.
  return new Stream(start) as unknown as ResultStream<T, E>;
}

/** The stream of an operation. `open` runs when it is first pulled. */
export function streamOf<O extends Op, T>(
  op: O,
  path: string | undefined,
  options: unknown,
  open: (call: Call<O>) => Promise<Producer<T>>,
): ResultStream<T, RowError<O>> {
  const origin = captureOrigin();
  return streamOver(() => new ProducerCursor(new Call(op, path, undefined, origin), options, open));
}

/** A stream that holds one error and nothing else. */
export function streamOfError<E>(error: E): ResultStream<never, E> {
  return streamOver(() => {
    const items = [err<never, E>(error)];
    return {
      next: () => items.pop() ?? END,
      fill: () => Promise.resolve(),
      close: () => Promise.resolve(undefined),
    };
  });
}

/** Whether a value is a kindfs stream. */
export function isResultStream(value: unknown): value is ResultStream<unknown, unknown> {
  return value instanceof Stream;
}

/** Starts a pass over a kindfs stream. */
export function cursorOf<T, E>(stream: ResultStream<T, E>): Cursor<T, E> {
  // Every ResultStream is made by `streamOver`, and so is a Stream.
  return (stream as unknown as { start(): Cursor<T, E> }).start();
}
