import type { DirEntry, Driver, Status } from "../driver/driver.js";
import { tolerate } from "../driver/errno.js";
import { gate } from "../driver/gate.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row, Signal } from "../errors/rows.js";
import type { Async, Face } from "./face.js";
import { type FileInfo, infoOf } from "./info.js";
import { onPath, type Path } from "./path.js";

/** The operations that look at a path and change nothing. */
export interface InspectOperations<F extends Face> {
  /** Describes what a path leads to, following symbolic links. */
  stat(this: void, path: Path): Async<F, FileInfo, FsError<Row<"stat">>>;
  /** Describes what is at a path; a symbolic link is described itself. */
  lstat(this: void, path: Path): Async<F, FileInfo, FsError<Row<"lstat">>>;
  /** Whether a path leads to anything; a dangling link does not. "Cannot tell" is an error, not `false`. */
  exists(this: void, path: Path): Async<F, boolean, FsError<Row<"exists">>>;
  /** All the entries of a directory, sorted by the bytes of their names. `openDir` streams them. */
  readDir(this: void, path: Path): Async<F, DirEntry[], FsError<Row<"readDir">>>;
  /** The text of a symbolic link, as it was written. Anything else is `InvalidArgument`. */
  readLink(this: void, path: Path): Async<F, string, FsError<Row<"readLink">>>;
  /** The absolute path with every link, `.` and `..` resolved. In a `Root` it is relative to the root. */
  realPath(this: void, path: Path): Async<F, string, FsError<Row<"realPath">>>;
}

/** A directory's entries, read in its turn at the gate. */
export function listDirectory(driver: Driver, path: string, signal?: Signal): Promise<DirEntry[]> {
  return gate.run(signal, () => driver.readdir(path), true);
}

/** What is at a path, or `undefined` if nothing is. */
export function lstatIfThere(driver: Driver, path: string): Promise<Status | undefined> {
  return driver.lstat(path).catch(tolerate("ENOENT"));
}

/** The operations that look at a path, over a driver. */
export function inspectOperations(driver: Driver): InspectOperations<"neverthrow"> {
  return {
    stat: (given) =>
      onPath("stat", given, undefined, (path) => driver.stat(path).then((s) => infoOf(path, s))),
    lstat: (given) =>
      onPath("lstat", given, undefined, (path) => driver.lstat(path).then((s) => infoOf(path, s))),
    exists: (given) =>
      onPath("exists", given, undefined, (path) =>
        driver.stat(path).catch(tolerate("ENOENT", "ENOTDIR")).then(Boolean),
      ),
    readDir: (given) => onPath("readDir", given, undefined, (path) => listDirectory(driver, path)),
    readLink: (given) =>
      onPath("readLink", given, undefined, async (path) => {
        const target = await driver.readlink(path).catch(tolerate("EINVAL"));
        if (target === undefined) throw fault("EINVAL", "not a symbolic link");
        return target;
      }),
    realPath: (given) => onPath("realPath", given, undefined, (path) => driver.realpath(path)),
  };
}
