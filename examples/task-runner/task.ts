/** The domain layer: what a task is, and what can go wrong with one. It knows nothing of Node. */
import * as t from "io-ts";
import type { FsError, Issue } from "kindfs/errors";

export const Step = t.intersection([
  t.type({ id: t.string, command: t.string }),
  t.partial({ args: t.array(t.string) }),
]);
export type Step = t.TypeOf<typeof Step>;

export const Task = t.type({ name: t.string, steps: t.array(Step) });
export type Task = t.TypeOf<typeof Task>;

/** Why a task could not be loaded. Each kind tells the user what to do about it. */
export type LoadError =
  | { readonly kind: "TaskFileUnavailable"; readonly path: string; readonly op: string }
  | {
      readonly kind: "TaskFileMalformed";
      readonly path: string;
      readonly line: number;
      readonly column?: number;
    }
  | { readonly kind: "TaskInvalid"; readonly path: string; readonly issues: readonly Issue[] }
  | { readonly kind: "StorageFailed"; readonly path: string }
  // Not translated, on purpose: it already says all that the user needs.
  | FsError<"PermissionDenied">;

/** Why a step did not succeed. */
export type StepError =
  | { readonly kind: "CommandUnavailable"; readonly step: string; readonly command: string }
  | { readonly kind: "StepFailed"; readonly step: string };

export type TaskError = LoadError | StepError;
