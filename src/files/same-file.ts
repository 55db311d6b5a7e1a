/** Tells whether two paths are of one file. It goes by inode, or by real path where there is none. */
import type { Driver } from "../driver/driver.js";
import { realPathOfEntry } from "../driver/identity.js";
import { listDirectory } from "../driver/listing.js";
import { hasInode, idOf, type Status } from "../driver/status.js";
import type { Steps } from "../operation/steps.js";
import { foldCaseAndForm } from "../paths/names.js";
import { parentOf, splitPath } from "../paths/syntax.js";

/** A file on some driver, with the path by which its status was taken. */
export interface FileOnDriver {
  readonly driver: Driver;
  readonly path: string;
  readonly status: Status;
}

/** Whether a directory holds a path's last name, spelled just so. */
export function* isListed(driver: Driver, path: string): Steps<boolean> {
  const own = splitPath(path).name;
  return (yield* listDirectory(driver, parentOf(path))).some(({ name }) => name === own);
}

/** Whether two real paths that exist are one. They may differ in case where the volume ignores that. */
function* isSamePath(driver: Driver, first: string, second: string): Steps<boolean> {
  if (foldCaseAndForm(first) !== foldCaseAndForm(second)) return false;
  for (let a = first, b = second; a !== b && a !== parentOf(a); a = parentOf(a), b = parentOf(b)) {
    if (splitPath(a).name === splitPath(b).name) continue;
    if ((yield* isListed(driver, a)) && (yield* isListed(driver, b))) return false;
  }
  return true;
}

/** Whether two are one file. Without inodes, two hard links count as two files. */
export function* isSameFile(a: FileOnDriver, b: FileOnDriver): Steps<boolean> {
  if (a.driver.realm !== b.driver.realm || idOf(a.status) !== idOf(b.status)) return false;
  if (hasInode(a.status)) return true;
  const first = yield* realPathOfEntry(a.driver, a.path, a.status);
  const second = yield* realPathOfEntry(b.driver, b.path, b.status);
  const outside = a.driver.unconfine ? (yield* a.driver.unconfine(".")).driver : a.driver;
  return yield* isSamePath(outside, first, second);
}

/** Looks at what two paths lead to, and says whether that is one file. */
export function* leadToSameFile(driver: Driver, first: string, second: string): Steps<boolean> {
  const a = { driver, path: first, status: yield* driver.stat(first) };
  const b = { driver, path: second, status: yield* driver.stat(second) };
  return yield* isSameFile(a, b);
}
