/** "The same file" and "inside itself" go by device and inode, since one file has many spellings. */
import { type Driver, idOf, type Status } from "../driver/driver.js";
import { tolerate } from "../driver/errno.js";
import { parentOf, trimSlashes } from "../driver/paths.js";

/** A file on some driver. */
export interface Known {
  readonly driver: Driver;
  readonly status: Status;
}

/** Whether two statuses are of one file. */
export function isSame(a: Known, b: Known): boolean {
  return a.driver.realm === b.driver.realm && idOf(a.status) === idOf(b.status);
}

/** The real path of the nearest directory that exists at or above where a path would lead. */
async function nearestExisting(driver: Driver, path: string): Promise<string> {
  const real = await driver.realpath(path).catch(tolerate("ENOENT", "ENOTDIR"));
  if (real !== undefined || parentOf(path) === trimSlashes(path)) return real ?? path;
  return nearestExisting(driver, parentOf(path));
}

/** Whether a path, which need not exist, is a given directory or lies below it. */
export async function isWithin(driver: Driver, path: string, directory: Known): Promise<boolean> {
  if (driver.realm !== directory.driver.realm) return false;
  const nearest = await nearestExisting(driver, path);
  const real = (await driver.unconfine?.(nearest)) ?? { driver, path: nearest };
  for (let at = real.path; ; at = parentOf(at)) {
    const status = await real.driver.stat(at).catch(tolerate("EACCES", "ERR_ACCESS_DENIED"));
    if (status && isSame({ driver: real.driver, status }, directory)) return true;
    if (parentOf(at) === at) return false;
  }
}
