/** The storage layer: it turns what the file system says into what the domain means. */
import {
  type FileSystem,
  forKinds,
  type FsError,
  keep,
  type Row,
  translateSome,
  translator,
} from "kindfs";
import type { ResultAsync } from "neverthrow";
import { type LoadError, Task } from "./task.js";

/** What a failure means for any file that this program reads. */
const policy = translator<FsError<Row<"readFile">>>()({
  ...forKinds(["NotFound", "NotDirectory", "IsDirectory", "InvalidPath"], ({ path, op }) => ({
    kind: "TaskFileUnavailable",
    path,
    op,
  })),
  ...forKinds(["TooLarge", "Exhausted", "Io"], ({ path }) => ({ kind: "StorageFailed", path })),
  PermissionDenied: keep,
});

/** Take any rule away, here or in the policy, and this does not compile. */
export function loadTask(
  fs: Pick<FileSystem, "readJson">,
  path: string,
): ResultAsync<Task, LoadError> {
  return fs.readJson(path, Task).mapErr(
    translateSome(
      {
        InvalidEncoding: ({ line }) => ({ kind: "TaskFileMalformed", path, line }),
        InvalidJson: ({ line, column }) => ({ kind: "TaskFileMalformed", path, line, column }),
        InvalidShape: ({ issues }) => ({ kind: "TaskInvalid", path, issues }),
      },
      policy,
    ),
  );
}
