/** Removes a path and all below it, and says that it has gone only if it has. */
import { Pool } from "../async/pool.js";
import { eachWithBookmark, inDirectory, withBookmark } from "../driver/bookmark.js";
import type { Bookmark, Driver, SharingRetry } from "../driver/driver.js";
import { listDirectory } from "../driver/listing.js";
import { hasOwnName, prefixOf, trimSlashes } from "../paths/syntax.js";
import { type DirEntry, type FileType, typeOf } from "../driver/status.js";
import { noRetry } from "../driver/windows/sharing.js";
import { isInstance } from "../errors/classify.js";
import { withDetails } from "../errors/details.js";
import { CallerThrow, callersCode, fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import {
  hasCode,
  ignoreFailure,
  mapFailure,
  refusalCodes,
  succeeds,
} from "../operation/recovery.js";
import { checkSignal } from "../operation/signal.js";
import type { Steps } from "../operation/steps.js";
import { lstatIfThere } from "./follow-links.js";

/** A report that one more entry of a tree has been dealt with. */
export interface Progress {
  /** The entry, below the path that the caller gave; for a copy, in the source. */
  readonly path: string;
  readonly type: FileType;
  /** How many entries are done, this one included. */
  readonly entries: number;
}

/** How to remove a tree. */
export interface RemoveTreeOptions {
  readonly signal?: Signal;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Make read-only directories writable first. It is for trees that the library made or has copied. */
  readonly unlock?: boolean;
  /** Asked before each entry goes. `false` leaves it quietly, and a throw leaves it as a failure. */
  readonly mayRemove?: (path: string) => Steps<boolean>;
}

/** How often a directory is listed, if entries keep appearing in it. */
const mostPasses = 3;
/** How many entries are removed at once, besides the one that the call itself is at. */
const extraWorkers = 32;
/** The mode bits that let a directory's owner list it and remove its entries. */
const ownerAccess = 0o700;

function* removeDirectory(driver: Driver, path: string, retry?: SharingRetry): Steps<void> {
  // POSIX allows EEXIST as well as ENOTEMPTY for a directory that has entries.
  if (!(yield* succeeds(driver.rmdir(path, retry), "EEXIST"))) throw fault("ENOTEMPTY");
}

/** Removes a file, a link or an empty directory. */
export function* removeEntry(driver: Driver, path: string, retry?: SharingRetry): Steps<void> {
  try {
    yield* driver.unlink(path, retry);
  } catch (thrown) {
    // Linux refuses to unlink a directory with EISDIR, and other systems with EPERM.
    if (!hasCode(thrown, "EISDIR", "EPERM")) throw thrown;
    try {
      yield* removeDirectory(driver, path, retry);
    } catch (second) {
      // Of a file, Windows says that there is no such directory.
      const isFile = hasCode(second, "ENOENT") && (yield* ignoreFailure(driver.lstat(path)));
      throw isFile || hasCode(second, "ENOTDIR") ? thrown : second;
    }
  }
}

class TreeRemover {
  private readonly pool = new Pool(extraWorkers);
  private entries = 0;
  firstFailure: { readonly thrown: unknown } | undefined;
  private readonly driver: Driver;

  constructor(
    private readonly bookmark: Bookmark,
    private readonly options: RemoveTreeOptions,
  ) {
    this.driver = bookmark.driver;
  }

  /** Counts the entry in `failed` if it stays. It throws only for a signal or the caller's own throw. */
  *remove(path: string, type: FileType, failed: { count: number }): Steps<void> {
    const { signal, onProgress, mayRemove } = this.options;
    checkSignal(signal);
    try {
      if (mayRemove && !(yield* mayRemove(path))) return;
      if (type !== "directory") yield* removeEntry(this.driver, path, this.retry);
      else if (!(yield* this.emptyAndRemove(path))) {
        failed.count++;
        return;
      }
    } catch (thrown) {
      if (isInstance(thrown, CallerThrow)) throw thrown;
      checkSignal(signal);
      if (hasCode(thrown, "ENOENT") && (yield* this.hasGone(path))) return;
      this.firstFailure ??= { thrown: withDetails(thrown, { path }) };
      failed.count++;
      return;
    }
    if (!onProgress) return;
    this.driver.noteWait?.();
    callersCode(() => onProgress({ path, type, entries: ++this.entries }));
  }

  /** Once one entry has stayed the call has failed, and a wait for each of the others could take hours. */
  private get retry(): SharingRetry {
    return this.firstFailure ? noRetry : this.options;
  }

  /** Checks an ENOENT, which may be about another entry, or about a step that the system took on the way. */
  private *hasGone(path: string): Steps<boolean> {
    const exists = yield* ignoreFailure(succeeds(this.driver.lstat(path), "ENOENT"));
    return exists === false;
  }

  /** Says whether the directory is gone. If not, an entry in it has recorded why. */
  private *emptyAndRemove(path: string): Steps<boolean> {
    const { driver } = this;
    const { signal, unlock } = this.options;
    if (unlock) {
      const { mode } = yield* driver.lstat(path);
      if ((mode & ownerAccess) !== ownerAccess)
        yield* succeeds(driver.chmod(path, (mode & 0o7777) | ownerAccess), ...refusalCodes);
    }
    for (let pass = 1; ; pass++) {
      let entries: DirEntry[];
      try {
        entries = yield* listDirectory(driver, path, signal);
      } catch (thrown) {
        // It may be empty, or no directory any more; if it will not go, the listing is what failed.
        yield* mapFailure(removeEntry(driver, path, this.retry), () => thrown);
        return true;
      }
      const failed = { count: 0 };
      if (entries.length > 0) yield* this.removeEntries(path, entries, failed);
      if (failed.count > 0) return false;
      checkSignal(signal);
      const retried = pass < mostPasses ? ["ENOTEMPTY"] : [];
      if (yield* succeeds(removeDirectory(driver, path, this.retry), ...retried)) return true;
    }
  }

  private removeEntries(path: string, entries: DirEntry[], failed: { count: number }): Steps<void> {
    const { bookmark, pool } = this;
    const prefix = prefixOf(path);
    const remove = ({ name, type }: DirEntry): Steps<void> =>
      this.remove(prefix + name, type, failed);
    if (!bookmark.holds) return pool.each(entries, remove);
    const removing = eachWithBookmark(pool, entries, ({ type }) => type === "directory", remove);
    return inDirectory(bookmark, path, removing);
  }
}

/** Throws for a path that reaches a directory without naming it, which is too easily a mistake. */
export function* refuseRootOrDot(driver: Driver, path: string): Steps<void> {
  if (path === "" || hasOwnName(path)) return;
  try {
    yield* driver.lstat(path);
  } catch (thrown) {
    if (hasCode(thrown, "ERR_OUTSIDE_ROOT", "EBADF")) throw thrown;
  }
  throw fault("EINVAL", "will not act on the root directory, or on a path that ends in . or ..");
}

/** Removes a path and all below it. It removes what it can, and then throws the first failure. */
export function* removeTree(
  driver: Driver,
  given: string,
  options: RemoveTreeOptions = {},
): Steps<void> {
  if (given === "") return;
  const path = trimSlashes(given);
  yield* refuseRootOrDot(driver, path);
  const status = yield* lstatIfThere(driver, path);
  if (status === undefined) return;
  yield* withBookmark(driver, (bookmark) => removeWith(bookmark, path, typeOf(status), options));
}

function* removeWith(
  bookmark: Bookmark,
  path: string,
  type: FileType,
  options: RemoveTreeOptions,
): Steps<void> {
  const remover = new TreeRemover(bookmark, options);
  yield* remover.remove(path, type, { count: 0 });
  if (remover.firstFailure) throw remover.firstFailure.thrown;
}
