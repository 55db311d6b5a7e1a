/**
 * An operation is written once, as a generator that yields steps, and `yield*` stands where `await`
 * would. One runner waits for each step, and the other blocks on it.
 */
import { fault } from "../errors/fault.js";

/** Work that gives a `T`. Nothing happens until it is run, and it can be run only once. */
export interface Steps<T> {
  [Symbol.iterator](): Iterator<Step<unknown>, T, unknown>;
}

/**
 * Whether the code that is running was resumed by the blocking runner. A step is then done on the
 * spot, since suspending every generator above it would cost a quarter of a cached system call.
 */
let blocking = false;

/**
 * The part of the work that the two runners do differently. It is its own iterator and its own
 * iterator result, so `yield*` of a step allocates nothing more.
 */
export abstract class Step<T> implements Steps<T> {
  declare done: boolean | undefined;
  declare value: unknown;

  constructor() {
    this.done = undefined;
    this.value = this;
  }

  /** Does the step without returning to the event loop. */
  abstract block(): T;
  /** Starts the step. A failure is a rejection, and never a throw. */
  abstract wait(): Promise<T>;

  [Symbol.iterator](): Iterator<Step<unknown>, T, unknown> {
    // Sound: the first `next` gives this step, and the second gives what the runner made of it.
    return this as Iterator<Step<unknown>, T, unknown>;
  }

  next(outcome: unknown): unknown {
    const resumed = this.done === false;
    this.done = resumed || blocking;
    if (this.done) this.value = resumed ? outcome : this.block();
    return this;
  }

  throw(thrown: unknown): never {
    throw thrown;
  }
}

class Mapped<From, T> extends Step<T> {
  constructor(
    private readonly from: Steps<From>,
    private readonly change: (value: From) => T,
  ) {
    super();
  }

  block(): T {
    const { from } = this;
    // Sound: a step gives what its `Steps` type says.
    return this.change(from instanceof Step ? (from.block() as From) : runBlocking(from));
  }

  wait(): Promise<T> {
    return runWaiting(this.from).then(this.change);
  }
}

/** Changes what steps give. It is cheaper than a generator, which matters beside one quick system call. */
export function mapSteps<From, T>(steps: Steps<From>, change: (value: From) => T): Steps<T> {
  return new Mapped(steps, change);
}

/** The step behind {@link byRunner}. */
export class Branch<T> extends Step<T> {
  constructor(
    readonly inTurn: () => Steps<T>,
    readonly wait: () => Promise<T>,
  ) {
    super();
  }

  block(): T {
    return runBlocking(this.inTurn());
  }

  override [Symbol.iterator](): Iterator<Step<unknown>, T, unknown> {
    return blocking ? this.inTurn()[Symbol.iterator]() : super[Symbol.iterator]();
  }
}

/** Work that takes one course under the blocking runner, and another under the waiting one. */
export function byRunner<T>(inTurn: () => Steps<T>, wait: () => Promise<T>): Steps<T> {
  return new Branch(inTurn, wait);
}

/** A promise, as a step. The blocking runner cannot wait for one, and refuses `what` by name. */
export function awaitPromise<T>(what: string, start: () => Promise<T>): Steps<T> {
  return byRunner(() => {
    throw fault("EINVAL", `${what} cannot be used in a synchronous call`);
  }, start);
}

/** A value that may be a promise, as steps. It is {@link awaitPromise} only if it is one. */
export function awaitIfPromise<T>(what: string, value: T | Promise<T>): Steps<T> {
  if (!(value instanceof Promise)) return stepsGiving(value);
  // If the blocking runner refuses it, nobody will handle its rejection.
  value.catch(() => undefined);
  return awaitPromise(what, () => value);
}

/** Work that has no step, and gives `value`. */
export function stepsGiving<T>(value: T): Steps<T> {
  return { [Symbol.iterator]: () => ({ next: () => ({ done: true, value }) }) };
}

/** An iterator that is waiting at a step, which is the only kind that a runner throws into. */
export type Paused<T> = Required<Iterator<Step<unknown>, T, unknown>>;

/** Runs steps on the event loop. The first of them starts before this returns. */
export function runWaiting<T>(steps: Steps<T>): Promise<T> {
  // Sound: a step gives what its `Steps` type says.
  return steps instanceof Step ? (steps.wait() as Promise<T>) : waitForEach(steps);
}

async function waitForEach<T>(steps: Steps<T>): Promise<T> {
  // A callback of a blocking call may start this. After the first step, nothing else is running.
  const outer = blocking;
  let iterator: Paused<T>;
  let next: IteratorResult<Step<unknown>, T>;
  try {
    blocking = false;
    iterator = steps[Symbol.iterator]() as Paused<T>; // Sound: see Paused.
    next = iterator.next();
  } finally {
    blocking = outer;
  }
  while (next.done !== true) {
    let outcome: unknown;
    try {
      outcome = await next.value.wait();
    } catch (thrown) {
      next = iterator.throw(thrown);
      continue;
    }
    next = iterator.next(outcome);
  }
  return next.value;
}

/** Starts steps beside the work in hand. The blocking runner does them on the spot, and gives no promise. */
export function runAside(steps: Steps<unknown>): Promise<unknown> | undefined {
  return blocking ? void runBlocking(steps) : runWaiting(steps);
}

/** A step that the blocking runner does not do on the spot. It takes over the work that yielded it. */
export interface HandedUp extends Step<unknown> {
  finish<T>(paused: Paused<T>): T;
}

/** Runs steps to their end, without returning to the event loop. */
export function runBlocking<T>(steps: Steps<T>): T {
  // Sound: a step gives what its `Steps` type says.
  if (steps instanceof Step) return steps.block() as T;
  const outer = blocking;
  blocking = true;
  try {
    const iterator = steps[Symbol.iterator]() as Paused<T>; // Sound: see Paused.
    const next = iterator.next();
    // Sound: no other step is yielded while `blocking` is set.
    return next.done === true ? next.value : (next.value as HandedUp).finish(iterator);
  } finally {
    blocking = outer;
  }
}
