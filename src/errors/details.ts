/** Adds details, blame and later failures to an error that is on its way out. */
import { classify, field, isInstance, textField } from "./classify.js";
import { CallerThrow, type Details, Fault, Passed, type Side } from "./fault.js";
import type { Kind } from "./kinds.js";
import { setTrace, traceOf } from "./trace.js";

/**
 * Adds fields to an error of any type. Plain data is copied, since it may be shared or frozen. An
 * instance of a class cannot be copied, so it is changed where it allows that. A primitive has no
 * room for fields and comes back as it is.
 */
export function withFields<E>(error: E, fields: object): E {
  if (typeof error !== "object" || error === null) return error;
  try {
    const prototype: unknown = Object.getPrototypeOf(error);
    if (prototype === Object.prototype || prototype === null)
      return setTrace({ ...error, ...fields }, traceOf(error));
    return Object.assign(error, fields);
  } catch {
    return error;
  }
}

/** Records that `later` happened while cleaning up after `error`. */
export function suppress<E>(error: E, later: unknown): E {
  // A writer that keeps its first error gives it again when it is closed.
  const repeats =
    isKindfsError(later) &&
    ["kind", "op", "message"].every((key) => field(later, key) === field(error, key));
  if (later === error || repeats) return error;
  const earlier = field(error, "suppressed");
  if (earlier === undefined) return withFields(error, { suppressed: [later] });
  return withFields(error, { suppressed: [earlier, [later]].flat() });
}

/** Whether an error has the fields of a kindfs error. */
export function isKindfsError(error: unknown): boolean {
  return ["kind", "op", "code", "message"].every((key) => textField(error, key) !== undefined);
}

/** One detail of a thrown fault, if it has been given one. */
export function detailOf(thrown: unknown, key: keyof Details): unknown {
  return field(field(thrown, "details"), key);
}

/** How many bytes a failed write says that it wrote. */
export function writtenBy(thrown: unknown): number {
  const written = isInstance(thrown, Passed)
    ? field(thrown.error, "written")
    : detailOf(thrown, "written");
  return typeof written === "number" ? written : 0;
}

/** A thrown value with details added, ready to be thrown on. A caller's own error is left alone. */
export function withDetails(thrown: unknown, details: Details): unknown {
  if (isInstance(thrown, CallerThrow)) return thrown;
  if (isInstance(thrown, Passed)) {
    return isKindfsError(thrown.error)
      ? new Passed(withFields(thrown.error, details), thrown.later)
      : thrown;
  }
  const { kind, code, reason, details: own, later } = classify(thrown);
  return new Fault(kind, code, reason, { ...own, ...details }, later);
}

/** A thrown value whose reason starts by saying what is at fault. */
export function withReasonPrefix(thrown: unknown, culprit: string): unknown {
  if (isInstance(thrown, CallerThrow) || isInstance(thrown, Passed)) return thrown;
  const { kind, code, reason, details, later } = classify(thrown);
  return new Fault(kind, code, `${culprit}: ${reason}`, details, later);
}

/** The kinds that are about the caller, the process or two paths together, and never about one path. */
const sideless: readonly Kind[] = ["Aborted", "TimedOut", "Exhausted", "CrossDevice"];

/** Whether a thrown value could be the fault of one path, and does not yet say of which. */
export function lacksSide(thrown: unknown): boolean {
  if (isInstance(thrown, CallerThrow) || isInstance(thrown, Passed)) return false;
  const { kind, code, details } = classify(thrown);
  // EBADF is what a closed root gives, whatever the paths are.
  return details.side === undefined && !sideless.includes(kind) && code !== "EBADF";
}

/** A thrown value, and the failures of its clean-up, with a side for each that {@link lacksSide}. */
export function withSide(thrown: unknown, side: Side): unknown {
  if (isInstance(thrown, CallerThrow) || isInstance(thrown, Passed)) return thrown;
  const own = classify(thrown);
  const details = lacksSide(own) ? { ...own.details, side } : own.details;
  const later = own.later.map((next) => withSide(next, side));
  return new Fault(own.kind, own.code, own.reason, details, later);
}

/** A thrown value, and the failures of its clean-up, with any side that they have replaced by `side`. */
export function withSideReplaced(thrown: unknown, side: Side): unknown {
  if (!isInstance(thrown, Fault)) return thrown;
  const details = thrown.details.side ? { ...thrown.details, side } : thrown.details;
  const later = thrown.later.map((next) => withSideReplaced(next, side));
  return new Fault(thrown.kind, thrown.code, thrown.reason, details, later);
}

/** A thrown value, together with what the clean-up after it threw. */
export function withSuppressed(thrown: unknown, next: unknown): unknown {
  if (isInstance(thrown, CallerThrow))
    return new CallerThrow(thrown.thrown, [...thrown.later, next]);
  // A bug in the caller's code must propagate, so it cannot hide behind an ordinary error.
  if (isInstance(next, CallerThrow)) return withSuppressed(next, thrown);
  if (isInstance(thrown, Passed)) return new Passed(thrown.error, [...thrown.later, next]);
  const { kind, code, reason, details, later } = classify(thrown);
  return new Fault(kind, code, reason, details, [...later, next]);
}

/** Cleans up after `thrown`, and gives what to throw on: `thrown`, with any second failure in it. */
export async function afterCleanup(thrown: unknown, cleanUp: () => unknown): Promise<unknown> {
  try {
    await cleanUp();
    return thrown;
  } catch (next) {
    return withSuppressed(thrown, next);
  }
}
