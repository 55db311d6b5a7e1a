/** The three things that are thrown inside an operation. */
import { lookUpCode } from "./codes.js";
import type { Issue, Kind } from "./kinds.js";

/** The field of an error that names the one of two paths that failed. */
export type Side = "path" | "dest";

/** What a fault adds to the error that is built from it. */
export interface Details {
  /** In place of the call's path: the entry of a tree at which the work failed. */
  readonly path?: string;
  readonly dest?: string;
  readonly side?: Side;
  readonly cause?: unknown;
  readonly written?: number;
  readonly replaced?: boolean;
  readonly line?: number;
  readonly column?: number;
  readonly offset?: number;
  readonly issues?: readonly Issue[];
  readonly total?: number;
  readonly exitCode?: number;
  readonly signal?: string;
  readonly stderr?: string;
  readonly variable?: string;
}

/**
 * A classified failure on its way to the edge of an operation, which adds `op` and `path` and holds
 * it to the row. Inside the library failures are thrown; they never leave it that way. This is not
 * an `Error`, since a stack trace would cost more than the failed system call.
 */
export class Fault {
  constructor(
    readonly kind: Kind,
    readonly code: string,
    readonly reason: string,
    readonly details: Details = {},
    /** What the clean-up after it threw. */
    readonly later: readonly unknown[] = [],
  ) {}
}

/** The `Err` of a caller's reader, writer or callback, to be given back as it is. */
export class Passed {
  constructor(
    readonly error: unknown,
    readonly later: readonly unknown[] = [],
  ) {}
}

/** A throw from a caller's callback or codec, to be thrown again once resources are released. */
export class CallerThrow {
  constructor(
    readonly thrown: unknown,
    readonly later: readonly unknown[] = [],
  ) {}
}

/** The fault for a code, with the code's own wording unless there is a better one. */
export function fault(code: string, reason?: string, details?: Details): Fault {
  const known = lookUpCode(code);
  return new Fault(known?.kind ?? "Io", code, reason ?? known?.wording ?? code, details);
}

/** Runs the caller's code, so that a throw from it is not taken for a failure of ours. */
export function callersCode<T>(run: () => T): T {
  try {
    return run();
  } catch (thrown) {
    throw new CallerThrow(thrown);
  }
}

/** {@link callersCode}, for code that may return a promise. */
export async function awaitCallersCode<T>(run: () => T | PromiseLike<T>): Promise<T> {
  try {
    return await run();
  } catch (thrown) {
    throw new CallerThrow(thrown);
  }
}
