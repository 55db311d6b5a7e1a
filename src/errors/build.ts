/** Builds the error that leaves an operation. */
import { firstItems, isList } from "./chain.js";
import { classify, field, isInstance } from "./classify.js";
import { isKindfsError, suppress } from "./details.js";
import { CallerThrow, type Fault, Passed } from "./fault.js";
import type { Kind, KindfsError } from "./kinds.js";
import { composeMessage } from "./message.js";
import { setTrace, startsAtCall, type Trace, traceOf } from "./trace.js";

/** Where a failure happened, and which kinds may leave that place. */
export interface Site {
  readonly op: string;
  readonly path?: string | undefined;
  readonly dest?: string | undefined;
  row(): readonly Kind[];
  /** Where the program made the call, if it was traced. */
  trace?(): Trace | undefined;
}

/** How many errors of a list get a trace. The list may be a proxy that claims any length. */
const maxTracedErrors = 1_000_000;

const sidePrefixes = { path: "source: ", dest: "destination: " };

/** The error for a fault. A kind that is not in the site's row becomes `Io` and keeps its code. */
export function buildError(site: Site, fault: Fault): KindfsError {
  const { path = site.path, dest = site.dest, ...details } = fault.details;
  // The paths of a symbolic link are no source and destination, so `symlink` has words of its own.
  const lead = details.side && site.op !== "symlink" ? sidePrefixes[details.side] : "";
  // The cast holds because each place that makes a fault supplies the fields of its kind.
  return {
    kind: site.row().includes(fault.kind) ? fault.kind : "Io",
    op: site.op,
    path: path ?? "",
    ...(dest !== undefined && { dest }),
    code: fault.code,
    message: composeMessage(site.op, path, dest, lead + fault.reason),
    ...details,
  } as KindfsError;
}

/**
 * Gives the site's trace to a kindfs error that does not yet lead to a call in the program. So the
 * error of a `read` that `copy` made is traced to the call of `copy`.
 */
function attachTrace<E>(site: Site, error: E): E {
  const trace = site.trace?.();
  if (trace === undefined) return error;
  for (const one of isList(error) ? firstItems(error, maxTracedErrors) : [error]) {
    const own = traceOf(one);
    if (!isKindfsError(one) || startsAtCall(own) || (own && !startsAtCall(trace))) continue;
    setTrace(one, trace);
    // A copy made by `{ ...error }` has the same cause, and finds the trace there.
    const cause = field(one, "cause");
    if (field(cause, "kind") === undefined) setTrace(cause, trace);
  }
  return error;
}

/** The error for whatever reached the edge of an operation. A caller's throw is thrown again. */
export function errorFor(site: Site, thrown: unknown): unknown {
  const laterError = (later: unknown): unknown =>
    isInstance(later, CallerThrow) ? later.thrown : errorFor(site, later);
  const withLater = (error: unknown, later: readonly unknown[]): unknown =>
    later.map(laterError).reduce(suppress, error);
  if (isInstance(thrown, CallerThrow)) throw withLater(thrown.thrown, thrown.later);
  if (isInstance(thrown, Passed)) return withLater(attachTrace(site, thrown.error), thrown.later);
  const fault = classify(thrown);
  return withLater(attachTrace(site, buildError(site, fault)), fault.later);
}
