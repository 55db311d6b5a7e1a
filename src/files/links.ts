/** The operations that give a file another name. */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { idOf, typeOf } from "../driver/status.js";
import { renameOrBusy } from "../driver/windows-sharing.js";
import { withBlame } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { flag } from "../operation/arguments.js";
import type { Form, Gives } from "../operation/forms.js";
import { hasCode, ignoreFailure, succeeds } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { makeParents, type ParentOptions } from "./directories.js";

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
    options?: ParentOptions,
  ): Gives<F, void, FsError<Row<"link">>>;
  /**
   * Makes a symbolic link at `path` whose text is `target`, which need not exist. An error has the
   * link in `path` and the target in `dest`.
   */
  symlink(
    this: void,
    target: Path,
    path: Path,
    options?: ParentOptions,
  ): Gives<F, void, FsError<Row<"symlink">>>;
}

const ofOnePath = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "EEXIST", "ERR_OUTSIDE_ROOT"];

/** Says which of two paths a failed lookup was about. The system does not. */
export function* blameSide(driver: Driver, from: string, thrown: unknown): Steps<unknown> {
  if (!hasCode(thrown, ...ofOnePath)) return thrown;
  return withBlame(thrown, (yield* ignoreFailure(driver.lstat(from))) ? "destination" : "source");
}

export function* rename({ driver }: FileCall, from: string, to: string): Steps<void> {
  try {
    const old = yield* ignoreFailure(driver.lstat(to));
    if (old && typeOf(old) === "directory") {
      // One directory under two spellings is a change of case, on a file system that ignores case.
      if (idOf(yield* driver.lstat(from)) !== idOf(old) || from === to) throw fault("EEXIST");
    }
    // A directory may have appeared there since the look above.
    if (!(yield* succeeds(renameOrBusy(driver, from, to), "EISDIR", "ENOTEMPTY")))
      throw fault("EEXIST");
  } catch (thrown) {
    throw yield* blameSide(driver, from, thrown);
  }
}

export function* link(
  { driver }: FileCall,
  from: string,
  to: string,
  options?: ParentOptions,
): Steps<void> {
  try {
    if (flag("createParents", options?.createParents)) {
      yield* driver.lstat(from); // No directory is made for a source that is missing.
      yield* makeParents(driver, to);
    }
    yield* driver.link(from, to);
  } catch (thrown) {
    throw yield* blameSide(driver, from, thrown);
  }
}

export function* symlink(
  { driver }: FileCall,
  text: string,
  path: string,
  options?: ParentOptions,
): Steps<void> {
  const createParents = flag("createParents", options?.createParents);
  try {
    if (createParents && text !== "") yield* makeParents(driver, path);
    yield* driver.symlink(text, path);
  } catch (thrown) {
    const textAtFault = text === "" || (text.length >= 1024 && hasCode(thrown, "ENAMETOOLONG"));
    throw withBlame(thrown, textAtFault ? "the text of the link" : "cannot create the link");
  }
}
