/** Waiting that an `AbortSignal` can end. */
import { snapshot, textField } from "../errors/classify.js";
import { type Fault, fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { badArgument } from "./arguments.js";

/** Checks an optional `AbortSignal`. */
export function signalOf(value: unknown): Signal {
  if (value === undefined) return undefined;
  const signal = value as AbortSignal | null;
  if (typeof signal?.aborted === "boolean" && typeof signal.addEventListener === "function") {
    return signal;
  }
  throw badArgument("signal", "an AbortSignal", value);
}

/** The fault for a signal that has fired. Only its reason tells a timeout from an abort. */
export function cancellation(signal: AbortSignal): Fault {
  const reason: unknown = signal.reason;
  const code = textField(reason, "name") === "TimeoutError" ? "TIMEOUT_ERR" : "ABORT_ERR";
  const cause = snapshot(reason);
  return fault(code, undefined, cause["code"] === code ? {} : { cause });
}

/** Throws if the signal has fired. */
export function checkSignal(signal: Signal): void {
  if (signal?.aborted) throw cancellation(signal);
}

/** Those who wait for one signal, and the one real listener that calls them. */
class Waiters extends Set<() => void> {
  readonly notify = (): void => {
    for (const listener of [...this]) listener();
  };
}

const waitersOf = new WeakMap<AbortSignal, Waiters>();

/**
 * Calls `listener` when a signal that has not yet fired fires, until the returned function is
 * called. All of a signal's waiters share one real listener, since Node warns from the eleventh.
 */
export function onAbort(signal: Signal, listener: () => void): () => void {
  if (signal === undefined) return () => undefined;
  const waiting = waitersOf.get(signal) ?? new Waiters();
  waitersOf.set(signal, waiting);
  if (waiting.size === 0) signal.addEventListener("abort", waiting.notify);
  waiting.add(listener);
  return () => {
    // `signalOf` accepts a signal that has no way to remove a listener.
    if (waiting.delete(listener) && waiting.size === 0)
      signal.removeEventListener?.("abort", waiting.notify);
  };
}

/**
 * Waits for an event, or throws when the signal fires. `subscribe` is given the function to call
 * later on, and returns the function that stops listening.
 */
export async function waitFor<T>(
  signal: Signal,
  subscribe: (done: (value: T) => void) => () => void,
): Promise<T> {
  checkSignal(signal);
  return new Promise<T>((resolve, reject) => {
    // The caller's signal may throw, so it is listened to before a place in any queue is taken.
    const forget = onAbort(signal, () => {
      forget();
      unsubscribe();
      if (signal) reject(cancellation(signal));
    });
    const unsubscribe = subscribe((value) => {
      forget();
      resolve(value);
    });
  });
}

/** Waits for a promise that never rejects, or throws when the signal fires. */
export function waitUnlessAborted<T>(promise: Promise<T>, signal: Signal): Promise<T> {
  if (signal === undefined) return promise;
  return waitFor(signal, (done) => {
    void promise.then(done);
    return () => undefined;
  });
}

/** The longest delay that a timer takes. */
export const longestDelayMs: number = 2 ** 31 - 1;

/** Waits some milliseconds, or throws when the signal fires. */
export function sleep(ms: number, signal?: Signal): Promise<void> {
  return waitFor(signal, (done) => {
    const timer = setTimeout(done, Math.min(ms, longestDelayMs));
    return () => clearTimeout(timer);
  });
}

/** Runs `work` under a signal that fires as soon as one of `signals` does. */
export async function withJointSignal<T>(
  signals: readonly Signal[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const joint = new AbortController();
  const fired = signals.find((signal) => signal?.aborted);
  if (fired) joint.abort(fired.reason);
  const stops: (() => void)[] = [];
  try {
    for (const signal of signals) stops.push(onAbort(signal, () => joint.abort(signal?.reason)));
    return await work(joint.signal);
  } finally {
    for (const stop of stops) stop();
  }
}

/** Waits for a promise that never rejects, but no longer than some milliseconds. */
export async function waitAtMost(ms: number, promise: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([promise, new Promise((resolve) => (timer = setTimeout(resolve, ms)))]);
  clearTimeout(timer);
}
