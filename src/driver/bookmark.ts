/** Lets work that makes calls at every level of a path go down it once. Only a root needs that. */
import { Pool } from "../async/pool.js";
import { andFinally } from "../operation/recovery.js";
import { type Steps, stepsGiving } from "../operation/steps.js";
import { parentOf } from "../paths/syntax.js";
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

function* runAndNoteWait<T>(driver: Driver, steps: Steps<T>): Steps<T> {
  try {
    return yield* steps;
  } finally {
    driver.noteWait?.();
  }
}

/** Runs steps that may wait for the caller's code. However they end, the driver's bookmarks are checked again. */
export function asWait<T>(driver: Driver, steps: Steps<T>): Steps<T> {
  return driver.noteWait ? runAndNoteWait(driver, steps) : steps;
}

/** A bookmark on each side of a copy, and the drivers that use them. */
export interface BookmarkPair {
  readonly source: Driver;
  readonly target: Driver;
  readonly inSource: Bookmark;
  readonly inTarget: Bookmark;
}

/** Runs work with two bookmarks. If the sides have one driver they still do, as the kernel's copy needs. */
export function withBookmarkPair<T>(
  source: Driver,
  target: Driver,
  work: (pair: BookmarkPair) => Steps<T>,
): Steps<T> {
  const isShared = source === target;
  return withBookmark(source, (inSource) =>
    withBookmark(isShared ? inSource.driver : target, (inTarget) => {
      const { driver } = isShared ? inTarget : inSource;
      return work({ source: driver, target: inTarget.driver, inSource, inTarget });
    }),
  );
}

/** Takes each bookmark to the directory of an entry on its side. */
export function* moveBeside(pair: BookmarkPair, from: string, to: string): Steps<void> {
  yield* pair.inSource.moveTo(parentOf(from));
  yield* pair.inTarget.moveTo(parentOf(to));
}

function* moveBesideAndRun<T>(
  pair: BookmarkPair,
  from: string,
  to: string,
  steps: Steps<T>,
): Steps<T> {
  yield* moveBeside(pair, from, to);
  return yield* steps;
}

/** Runs work on two paths of one driver. It is given a driver that has a bookmark beside each. */
export function besidePaths<T>(
  driver: Driver,
  from: string,
  to: string,
  work: (driver: Driver) => Steps<T>,
): Steps<T> {
  if (!driver.bookmark) return work(driver);
  return withBookmarkPair(driver, driver, (pair) =>
    moveBesideAndRun(pair, from, to, work(pair.source)),
  );
}

function* enterAndLeave<T>(bookmark: Bookmark, directory: string, steps: Steps<T>): Steps<T> {
  yield* bookmark.moveTo(directory);
  return yield* andFinally(steps, () => bookmark.moveTo(parentOf(directory)));
}

/** Runs steps with a bookmark in a directory, and then takes it to the one above. */
export function inDirectory<T>(bookmark: Bookmark, directory: string, steps: Steps<T>): Steps<T> {
  return bookmark.holds ? enterAndLeave(bookmark, directory, steps) : steps;
}

/**
 * `Pool.each` for work that has a bookmark, which can be in only one place. The entries that the work may
 * go into are taken one at a time, after the others.
 */
export function* eachWithBookmark<T>(
  pool: Pool,
  entries: readonly T[],
  mayBeEntered: (entry: T) => boolean,
  work: (entry: T) => Steps<unknown>,
): Steps<void> {
  const leaves = entries.filter((entry) => !mayBeEntered(entry));
  yield* pool.each(leaves, work);
  yield* new Pool(0).each(entries.filter(mayBeEntered), work);
}
