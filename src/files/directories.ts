/** The operations that make directories. */
import { withBookmark } from "../driver/bookmark.js";
import type { Bookmark, Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { refuseLongPath } from "../driver/path-length.js";
import { parentOf, trimSlashes } from "../paths/syntax.js";
import { typeOf } from "../driver/status.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row, Signal } from "../errors/rows.js";
import type { Form, Gives } from "../operation/forms.js";
import { hasCode, ignoreFailure, tolerate } from "../operation/recovery.js";
import { checkSignal } from "../operation/signal.js";
import type { Steps } from "../operation/steps.js";
import { followLinks } from "./follow-links.js";
import { modeOf } from "./arguments.js";

/** The options of an operation that makes directories. */
export interface MkdirOptions {
  /** The mode of each new directory, less the umask. The default is `0o777`. */
  readonly mode?: number | undefined;
}

/** The options of an operation that can make the directories above its destination. */
export interface ParentOptions {
  /** Make any missing directories above the destination. They stay, even after a failure. */
  readonly createParents?: boolean | undefined;
}

/** The operations that make directories. */
export interface DirectoryOperations<F extends Form> {
  /** Makes one directory, in a parent that exists. */
  mkdir(this: void, path: Path, options?: MkdirOptions): Gives<F, void, FsError<Row<"mkdir">>>;
  /**
   * Makes a directory and any parents that it lacks. One that exists already is fine, even if
   * another process has just made it. Anything else in the way is `NotDirectory`.
   */
  mkdirAll(
    this: void,
    path: Path,
    options?: MkdirOptions,
  ): Gives<F, void, FsError<Row<"mkdirAll">>>;
}

/** Throws unless a `mkdir` failed only because the directory is there. */
function* requireDirectory(driver: Driver, path: string, thrown: unknown): Steps<void> {
  if (hasCode(thrown, "ENOENT")) throw thrown;
  // Some systems refuse for another reason first, even though the directory is there.
  const taken = hasCode(thrown, "EEXIST");
  const status = taken
    ? yield* tolerate(driver.stat(path), "ENOENT", "ENOTDIR", "ELOOP")
    : yield* ignoreFailure(driver.stat(path));
  if (status && typeOf(status) === "directory") return;
  throw taken ? fault("ENOTDIR", "something that is not a directory is in the way") : thrown;
}

/**
 * Goes up from a path until a directory can be made or is there, and gives that one. The bookmark finds
 * the first that is missing. It is used only after two levels, since it costs more than one lookup does.
 */
function* ensureNearest(bookmark: Bookmark, path: string, mode: number): Steps<string> {
  for (let at = path; ;) {
    try {
      yield* bookmark.driver.mkdir(at, mode);
    } catch (thrown) {
      const isTop = at === "" || parentOf(at) === trimSlashes(at);
      if (!isTop && hasCode(thrown, "ENOENT", "ELOOP")) {
        // Windows may say ENOENT of a path that is too long.
        if (at === path) refuseLongPath(bookmark.driver, path);
        at = at === path ? parentOf(at) : yield* bookmark.moveTo(parentOf(at));
        continue;
      }
      yield* requireDirectory(bookmark.driver, at, thrown);
    }
    return at;
  }
}

/** Each directory is tried at most twice, so a lasting ENOENT cannot make this loop. */
function* ensureAll(bookmark: Bookmark, path: string, mode: number, signal: Signal): Steps<void> {
  const nearest = yield* ensureNearest(bookmark, path, mode);
  const missing: string[] = [];
  for (let at = path; at !== nearest; at = parentOf(at)) missing.push(at);
  for (const at of missing.reverse()) {
    checkSignal(signal);
    if (missing.length > 1) yield* bookmark.moveTo(parentOf(at));
    try {
      yield* bookmark.driver.mkdir(at, mode);
    } catch (thrown) {
      yield* requireDirectory(bookmark.driver, at, thrown);
    }
  }
}

/** Makes a directory and its parents. */
function makeAll(driver: Driver, path: string, mode: number, signal?: Signal): Steps<void> {
  return withBookmark(driver, (bookmark) => ensureAll(bookmark, path, mode, signal));
}

/** Makes the directories above a path. */
export function makeParents(driver: Driver, path: string, signal?: Signal): Steps<void> {
  return makeAll(driver, parentOf(path), 0o777, signal);
}

/** Runs steps that create what `path` leads to. If directories are missing above it, it makes them and tries again. */
export function* withParents<T>(
  driver: Driver,
  path: string,
  create: () => Steps<T>,
  signal?: Signal,
): Steps<T> {
  try {
    return yield* create();
  } catch (thrown) {
    if (!hasCode(thrown, "ENOENT")) throw thrown;
  }
  const target = yield* followLinks(driver, path);
  yield* makeParents(driver, target.path, signal);
  return yield* create();
}

export function mkdir({ driver }: FileCall, path: string, options?: MkdirOptions): Steps<void> {
  return driver.mkdir(path, modeOf(options?.mode, 0o777));
}

export function mkdirAll({ driver }: FileCall, path: string, options?: MkdirOptions): Steps<void> {
  return makeAll(driver, path, modeOf(options?.mode, 0o777));
}
