import { type Driver, idOf, typeOf } from "../driver/driver.js";
import { hasCode } from "../driver/errno.js";
import { withBlame } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import type { Async, Face } from "./face.js";
import { onPaths, type Path } from "./path.js";

/** The operations that give a file another name. */
export interface LinkOperations<F extends Face> {
  /**
   * Renames in one step, within one device. As in Go, it replaces a file at `to`, but never a
   * directory: that is `AlreadyExists`. `move` replaces nothing unless asked, and crosses devices.
   */
  rename(this: void, from: Path, to: Path): Async<F, void, FsError<Row<"rename">>>;
  /** Makes `to` a hard link to the file at `from`. */
  link(this: void, from: Path, to: Path): Async<F, void, FsError<Row<"link">>>;
  /**
   * Makes a symbolic link at `path` whose text is `target`, which need not exist. An error has the
   * link in `path` and the target in `dest`.
   */
  symlink(this: void, target: Path, path: Path): Async<F, void, FsError<Row<"symlink">>>;
}

const ofOnePath = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "EEXIST", "ERR_OUTSIDE_ROOT"];

/** Says which of two paths a failed lookup was about. The system does not. */
export async function blameSide(driver: Driver, from: string, thrown: unknown): Promise<unknown> {
  if (!hasCode(thrown, ...ofOnePath)) return thrown;
  const sourceIsThere = await driver.lstat(from).then(Boolean, () => false);
  return withBlame(thrown, sourceIsThere ? "destination" : "source");
}

async function rename(driver: Driver, from: string, to: string): Promise<void> {
  const old = await driver.lstat(to).catch(() => undefined);
  if (old && typeOf(old) === "directory") {
    // One directory under two spellings is a change of case, on a file system that ignores case.
    if (idOf(await driver.lstat(from)) !== idOf(old) || from === to) throw fault("EEXIST");
  }
  await driver.rename(from, to).catch((thrown: unknown) => {
    // A directory has appeared there since the look above.
    throw hasCode(thrown, "EISDIR", "ENOTEMPTY") ? fault("EEXIST") : thrown;
  });
}

/** The operations that give a file another name, over a driver. */
export function linkOperations(driver: Driver): LinkOperations<"neverthrow"> {
  const blaming =
    (work: (from: string, to: string) => Promise<void>) =>
    (from: string, to: string): Promise<void> =>
      work(from, to).catch(async (thrown: unknown) =>
        Promise.reject(await blameSide(driver, from, thrown)),
      );
  const renaming = blaming((from, to) => rename(driver, from, to));
  const linking = blaming((from, to) => driver.link(from, to));
  return {
    rename: (from, to) => onPaths("rename", from, to, undefined, renaming),
    link: (from, to) => onPaths("link", from, to, undefined, linking),
    symlink: (target, given) =>
      onPaths("symlink", given, target, undefined, (path, text) =>
        driver.symlink(text, path).catch((thrown: unknown) => {
          const textAtFault =
            text === "" || (text.length >= 1024 && hasCode(thrown, "ENAMETOOLONG"));
          throw withBlame(thrown, textAtFault ? "the text of the link" : "cannot create the link");
        }),
      ),
  };
}
