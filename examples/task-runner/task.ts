/** The domain layer: what a task is, and what can go wrong with one. It knows nothing of Node. */
import * as t from "io-ts";
import { defineErrors, type FsError, type InferErrors } from "kindfs/errors";

const Step = t.intersection([
  t.type({ id: t.string, command: t.string }),
  t.partial({ args: t.array(t.string) }),
]);
export const Task = t.type({ name: t.string, steps: t.array(Step) });
export type Task = t.TypeOf<typeof Task>;

const [path, step, command] = [t.string, t.string, t.string];

/** Each kind tells the user what to do about it. */
export const TaskError = defineErrors({
  TaskFileUnavailable: { fields: { path }, message: (e) => `there is no task file at ${e.path}` },
  TaskFileMalformed: { fields: { path }, message: (e) => `fix the syntax of ${e.path}` },
  TaskInvalid: { fields: { path }, message: (e) => `${e.path} does not describe a task` },
  StorageFailed: { fields: { path }, message: (e) => `${e.path} could not be read` },
  CommandUnavailable: {
    fields: { step, command },
    message: (e) => `step ${e.step} needs ${e.command}, which is not installed`,
  },
  StepFailed: { fields: { step }, message: (e) => `step ${e.step} failed` },
  OutputFailed: { message: "the output could not be written" },
  TasksFailed: {
    fields: { failed: t.number, total: t.number },
    message: (e) => `${e.failed} of ${e.total} task files failed`,
  },
});
// PermissionDenied is not translated, on purpose: it already says all that the user needs.
export type TaskError = InferErrors<typeof TaskError> | FsError<"PermissionDenied">;
