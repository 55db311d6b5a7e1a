/** The operations that give a file another name. */
import { besidePaths } from "../driver/bookmark.js";
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { typeOf } from "../driver/status.js";
import { renameOrBusy } from "../driver/windows/sharing.js";
import { withReasonPrefix, withSide } from "../errors/details.js";
import { fault, type Side } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { flag } from "../operation/arguments.js";
import type { Form, Gives } from "../operation/forms.js";
import { hasCode, ignoreFailure, mapFailure, succeeds } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { makeParents, type ParentOptions } from "./directories.js";
import { isSameFile } from "./same-file.js";
import { onDestination, onSource } from "./sides/blame.js";
import { diagnoseLink, diagnoseRename, failsWith } from "./sides/diagnosis.js";

/** The operations that give a file another name. */
export interface LinkOperations<F extends Form> {
  /**
   * Renames in one step, within one device. As in Go, it replaces a file at `to`, but never a
   * directory: that is `AlreadyExists`. `move` replaces nothing unless asked, and crosses devices.
   */
  rename(this: void, from: Path, to: Path): Gives<F, void, FsError<Row<"rename">>>;
  /** Makes `to` a hard link to the file at `from`. */
  link(
    this: void,
    from: Path,
    to: Path,
    options?: ParentOptions & object,
  ): Gives<F, void, FsError<Row<"link">>>;
  /**
   * Makes a symbolic link at `path` whose text is `target`, which need not exist. An error has the
   * link in `path` and the target in `dest`.
   */
  symlink(
    this: void,
    target: Path,
    path: Path,
    options?: ParentOptions & object,
  ): Gives<F, void, FsError<Row<"symlink">>>;
}

function* renameEntry(driver: Driver, from: string, to: string): Steps<void> {
  try {
    const old = yield* ignoreFailure(driver.lstat(to));
    if (old && typeOf(old) === "directory") {
      // One directory under two spellings is a change of case, on a file system that ignores case.
      const source = { driver, path: from, status: yield* driver.lstat(from) };
      const isSame = yield* isSameFile(source, { driver, path: to, status: old });
      if (!isSame || from === to) throw fault("EEXIST");
    }
    // A directory may have appeared there since the look above.
    const renamed = yield* succeeds(renameOrBusy(driver, from, to), "EISDIR", "ENOTEMPTY");
    if (!renamed) throw fault("EEXIST");
  } catch (thrown) {
    throw yield* diagnoseRename({ driver, from, to }, thrown);
  }
}

export function rename({ driver }: FileCall, from: string, to: string): Steps<void> {
  return besidePaths(driver, from, to, (near) => renameEntry(near, from, to));
}

function* linkEntry(driver: Driver, from: string, to: string, createParents: boolean): Steps<void> {
  if (createParents) {
    yield* onSource(driver.lstat(from)); // No directory is made for a source that is missing.
    yield* onDestination(makeParents(driver, to));
  }
  try {
    yield* driver.link(from, to);
  } catch (thrown) {
    throw yield* diagnoseLink({ driver, from, to }, thrown);
  }
}

export function link(
  { driver }: FileCall,
  from: string,
  to: string,
  options?: ParentOptions,
): Steps<void> {
  const createParents = flag("createParents", options?.createParents);
  return besidePaths(driver, from, to, (near) => linkEntry(near, from, to, createParents));
}

/** The lowest limit that common systems put on the text of a link, in bytes. macOS and XFS have it. */
const lowestTextLimit = 1024;

/** Whether a symbolic link could not be made because of its own path, or of its text, which is `dest`. */
function* sideOfSymlink(
  driver: Driver,
  text: string,
  path: string,
  thrown: unknown,
): Steps<Side | undefined> {
  // Node's permission model checks both the link and its text.
  if (hasCode(thrown, "ERR_ACCESS_DENIED")) return undefined;
  if (text === "" && hasCode(thrown, "ENOENT")) return "dest";
  if (!hasCode(thrown, "ENAMETOOLONG") || Buffer.byteLength(text) < lowestTextLimit) return "path";
  return (yield* failsWith("ENAMETOOLONG", driver.lstat(path))) ? "path" : "dest";
}

function explainSymlinkFailure(thrown: unknown, side: Side | undefined): unknown {
  const words = side === "dest" ? "the text of the link" : "cannot create the link";
  return withReasonPrefix(side ? withSide(thrown, side) : thrown, words);
}

export function* symlink(
  { driver }: FileCall,
  text: string,
  path: string,
  options?: ParentOptions,
): Steps<void> {
  if (flag("createParents", options?.createParents) && text !== "")
    yield* mapFailure(makeParents(driver, path), (thrown) => explainSymlinkFailure(thrown, "path"));
  try {
    yield* driver.symlink(text, path);
  } catch (thrown) {
    throw explainSymlinkFailure(thrown, yield* sideOfSymlink(driver, text, path, thrown));
  }
}
