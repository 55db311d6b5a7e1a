/** The storage layer: it turns what the file system says into what the domain means. */
import { type FileSystem, type FsError, keep, translate } from "kindfs";
import type { ResultAsync } from "neverthrow";
import { type LoadError, Task } from "./task.js";

const unavailable = ({ path, op }: FsError): LoadError => ({
  kind: "TaskFileUnavailable",
  path,
  op,
});
const failed = ({ path }: FsError): LoadError => ({ kind: "StorageFailed", path });

/** Take any rule away, and this does not compile. */
export function loadTask(
  fs: Pick<FileSystem, "readJson">,
  path: string,
): ResultAsync<Task, LoadError> {
  return fs.readJson(path, Task).mapErr(
    translate({
      NotFound: unavailable,
      NotDirectory: unavailable,
      IsDirectory: unavailable,
      InvalidPath: unavailable,
      InvalidEncoding: (e) => ({ kind: "TaskFileMalformed", path: e.path, line: e.line }),
      InvalidJson: (e) => ({
        kind: "TaskFileMalformed",
        path: e.path,
        line: e.line,
        column: e.column,
      }),
      InvalidShape: (e) => ({ kind: "TaskInvalid", path: e.path, issues: e.issues }),
      TooLarge: failed,
      Exhausted: failed,
      Io: failed,
      PermissionDenied: keep,
    }),
  );
}
