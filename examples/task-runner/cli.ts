/** The command-line layer: it has words and an exit code for every error that can reach it. */
import { type FileSystem, match, stdout, translateSome } from "kindfs";
import type { ResultAsync } from "neverthrow";
import { runTask } from "./runner.js";
import { loadTask } from "./storage.js";
import type { TaskError } from "./task.js";

export type CliError = TaskError | { readonly kind: "OutputFailed" };

/** As in sysexits.h. `Record` makes the table exhaustive. */
export const exitCodes: Record<CliError["kind"], number> = {
  TaskFileUnavailable: 66,
  TaskFileMalformed: 65,
  TaskInvalid: 65,
  PermissionDenied: 77,
  StorageFailed: 74,
  OutputFailed: 74,
  CommandUnavailable: 127,
  StepFailed: 1,
};

/** Add a kind to `TaskError`, and this does not compile until it has a case. */
function explain(error: CliError): string {
  return match(error, {
    TaskFileUnavailable: (e) => `there is no task file at ${e.path} (${e.op})`,
    TaskFileMalformed: (e) =>
      `fix ${e.path} at line ${e.line}${e.column ? `, column ${e.column}` : ""}`,
    TaskInvalid: (e) =>
      `fix ${e.issues.map((issue) => issue.path || "the top level").join(", ")} in ${e.path}`,
    PermissionDenied: (e) => e.message,
    StorageFailed: (e) => `${e.path} could not be read`,
    OutputFailed: () => "the output could not be written",
    CommandUnavailable: (e) => `step ${e.step} needs ${e.command}, which is not installed`,
    StepFailed: (e) => `step ${e.step} failed`,
  });
}

function print(text: Uint8Array | string): ResultAsync<number, CliError> {
  return stdout.write(text).mapErr(translateSome({}, () => ({ kind: "OutputFailed" })));
}

/** Loads a task file, and runs its steps if asked to. */
export function taskCommand(
  fs: FileSystem,
  path: string,
  execute: boolean,
): ResultAsync<unknown, CliError & { message: string }> {
  return loadTask(fs, path)
    .andThrough((task) =>
      print(
        `task ${JSON.stringify(task.name)}, steps ${JSON.stringify(task.steps.map((step) => step.id))}\n`,
      ),
    )
    .andThen((task) => runTask(execute ? task : { ...task, steps: [] }, { write: print }))
    .mapErr((error) => ({ ...error, message: explain(error) }));
}
