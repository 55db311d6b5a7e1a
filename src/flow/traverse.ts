/** Runs an operation on many items, a few at a time. */
import { ok, type ResultAsync } from "neverthrow";
import { withSuppressed } from "../errors/details.js";
import { awaitCallersCode, Passed } from "../errors/fault.js";
import { callback, flag } from "../operation/arguments.js";
import { attempt, Call } from "../operation/call.js";
import { overdueTurn } from "../operation/event-loop.js";
import { type Items, iterate } from "../operation/iterate.js";
import { type FailureOf, type Outcome, resultIn, type ValueOf } from "../operation/outcome.js";

const defaultConcurrency = 16;
/** How many calls start between two checks of whether the event loop is due a turn. */
const callsPerClockCheck = 32;
/** The most calls that start together before the first such check. */
const maxFirstBatch = 1024;

/** Options of {@link traverse}. */
export interface TraverseOptions<Collect extends boolean | undefined = boolean | undefined> {
  /** The most calls in flight at once. The default is 16; anything below 1 counts as 1. */
  readonly concurrency?: number | undefined;
  /** Go on after an error, and fail with all the errors, in the order of their items. */
  readonly collect?: Collect;
}

/** Calls `fn` on each item. Where `collect` is `any`, it may fail with one error or with all. */
export function traverse<T, Out extends Outcome>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options: TraverseOptions & { readonly collect: true & { readonly "~onlyAny": true } },
): ResultAsync<ValueOf<Out>[], FailureOf<Out> | FailureOf<Out>[]>;
/**
 * Calls `fn` on every item and fails with all the errors, in the order of their items. In all else
 * it is like the form without `collect`.
 */
export function traverse<T, Out extends Outcome>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options: TraverseOptions & { readonly collect: true },
): ResultAsync<ValueOf<Out>[], FailureOf<Out>[]>;
/**
 * Calls `fn` on each item, a few at a time, and gives the values in the order of the items. An item
 * is taken only when there is room for it. After an error no more are taken, the calls in flight
 * end, and the error of the earliest item is the result.
 */
export function traverse<T, Out extends Outcome, Collect extends boolean | undefined = undefined>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Out,
  options?: TraverseOptions<Collect>,
): ResultAsync<ValueOf<Out>[], FailureOf<Out> | (Collect extends true ? FailureOf<Out>[] : never)>;
export function traverse<T>(
  items: Items<T>,
  fn: (item: T) => unknown,
  options?: TraverseOptions,
): unknown {
  return attempt(new Call("traverse"), options, async () => {
    callback("fn", fn);
    const collect = flag("collect", options?.collect);
    const wanted = options?.concurrency ?? defaultConcurrency;
    const room = wanted >= 1 ? Math.floor(wanted) : 1;
    const { waits, iterator } = iterate("items", items);

    const values: unknown[] = [];
    const errors: [number, unknown][] = [];
    const throws: unknown[] = [];
    const stopped = (): boolean => throws.length > 0 || (errors.length > 0 && !collect);
    let running = 0;
    let wake = (): unknown => undefined;
    const waitForOneCall = (): Promise<void> => new Promise((resolve) => (wake = resolve));

    const run = async (item: T, index: number): Promise<void> => {
      try {
        const outcome = await awaitCallersCode(() => fn(item));
        const result = resultIn(outcome) ?? ok(outcome);
        if (result.isErr()) errors.push([index, result.error]);
        else values[index] = result.value;
      } catch (thrown) {
        throws.push(thrown);
      }
      running--;
      wake();
    };

    /** The next item of an async source, or `undefined` if a call fails while it is awaited. */
    const unlessStopped = <Step>(next: Step | Promise<Step>): Promise<Step | undefined> =>
      new Promise((resolve, reject) => {
        wake = () => stopped() && resolve(undefined);
        Promise.resolve(next).then(resolve, reject);
      });

    await awaitCallersCode(async () => {
      while (!stopped()) {
        const pending = iterator.next();
        // Only an async iterator gives promises.
        const step = waits ? await unlessStopped(pending) : (pending as IteratorResult<T>);
        // A generator that is waiting would hold up its own `return`.
        if (step === undefined)
          return void Promise.resolve(iterator.return?.()).catch(() => undefined);
        if (step.done) return;
        if (stopped()) break;
        running++;
        values.push(undefined);
        void run(step.value, values.length - 1);
        while (running >= room) await waitForOneCall();
        // The first calls start together, and a short run never waits for the event loop.
        const mayPause =
          values.length % callsPerClockCheck === 0 &&
          values.length >= Math.min(room, maxFirstBatch);
        const turn = mayPause ? overdueTurn() : undefined;
        if (turn) await turn;
      }
      await iterator.return?.();
    }).catch((thrown: unknown) => throws.push(thrown));
    while (running > 0) await waitForOneCall();

    if (throws.length > 0) throw throws.reduce(withSuppressed);
    if (errors.length === 0) return values;
    const ordered = errors.sort(([a], [b]) => a - b).map(([, error]) => error);
    throw new Passed(collect ? ordered : ordered[0]);
  });
}
