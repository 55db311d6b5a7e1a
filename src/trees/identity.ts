/** Refuses a copy or a move whose destination is its source, or lies inside it. */
import { withBookmark } from "../driver/bookmark.js";
import type { Bookmark, Driver } from "../driver/driver.js";
import { findNearest, pathAndAncestors } from "../paths/ancestors.js";
import { parentOf, prefixOf, splitPath } from "../paths/syntax.js";
import { type Fault, fault } from "../errors/fault.js";
import { type FileOnDriver, isSameFile } from "../files/same-file.js";
import { onSource } from "../files/sides/blame.js";
import { ignoreFailure, succeeds, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";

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
  if (status && (yield* isSameFile({ driver, path: to, status }, source))) throw sameFileFault();
}

/** Throws if a path leads to the very file that it would replace, as a link to that file does. */
export function* refuseOwnTarget(driver: Driver, from: string, old: FileOnDriver): Steps<void> {
  const unreachable = ["ENOENT", "ENOTDIR", "ELOOP", "EACCES", "ERR_OUTSIDE_ROOT"];
  const status = yield* onSource(tolerate(driver.stat(from), ...unreachable));
  if (status && (yield* isSameFile({ driver, path: from, status }, old))) throw sameFileFault();
}

/** The real path of the last thing that exists on the way that a path would take once its directories were made. */
function* nearestExisting(bookmark: Bookmark, path: string): Steps<string> {
  const { driver } = bookmark;
  const realOf = (at: string): Steps<string | undefined> =>
    tolerate(driver.realpath(at), "ENOENT", "ENOTDIR");
  const whole = yield* realOf(path);
  if (whole !== undefined) return whole;
  const upwards = pathAndAncestors(path);
  const firstMissing = upwards.indexOf(yield* bookmark.moveTo(parentOf(path)));
  const nearest = yield* findNearest(upwards, Math.max(1, firstMissing), realOf);
  if (nearest === undefined) return upwards.at(-1) ?? path;
  let { path: existing, found: real } = nearest;
  const ahead = upwards.slice(0, nearest.index).map((at) => splitPath(at).name);
  // After `missing/..` the path is among things that exist again.
  let missingLevels = 0;
  for (const name of ahead.reverse().filter((one) => one !== ".")) {
    if (missingLevels > 0) {
      missingLevels += name === ".." ? -1 : 1;
      continue;
    }
    yield* bookmark.moveTo(existing);
    const next = prefixOf(existing) + name;
    if (yield* succeeds(driver.lstat(next), "ENOENT", "ENOTDIR")) {
      const found: string | undefined = yield* realOf(next);
      if (found === undefined) break; // No directory can be made through a link that dangles.
      [existing, real] = [next, found];
    } else missingLevels = 1;
  }
  return real;
}

/** Whether a path, which need not exist, is a given directory or lies below it. */
export function* isWithin(driver: Driver, path: string, directory: FileOnDriver): Steps<boolean> {
  if (driver.realm !== directory.driver.realm) return false;
  const nearest = yield* withBookmark(driver, (bookmark) => nearestExisting(bookmark, path));
  const real = driver.unconfine ? yield* driver.unconfine(nearest) : { driver, path: nearest };
  for (let at = real.path; ; at = parentOf(at)) {
    const status = yield* tolerate(real.driver.stat(at), "EACCES", "ERR_ACCESS_DENIED");
    if (status && (yield* isSameFile({ driver: real.driver, path: at, status }, directory)))
      return true;
    if (parentOf(at) === at) return false;
  }
}
