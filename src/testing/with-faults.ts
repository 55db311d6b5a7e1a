/** A file system on which chosen calls fail. */
import { type Path, pathText } from "../driver/path-argument.js";
import { field } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import { kindsOf } from "../errors/row-options.js";
import { type Cancelled, fileRows, fileSystemRows, type Row, rows } from "../errors/rows.js";
import type { FileSystem } from "../system/file-system.js";
import { fakeFault } from "./fake-fault.js";
import type { FaultOp, Seen } from "./hooks.js";
import { intercept } from "./intercept.js";
import { hasTwoPaths } from "./sides.js";

type OptionOf<O extends FaultOp> = (typeof rows)[O] extends { options: readonly (infer Name)[] }
  ? Name
  : never;
type AddedBy<Option> = Option extends "signal" ? Cancelled : "AlreadyExists";

/** A failure to inject into one operation. */
export interface FaultOf<O extends FaultOp> {
  readonly op: O;
  /** A kind of its row. One that an option adds is injected only into calls that have that option. */
  readonly kind: Row<O> | AddedBy<OptionOf<O>>;
  /** Only calls with this path, in either place and as it was spelled; for a handle, its name. */
  readonly path?: Path | RegExp | undefined;
  /** Only this one of the calls with that `op` and `path`, from 1. The default is all of them. */
  readonly nth?: number | undefined;
  /** The error's `code`, in place of the kind's usual one: `EDQUOT` for `NoSpace`, say. */
  readonly code?: string | undefined;
  /** The error's `side`, for an operation with two paths. By default it has none. */
  readonly side?: "path" | "dest" | undefined;
}

/** A failure to inject. A `kind` outside the row of its `op` does not compile. */
export type Fault = { [O in FaultOp]: FaultOf<O> }[FaultOp];

function isValid(given: unknown): boolean {
  const op = field(given, "op");
  if (typeof op !== "string" || !Object.hasOwn({ ...fileSystemRows, ...fileRows }, op))
    return false;
  const nth = field(given, "nth") ?? 1;
  const widestRow: readonly unknown[] = kindsOf(rows[op as FaultOp], {
    signal: true,
    exclusive: true,
  });
  return widestRow.includes(field(given, "kind")) && Number.isInteger(nth) && Number(nth) >= 1;
}

function hasValidSide({ op, side }: Fault): boolean {
  return side === undefined || (hasTwoPaths(op) && ["path", "dest"].includes(side));
}

function matches({ op, path }: Fault, call: Seen): boolean {
  if (op !== call.op) return false;
  const fits = (own: string | undefined): boolean =>
    own !== undefined && (path instanceof RegExp ? own.search(path) >= 0 : own === pathText(path));
  return path === undefined || fits(call.path) || fits(call.dest);
}

/** The function that decides, for each call, which of the faults it meets. */
function injector(faults: readonly Fault[]): (call: Seen) => unknown {
  const wrong = Array.isArray(faults) ? faults.findIndex((one) => !isValid(one)) : 0;
  // A fault that can never fire would leave a test passing for the wrong reason.
  if (wrong >= 0)
    return () =>
      fault("EINVAL", `faults[${wrong}] needs an op, a kind of its row, and an nth from 1`);
  const wrongSide = faults.findIndex((one) => !hasValidSide(one));
  if (wrongSide >= 0) {
    const reason = `faults[${wrongSide}].side must be "path" or "dest", on an operation with two paths`;
    return () => fault("EINVAL", reason);
  }
  const counts = faults.map(() => 0);
  return (call) => {
    const due = faults.filter((one, at) => {
      if (!matches(one, call)) return false;
      counts[at] = (counts[at] ?? 0) + 1;
      return call.kinds.includes(one.kind) && (one.nth === undefined || one.nth === counts[at]);
    });
    return due[0] && fakeFault(due[0].kind, due[0].code, due[0].side);
  };
}

/**
 * A file system on which the given calls fail, with errors that look like real ones. A call that
 * fails has no effect, except that a `close` still closes. Handles and roots that it gives are
 * covered too. It sees the calls that its user makes, not the steps inside `writeFile` or `copyTree`.
 */
export function withFaults(fileSystem: FileSystem, faults: readonly Fault[]): FileSystem {
  return intercept(fileSystem, { decide: injector(faults) });
}
