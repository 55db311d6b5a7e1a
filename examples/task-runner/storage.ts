/** The storage layer: it turns what the file system says into what the domain means. */
import { definePolicy, type FileSystem, forKinds, keep, kindGroups } from "kindfs";
import { Task, TaskError } from "./task.js";

/** Take a rule away, or add a `signal` to a call below, and this file does not compile. */
const policy = definePolicy({
  ...forKinds(kindGroups.badPath, TaskError.TaskFileUnavailable),
  ...forKinds(["InvalidEncoding", "InvalidJson"], TaskError.TaskFileMalformed),
  ...forKinds(["TooLarge", "Exhausted", "Io"], TaskError.StorageFailed),
  PermissionDenied: keep,
});

export const loadTask = (fs: FileSystem, path: string) =>
  fs.readJson(path, Task).mapErr(policy({ InvalidShape: TaskError.TaskInvalid }));

/** The paths of the task files in a directory, in order. */
export const listTasks = (fs: FileSystem, directory: string) =>
  fs
    .readDir(directory)
    .map((entries) => entries.filter(({ name }) => name.endsWith(".json")))
    .map((entries) => entries.map(({ name }) => `${directory}/${name}`))
    .mapErr(policy({}));
