/** Keeps each error's trace beside it and not in it, so that its fields and JSON do not change. */

/** The program's stack frames at a call, innermost first, each as the runtime writes it after "at". */
export type Trace = readonly string[];

const traces = new WeakMap<object, Trace>();

/** The trace of an error, if it has one. */
export function traceOf(error: unknown): Trace | undefined {
  return typeof error === "object" && error !== null ? traces.get(error) : undefined;
}

/** Gives an error a trace, if there is one, and returns the error. */
export function setTrace<E>(error: E, trace: Trace | undefined): E {
  if (trace?.length && typeof error === "object" && error !== null) traces.set(error, trace);
  return error;
}

/** Whether a trace starts at a call, and not at an `await` that was waiting for its outcome. */
export function startsAtCall(trace: Trace | undefined): boolean {
  return trace?.[0]?.startsWith("async ") === false;
}
