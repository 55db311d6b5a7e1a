import { type Driver, typeOf } from "../driver/driver.js";
import { hasCode, tolerate } from "../driver/errno.js";
import { parentOf, trimSlashes } from "../driver/paths.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import type { Async, Face } from "./face.js";
import { modeOf } from "./info.js";
import { onPath, type Path } from "./path.js";

/** The options of an operation that makes directories. */
export interface MkdirOptions {
  /** The mode of each new directory, less the umask. The default is `0o777`. */
  readonly mode?: number | undefined;
}

/** The operations that make directories. */
export interface DirectoryOperations<F extends Face> {
  /** Makes one directory, in a parent that exists. */
  mkdir(this: void, path: Path, options?: MkdirOptions): Async<F, void, FsError<Row<"mkdir">>>;
  /**
   * Makes a directory and any parents that it lacks. One that exists already is fine, even if
   * another process has just made it. Anything else in the way is `NotDirectory`.
   */
  mkdirAll(
    this: void,
    path: Path,
    options?: MkdirOptions,
  ): Async<F, void, FsError<Row<"mkdirAll">>>;
}

/** Makes one directory, unless there is one. */
async function ensure(driver: Driver, path: string, mode: number): Promise<void> {
  try {
    await driver.mkdir(path, mode);
  } catch (thrown) {
    if (hasCode(thrown, "ENOENT")) throw thrown;
    // Some systems refuse for another reason first, even though the directory is there.
    const taken = hasCode(thrown, "EEXIST");
    const status = await driver
      .stat(path)
      .catch(taken ? tolerate("ENOENT", "ENOTDIR", "ELOOP") : () => undefined);
    if (status && typeOf(status) === "directory") return;
    throw taken ? fault("ENOTDIR", "something that is not a directory is in the way") : thrown;
  }
}

/** Makes a directory and its parents. Each is tried at most twice, so it cannot spin as Node's can. */
export async function makeAll(driver: Driver, path: string, mode = 0o777): Promise<void> {
  try {
    await ensure(driver, path, mode);
  } catch (thrown) {
    const parent = parentOf(path);
    if (!hasCode(thrown, "ENOENT", "ELOOP") || path === "" || parent === trimSlashes(path))
      throw thrown;
    await makeAll(driver, parent, mode);
    await ensure(driver, path, mode);
  }
}

/** The operations that make directories, over a driver. */
export function directoryOperations(driver: Driver): DirectoryOperations<"neverthrow"> {
  return {
    mkdir: (given, options) =>
      onPath("mkdir", given, options, (path) => driver.mkdir(path, modeOf(options?.mode, 0o777))),
    mkdirAll: (given, options) =>
      onPath("mkdirAll", given, options, (path) =>
        makeAll(driver, path, modeOf(options?.mode, 0o777)),
      ),
  };
}
