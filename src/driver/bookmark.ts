/** Lets work that makes calls at every level of a path go down it once. Only a root needs that. */
import { andFinally } from "../operation/recovery.js";
import { type Steps, stepsGiving } from "../operation/steps.js";
import type { Bookmark, Driver } from "./driver.js";

const nothingToRelease = (): Steps<void> => stepsGiving(undefined);

/** A bookmark that is nowhere yet, and must be released. Outside a root it does nothing. */
export function newBookmark(driver: Driver): Bookmark {
  return (
    driver.bookmark?.() ?? { driver, holds: false, moveTo: stepsGiving, release: nothingToRelease }
  );
}

/** Runs work with a bookmark of its own. */
export function withBookmark<T>(driver: Driver, work: (bookmark: Bookmark) => Steps<T>): Steps<T> {
  const bookmark = newBookmark(driver);
  return bookmark.holds ? andFinally(work(bookmark), () => bookmark.release()) : work(bookmark);
}
