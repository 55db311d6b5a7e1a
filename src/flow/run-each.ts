/** Calls a function on many items, a few at a time, for `traverse` and `partition`. */
import { ok } from "neverthrow";
import { withSuppressed } from "../errors/details.js";
import { awaitCallersCode } from "../errors/fault.js";
import { overdueTurn } from "../operation/event-loop.js";
import { type Items, iterate } from "../operation/iterate.js";
import { resultIn } from "../operation/outcome.js";

const defaultConcurrency = 16;
/** How many calls start between two checks of whether the event loop is due a turn. */
const callsPerClockCheck = 32;
/** The most calls that start together before the first such check. */
const maxFirstBatch = 1024;

/** An item for which the function returned an error. */
interface Failure<T> {
  readonly index: number;
  readonly item: T;
  readonly error: unknown;
}

/**
 * Returns the values and the failures, both in the order of the items. `values` has `undefined` at the
 * index of each failure. Unless `keepGoing` is set, no item is taken after the first failure.
 */
export async function runEach<T>(
  items: Items<T>,
  fn: (item: T) => unknown,
  concurrency: number | undefined,
  keepGoing: boolean,
): Promise<{ values: unknown[]; failures: Failure<T>[] }> {
  const wanted = concurrency ?? defaultConcurrency;
  const room = wanted >= 1 ? Math.floor(wanted) : 1;
  const { waits, iterator } = iterate("items", items);

  const values: unknown[] = [];
  const failures: Failure<T>[] = [];
  const throws: unknown[] = [];
  const stopped = (): boolean => throws.length > 0 || (failures.length > 0 && !keepGoing);
  let running = 0;
  let wake = (): unknown => undefined;
  const waitForOneCall = (): Promise<void> => new Promise((resolve) => (wake = resolve));

  const run = async (item: T, index: number): Promise<void> => {
    try {
      const outcome = await awaitCallersCode(() => fn(item));
      const result = resultIn(outcome) ?? ok(outcome);
      if (result.isErr()) failures.push({ index, item, error: result.error });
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
        values.length % callsPerClockCheck === 0 && values.length >= Math.min(room, maxFirstBatch);
      const turn = mayPause ? overdueTurn() : undefined;
      if (turn) await turn;
    }
    await iterator.return?.();
  }).catch((thrown: unknown) => throws.push(thrown));
  while (running > 0) await waitForOneCall();

  if (throws.length > 0) throw throws.reduce(withSuppressed);
  return { values, failures: failures.sort((a, b) => a.index - b.index) };
}
