/** Runs a workflow once for every fault that it could meet. */
import { err, ok, type Result, ResultAsync } from "neverthrow";
import { formatError } from "../errors/printing/format.js";
import { textField } from "../errors/classify.js";
import type { Kind } from "../errors/kinds.js";
import { composeMessage } from "../errors/message.js";
import type { FileSystem } from "../system/file-system.js";
import { fakeFault } from "./fake-fault.js";
import type { FaultOp, Opened, Seen } from "./hooks.js";
import { intercept } from "./intercept.js";
import { sidesOf } from "./sides.js";
import { useHost } from "./use-host.js";

/** One fault of a sweep. It can be given to `withFaults` as `op`, `kind`, `nth` and `side`. */
export interface SweptFault {
  readonly op: FaultOp;
  readonly kind: Kind;
  /** Which call of that operation, from 1. */
  readonly nth: number;
  /** The path that this call had in the run without faults. */
  readonly path: string | undefined;
  /** The error's `side`, in the runs that the option `sides` adds. */
  readonly side?: "path" | "dest";
}

/** What the check is told about a run, besides its outcome. */
export interface SweepRun<F extends FileSystem = FileSystem> {
  /** `undefined` in the first run, which has none. */
  readonly fault: SweptFault | undefined;
  /** The run's file system, without the fault, to look at what the workflow left. */
  readonly fileSystem: F;
}

/**
 * Something that went wrong in one run. `NotReached` means that the workflow's calls vary between
 * runs or, where there is no `fault`, that it made no call at all.
 */
export interface SweepProblem {
  readonly kind: "Threw" | "LeftOpen" | "NotReached";
  readonly fault: SweptFault | undefined;
  readonly message: string;
  /** For `Threw`: what was thrown. */
  readonly cause?: unknown;
}

/** A sweep in which the workflow threw, left something open, or did not make its calls. */
export interface SweepFailed {
  readonly kind: "SweepFailed";
  readonly message: string;
  readonly problems: readonly SweepProblem[];
}

/** A sweep in which nothing went wrong. */
export interface SweepReport {
  /** All the faults that were injected, one a run. */
  readonly faults: readonly SweptFault[];
}

function describeFault(fault: SweptFault | undefined): string {
  if (fault === undefined) return "no fault";
  const what = fault.side ? `${fault.kind} with side ${fault.side}` : fault.kind;
  return composeMessage(`call ${fault.nth} of ${fault.op}`, fault.path, undefined, what);
}

/**
 * Runs a workflow once to see its calls, then once more for each call and each kind in that call's
 * row, on a fresh file system each time. Every outcome goes to `check`, whose throw propagates with
 * the fault added to its message. A throw from the workflow, or a handle or stream that it leaves
 * open, makes the result an `Err`, as does a workflow that makes no call on the file system that it is
 * given. Calls that happen only after a fault are not swept.
 *
 * With `useHost: true`, the top-level functions are swept too. They reach the run's file system with
 * its fault in the workflow, and without it in `check`.
 *
 * With `sides: true`, a call with two paths also fails once for each `side` that each kind can have.
 */
export function sweepFaults<F extends FileSystem, Out>(
  fresh: () => F | PromiseLike<F>,
  workflow: (fileSystem: FileSystem) => Out,
  check: (outcome: Awaited<Out>, run: SweepRun<F>) => unknown,
  // The default keeps `length` at 3, which a curry goes by.
  options: { readonly useHost?: boolean | undefined; readonly sides?: boolean | undefined } = {},
): ResultAsync<SweepReport, SweepFailed> {
  const problems: SweepProblem[] = [];

  /** Runs `work`, with the top-level functions pointed at a file system if the options ask for that. */
  const runOn = async <T>(fileSystem: FileSystem, work: () => T): Promise<Awaited<T>> => {
    const undo = options?.useHost ? useHost(fileSystem) : undefined;
    try {
      return await work();
    } finally {
      undo?.();
    }
  };

  /** Gives the faults that this run's calls could meet. */
  const runWith = async (fault: SweptFault | undefined): Promise<SweptFault[]> => {
    const report = (kind: SweepProblem["kind"], words: string, more?: object): void =>
      void problems.push({
        kind,
        fault,
        message: `${words}, under ${describeFault(fault)}`,
        ...more,
      });
    const possible: SweptFault[] = [];
    const counts = new Map<FaultOp, number>();
    const state = { fired: fault === undefined };
    const decide = ({ op, path, kinds }: Seen): unknown => {
      const nth = (counts.get(op) ?? 0) + 1;
      counts.set(op, nth);
      for (const kind of kinds) {
        const sides = options?.sides ? sidesOf(op, kind) : [];
        const plain = { op, kind, nth, path };
        possible.push(plain, ...sides.map((side) => ({ ...plain, side })));
      }
      if (op !== fault?.op || nth !== fault.nth || !kinds.includes(fault.kind)) return undefined;
      state.fired = true;
      return fakeFault(fault.kind, undefined, fault.side);
    };

    const fileSystem = await fresh();
    const open = new Set<Opened>();
    const faulty = intercept(fileSystem, { decide, open });
    const [settled] = await Promise.allSettled([runOn(faulty, () => workflow(faulty))]);
    const seen = [...possible];
    for (const left of [...open].reverse()) {
      report("LeftOpen", composeMessage(left.op, left.path, undefined, "left open"));
      await left.close();
    }
    if (!state.fired) report("NotReached", "the call was not made again");
    if (settled.status === "rejected") {
      const cause: unknown = settled.reason;
      report("Threw", `the workflow threw ${formatError(cause).split("\n", 1).join()}`, { cause });
      return seen;
    }
    try {
      await runOn(fileSystem, () => check(settled.value, { fault, fileSystem }));
    } catch (thrown) {
      // Under Jest, what node:assert throws is no instance of this realm's Error.
      const message = textField(thrown, "message");
      if (message !== undefined)
        Reflect.set(Object(thrown), "message", `${message} (under ${describeFault(fault)})`);
      throw thrown;
    }
    return seen;
  };

  const sweep = async (): Promise<Result<SweepReport, SweepFailed>> => {
    const faults = await runWith(undefined);
    if (faults.length === 0 && problems.length === 0) {
      const message = "the workflow made no call on the file system that it was given";
      problems.push({ kind: "NotReached", fault: undefined, message });
    }
    for (const fault of faults) await runWith(fault);
    const [first] = problems;
    if (first === undefined) return ok({ faults });
    const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
    return err({ kind: "SweepFailed", message: `sweepFaults: ${first.message}${more}`, problems });
  };
  return new ResultAsync(sweep());
}
