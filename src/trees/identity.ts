/** Tells whether two files are one, or one is inside another. It goes by inode, since paths can differ. */
import type { Driver } from "../driver/driver.js";
import { parentOf, prefixOf, splitPath, trimSlashes } from "../paths/syntax.js";
import { idOf, type Status } from "../driver/status.js";
import { type Fault, fault } from "../errors/fault.js";
import { onSource } from "../files/sides/blame.js";
import { ignoreFailure, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";

/** A file on some driver. */
export interface FileOnDriver {
  readonly driver: Driver;
  readonly status: Status;
}

/** Whether two statuses are of one file. */
export function isSameFile(a: FileOnDriver, b: FileOnDriver): boolean {
  return a.driver.realm === b.driver.realm && idOf(a.status) === idOf(b.status);
}

/** The fault for a source and a destination that are one file. */
export function sameFileFault(): Fault {
  return fault("EINVAL", "the source and the destination are the same file");
}

/** The fault for a copy or move that would never end, or would eat its own source. */
export function intoItselfFault(): Fault {
  return fault("EINVAL", "cannot copy or move a directory into itself");
}

/** Throws if a destination leads to the source. */
export function* refuseSameFile(source: FileOnDriver, driver: Driver, to: string): Steps<void> {
  const status = yield* ignoreFailure(driver.stat(to));
  if (status && isSameFile({ driver, status }, source)) throw sameFileFault();
}

/** Throws if a path leads to the very file that it would replace, as a link to that file does. */
export function* refuseOwnTarget(driver: Driver, from: string, old: FileOnDriver): Steps<void> {
  const unreachable = ["ENOENT", "ENOTDIR", "ELOOP", "EACCES", "ERR_OUTSIDE_ROOT"];
  const status = yield* onSource(tolerate(driver.stat(from), ...unreachable));
  if (status && isSameFile({ driver, status }, old)) throw sameFileFault();
}

/** Where a path would lead once its missing directories were made: a real path, and how far below it. */
function* nearestExisting(driver: Driver, path: string): Steps<{ real: string; below: number }> {
  const realOf = (at: string): Steps<string | undefined> =>
    tolerate(driver.realpath(at), "ENOENT", "ENOTDIR");
  const real = yield* realOf(path);
  if (real !== undefined || parentOf(path) === trimSlashes(path))
    return { real: real ?? path, below: 0 };
  const above = yield* nearestExisting(driver, parentOf(path));
  const { name } = splitPath(path);
  if (above.below > 0) {
    if (name === ".") return above;
    return { ...above, below: above.below + (name === ".." ? -1 : 1) };
  }
  // After `missing/..` the path is among things that exist again.
  const found = yield* realOf(prefixOf(above.real) + name);
  return found === undefined ? { ...above, below: 1 } : { real: found, below: 0 };
}

/** Whether a path, which need not exist, is a given directory or lies below it. */
export function* isWithin(driver: Driver, path: string, directory: FileOnDriver): Steps<boolean> {
  if (driver.realm !== directory.driver.realm) return false;
  const { real: nearest } = yield* nearestExisting(driver, path);
  const real = driver.unconfine ? yield* driver.unconfine(nearest) : { driver, path: nearest };
  for (let at = real.path; ; at = parentOf(at)) {
    const status = yield* tolerate(real.driver.stat(at), "EACCES", "ERR_ACCESS_DENIED");
    if (status && isSameFile({ driver: real.driver, status }, directory)) return true;
    if (parentOf(at) === at) return false;
  }
}
