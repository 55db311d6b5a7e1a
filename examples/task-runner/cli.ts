/** The command-line layer: it has an exit code for every error that can reach it. */
import { type FileSystem, partition, stdout, translateSome } from "kindfs";
import { err, ok } from "neverthrow";
import { runTask } from "./runner.js";
import { listTasks, loadTask } from "./storage.js";
import { TaskError } from "./task.js";

/** As in sysexits.h. Add a kind to `TaskError`, and this does not compile until it has a code. */
export const exitCodes: Record<TaskError["kind"], number> = {
  TaskFileUnavailable: 66,
  TaskFileMalformed: 65,
  TaskInvalid: 65,
  PermissionDenied: 77,
  StorageFailed: 74,
  OutputFailed: 74,
  CommandUnavailable: 127,
  StepFailed: 1,
  TasksFailed: 1,
};

const print = (text: Uint8Array | string) =>
  stdout.write(text).mapErr(translateSome({}, TaskError.OutputFailed));

/** Loads a task file, and runs its steps if asked to. */
export const taskCommand = (fs: FileSystem, path: string, execute: boolean) =>
  loadTask(fs, path)
    .andThrough(({ name, steps }) =>
      print(`task ${JSON.stringify(name)}, steps ${JSON.stringify(steps.map(({ id }) => id))}\n`),
    )
    .andThen((task) => runTask(execute ? task : { ...task, steps: [] }, { write: print }));

/** Does the same for each task file in a directory, and goes on past those that fail. */
export const directoryCommand = (fs: FileSystem, directory: string, execute: boolean) =>
  listTasks(fs, directory)
    .andThen((paths) =>
      partition(paths, (path) => taskCommand(fs, path, execute), { concurrency: 1 }),
    )
    .andThen(({ values, failures }) => {
      const cause = failures.map(({ item, error }) => ({ message: item, cause: error }));
      const counts = { failed: failures.length, total: failures.length + values.length };
      return failures.length === 0 ? ok() : err({ ...TaskError.TasksFailed(counts), cause });
    });
