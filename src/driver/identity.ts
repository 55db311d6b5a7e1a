/** What tells one file from the others: its inode, or its real path on a volume that has no inodes. */
import { stepsGiving, type Steps } from "../operation/steps.js";
import { parentOf, prefixOf, splitPath } from "../paths/syntax.js";
import { type Driver, realPathOutside } from "./driver.js";
import { hasInode, idOf, type Status, typeOf } from "./status.js";

/** The real path, outside any root, of the entry that has this status. That may be a link. */
export function* realPathOfEntry(driver: Driver, path: string, status: Status): Steps<string> {
  if (typeOf(status) !== "symlink") return yield* realPathOutside(driver, path);
  return prefixOf(yield* realPathOutside(driver, parentOf(path))) + splitPath(path).name;
}

/** Text that no other file on the driver has. It makes a call only for a file that has no inode. */
export function identityOf(driver: Driver, path: string, status: Status): Steps<string> {
  return hasInode(status) ? stepsGiving(idOf(status)) : realPathOfEntry(driver, path, status);
}

/** The status and the identity of what a path leads to. */
export function* identify(driver: Driver, path: string): Steps<{ status: Status; id: string }> {
  const status = yield* driver.stat(path);
  return { status, id: yield* identityOf(driver, path, status) };
}
