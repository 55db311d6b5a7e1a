/** The operations that look at a path and change nothing. */
import type { FileCall } from "../driver/file-call.js";
import { listDirectory } from "../driver/listing.js";
import type { Path } from "../driver/path-argument.js";
import type { DirEntry } from "../driver/status.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import type { Form, Gives } from "../operation/forms.js";
import { succeeds, tolerate } from "../operation/recovery.js";
import { mapSteps, type Steps } from "../operation/steps.js";
import { type FileInfo, infoOf } from "./info.js";

/** The operations that look at a path and change nothing. */
export interface InspectOperations<F extends Form> {
  /** Describes what a path leads to, following symbolic links. */
  stat(this: void, path: Path): Gives<F, FileInfo, FsError<Row<"stat">>>;
  /** Describes what is at a path; a symbolic link is described itself. */
  lstat(this: void, path: Path): Gives<F, FileInfo, FsError<Row<"lstat">>>;
  /** Says whether a path leads to anything; a dangling link does not. "Cannot tell" is an error, not `false`. */
  exists(this: void, path: Path): Gives<F, boolean, FsError<Row<"exists">>>;
  /** Lists all the entries of a directory, sorted by the bytes of their names. `openDir` streams them. */
  readDir(this: void, path: Path): Gives<F, DirEntry[], FsError<Row<"readDir">>>;
  /** Gives the text of a symbolic link, as it was written. Anything else is `InvalidArgument`. */
  readLink(this: void, path: Path): Gives<F, string, FsError<Row<"readLink">>>;
  /** Gives the absolute path with every link, `.` and `..` resolved. In a `Root` it is relative to the root. */
  realPath(this: void, path: Path): Gives<F, string, FsError<Row<"realPath">>>;
}

export function stat({ driver }: FileCall, path: string): Steps<FileInfo> {
  return mapSteps(driver.stat(path), (status) => infoOf(path, status));
}

export function lstat({ driver }: FileCall, path: string): Steps<FileInfo> {
  return mapSteps(driver.lstat(path), (status) => infoOf(path, status));
}

export function exists({ driver }: FileCall, path: string): Steps<boolean> {
  return succeeds(driver.stat(path), "ENOENT", "ENOTDIR");
}

export function readDir({ driver }: FileCall, path: string): Steps<DirEntry[]> {
  return listDirectory(driver, path);
}

export function* readLink({ driver }: FileCall, path: string): Steps<string> {
  const text = yield* tolerate(driver.readlink(path), "EINVAL");
  if (text === undefined) throw fault("EINVAL", "not a symbolic link");
  return text;
}

export function realPath({ driver }: FileCall, path: string): Steps<string> {
  return driver.realpath(path);
}
