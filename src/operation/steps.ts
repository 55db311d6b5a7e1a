/**
 * An operation is written once, as a generator that yields steps, and `yield*` stands where `await`
 * would. One runner waits for each step, and the other blocks on it.
 */
import { fault } from "../errors/fault.js";

/**
 * Work that gives a `T`: a generator, or a single step. Nothing happens until it is run. Run it only once,
 * since a generator would then do nothing, and a single step would be done again.
 */
export interface Steps<T> {
  [Symbol.iterator](): Running<T>;
}

type Running<T> = Generator<Step<unknown>, T, unknown>;

/**
 * What a generator yields to its runner: a piece of work, in the two ways in which it can be done. Work
 * that is just one step is run with no generator, since a throw through a few generators
 * costs as much as a system call.
 */
class Step<T> implements Steps<T> {
  constructor(
    readonly blocking: { readonly block: () => T } | { readonly inTurn: () => Steps<T> },
    readonly wait: () => Promise<T>,
  ) {}

  *[Symbol.iterator](): Running<T> {
    // Sound: a runner resumes a generator with the value of the step that it yielded.
    return (yield this) as T;
  }
}

/** One step. The blocking runner calls `block`, and the waiting runner calls `wait`. */
export function step<T>(block: () => T, wait: () => Promise<T>): Steps<T> {
  return new Step({ block }, wait);
}

/** As {@link step}, where the blocking runner's part is made of further steps. */
export function byRunner<T>(inTurn: () => Steps<T>, wait: () => Promise<T>): Steps<T> {
  return new Step({ inTurn }, wait);
}

/** A bare `instanceof` would narrow to `Step<any>`. */
function isOneStep<T>(steps: Steps<T>): steps is Step<T> {
  return steps instanceof Step;
}

/** Runs steps on the event loop. The first of them starts before this returns. It rejects, and never throws. */
export function runWaiting<T>(steps: Steps<T>): Promise<T> {
  try {
    return isOneStep(steps) ? steps.wait() : waitForEach(steps[Symbol.iterator]());
  } catch (thrown) {
    return Promise.reject(thrown);
  }
}

async function waitForEach<T>(steps: Running<T>): Promise<T> {
  let next = steps.next();
  while (!next.done) {
    let value: unknown;
    try {
      value = await next.value.wait();
    } catch (thrown) {
      next = steps.throw(thrown);
      continue;
    }
    next = steps.next(value);
  }
  return next.value;
}

/**
 * Runs steps to their end, without returning to the event loop. The steps that `byRunner` leads to go on
 * a stack of the runner's own, so work on a tree of any depth does not overflow the call stack.
 */
export function runBlocking<T>(steps: Steps<T>): T {
  if (isOneStep(steps)) {
    const { blocking } = steps;
    return "block" in blocking ? blocking.block() : runBlocking(blocking.inTurn());
  }
  const suspended: Running<unknown>[] = [];
  let running: Running<unknown> | undefined = steps[Symbol.iterator]();
  // What to resume `running` with: a value, or something to throw into it.
  let outcome: unknown;
  let failed = false;

  while (running) {
    let next: IteratorResult<Step<unknown>, unknown>;
    try {
      next = failed ? running.throw(outcome) : running.next(outcome);
    } catch (thrown) {
      outcome = thrown;
      failed = true;
      running = suspended.pop();
      continue;
    }
    failed = false;
    try {
      if (next.done) {
        outcome = next.value;
        running = suspended.pop();
      } else if ("block" in next.value.blocking) {
        outcome = next.value.blocking.block();
      } else {
        const inner: Running<unknown> = next.value.blocking.inTurn()[Symbol.iterator]();
        suspended.push(running);
        running = inner;
      }
    } catch (thrown) {
      outcome = thrown;
      failed = true;
    }
  }
  if (failed) throw outcome;
  return outcome as T; // Sound: the last generator to end was `steps`.
}

function* runAndChange<From, T>(steps: Steps<From>, change: (value: From) => T): Steps<T> {
  return change(yield* steps);
}

/** Changes what steps give. One step stays one step. */
export function mapSteps<From, T>(steps: Steps<From>, change: (value: From) => T): Steps<T> {
  if (!isOneStep(steps)) return runAndChange(steps, change);
  const wait = (): Promise<T> => steps.wait().then(change);
  const { blocking } = steps;
  return "block" in blocking
    ? step(() => change(blocking.block()), wait)
    : byRunner(() => mapSteps(blocking.inTurn(), change), wait);
}

/** Work that has no step, and gives `value`. */
// eslint-disable-next-line require-yield
export function* stepsGiving<T>(value: T): Steps<T> {
  return value;
}

/** A promise, as a step. The blocking runner cannot wait for one, and refuses `what` by name. */
export function awaitPromise<T>(what: string, start: () => Promise<T>): Steps<T> {
  return step(() => {
    throw fault("EINVAL", `${what} cannot be used in a synchronous call`);
  }, start);
}

/** A value that may be a promise, as steps. The blocking runner refuses it only if it is one. */
export function awaitIfPromise<T>(what: string, value: T | Promise<T>): Steps<T> {
  if (!(value instanceof Promise)) return stepsGiving(value);
  // If the blocking runner refuses it, nobody will handle its rejection.
  value.catch(() => undefined);
  return awaitPromise(what, () => value);
}
