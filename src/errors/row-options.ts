/** How the options of one call change its row. */
import type { Kind } from "./kinds.js";
import type { RowSpec } from "./rows.js";

/** The options of one call, as far as they change its row. */
export interface RowOptions {
  readonly signal?: unknown;
  readonly exclusive?: unknown;
  readonly overwrite?: unknown;
  readonly maxBytes?: unknown;
}

/** The row of one call: the run-time twin of `Row`, `IfSignal` and `IfExclusive`. */
export function kindsOf({ kinds, options = [] }: RowSpec, given: RowOptions): readonly Kind[] {
  const refusesExisting =
    (options.includes("exclusive") && given.exclusive === true) ||
    (options.includes("overwrite") && given.overwrite !== true);
  const cancellable = options.includes("signal") && given.signal !== undefined;
  const limited = options.includes("maxBytes") && given.maxBytes !== undefined;
  if (!refusesExisting && !cancellable && !limited) return kinds;
  return [
    ...kinds,
    ...(refusesExisting ? (["AlreadyExists"] as const) : []),
    ...(cancellable ? (["Aborted", "TimedOut"] as const) : []),
    ...(limited ? (["TooLarge"] as const) : []),
  ];
}
