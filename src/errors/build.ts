import { suppress } from "./amend.js";
import { classify, isA } from "./classify.js";
import { CallerThrow, type Fault, Passed } from "./fault.js";
import type { Kind, KindfsError } from "./kinds.js";
import { composeMessage } from "./message.js";

/** Where a failure happened, and which kinds may leave that place. */
export interface Site {
  readonly op: string;
  readonly path?: string | undefined;
  readonly dest?: string | undefined;
  row(): readonly Kind[];
}

/** The error for a fault. A kind that is not in the site's row becomes `Io` and keeps its code. */
export function buildError(site: Site, fault: Fault): KindfsError {
  const { path = site.path, dest = site.dest, ...details } = fault.details;
  // Sound: each place that makes a fault of a kind with fields of its own supplies those fields.
  return {
    kind: site.row().includes(fault.kind) ? fault.kind : "Io",
    op: site.op,
    path: path ?? "",
    ...(dest !== undefined && { dest }),
    code: fault.code,
    message: composeMessage(site.op, path, dest, fault.reason),
    ...details,
  } as KindfsError;
}

/** The error for whatever reached the edge of an operation. A caller's throw is thrown again. */
export function errorFor(site: Site, thrown: unknown): unknown {
  const own = (later: unknown): unknown =>
    isA(later, CallerThrow) ? later.thrown : errorFor(site, later);
  if (isA(thrown, CallerThrow)) throw thrown.later.map(own).reduce(suppress, thrown.thrown);
  if (isA(thrown, Passed)) return thrown.later.map(own).reduce(suppress, thrown.error);
  const fault = classify(thrown);
  return fault.later.map(own).reduce(suppress, buildError(site, fault));
}
