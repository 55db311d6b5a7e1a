/** Follows the symbolic links at the end of a path, as opening it would, to find the entry itself. */
import { withBookmark } from "../driver/bookmark.js";
import type { Bookmark, Driver } from "../driver/driver.js";
import { isDescriptorLink } from "../driver/linux/proc.js";
import { endsInSlash, isAbsolute, parentOf, splitPath } from "../paths/syntax.js";
import { type Status, typeOf } from "../driver/status.js";
import { fault } from "../errors/fault.js";
import { tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";

/** The most links that one lookup follows, as on Linux. */
const mostLinks = 40;

/** Where a path leads. */
interface Target {
  readonly path: string;
  /** What is there now. It is not looked up for a path that ends in a slash. */
  readonly status: Status | undefined;
  /** Whether the links end at one that stands for a descriptor, and so at no path at all. */
  readonly isDescriptor: boolean;
}

/** What is at a path, or `undefined` if nothing is. */
export function lstatIfThere(driver: Driver, path: string): Steps<Status | undefined> {
  return tolerate(driver.lstat(path), "ENOENT");
}

/** The entry that a path leads to, which need not exist. */
export function followLinks(driver: Driver, given: string): Steps<Target> {
  return withBookmark(driver, (bookmark) => followWith(bookmark, given));
}

function* followWith(bookmark: Bookmark, given: string): Steps<Target> {
  const { driver } = bookmark;
  let path = given;
  for (let followed = 0; followed <= mostLinks; followed++) {
    const status = endsInSlash(path) ? undefined : yield* lstatIfThere(driver, path);
    const isLink = status !== undefined && typeOf(status) === "symlink";
    if (!isLink || (yield* isDescriptorLink(driver, status)))
      return { path, status, isDescriptor: isLink };
    yield* bookmark.moveTo(parentOf(path));
    const text = yield* driver.readlink(path);
    path = isAbsolute(text) ? text : splitPath(path).prefix + text;
  }
  throw fault("ELOOP");
}
