/** "The same file" and "inside itself" go by device and inode, since one file has many spellings. */
import { type Driver, idOf, type Status } from "../driver/driver.js";
import { tolerate } from "../driver/errno.js";
import { parentOf, prefixOf, splitPath, trimSlashes } from "../driver/paths.js";
import { fault } from "../errors/fault.js";

/** A file on some driver. */
export interface Known {
  readonly driver: Driver;
  readonly status: Status;
}

/** Whether two statuses are of one file. */
export function isSame(a: Known, b: Known): boolean {
  return a.driver.realm === b.driver.realm && idOf(a.status) === idOf(b.status);
}

/** Where a path would lead once its missing directories were made: a real path, and how far below it. */
async function locate(driver: Driver, path: string): Promise<{ real: string; below: number }> {
  const realOf = (at: string): Promise<string | undefined> =>
    driver.realpath(at).catch(tolerate("ENOENT", "ENOTDIR"));
  const real = await realOf(path);
  if (real !== undefined || parentOf(path) === trimSlashes(path))
    return { real: real ?? path, below: 0 };
  const above = await locate(driver, parentOf(path));
  const { name } = splitPath(path);
  if (above.below > 0)
    return { ...above, below: above.below + (name === ".." ? -1 : name === "." ? 0 : 1) };
  // After `missing/..` the path is among things that exist again.
  const found = await realOf(prefixOf(above.real) + name);
  return found === undefined ? { ...above, below: 1 } : { real: found, below: 0 };
}

/** The fault for a source and a destination that are one file. */
export function ontoItself(): unknown {
  return fault("EINVAL", "the source and the destination are the same file");
}

/** Throws if a path leads to the very file that it would replace, as a link to that file does. */
export async function refuseOwnTarget(driver: Driver, from: string, old: Known): Promise<void> {
  const status = await driver
    .stat(from)
    .catch(tolerate("ENOENT", "ENOTDIR", "ELOOP", "EACCES", "ERR_OUTSIDE_ROOT"));
  if (status && isSame({ driver, status }, old)) throw ontoItself();
}

/** Whether a path, which need not exist, is a given directory or lies below it. */
export async function isWithin(driver: Driver, path: string, directory: Known): Promise<boolean> {
  if (driver.realm !== directory.driver.realm) return false;
  const { real: nearest } = await locate(driver, path);
  const real = (await driver.unconfine?.(nearest)) ?? { driver, path: nearest };
  for (let at = real.path; ; at = parentOf(at)) {
    const status = await real.driver.stat(at).catch(tolerate("EACCES", "ERR_ACCESS_DENIED"));
    if (status && isSame({ driver: real.driver, status }, directory)) return true;
    if (parentOf(at) === at) return false;
  }
}
