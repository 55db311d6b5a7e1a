/** A move that no rename can make: it copies, syncs, and removes from the source only what it copied. */
import { type BookmarkPair, moveBeside, withBookmarkPair } from "../../driver/bookmark.js";
import type { Driver } from "../../driver/driver.js";
import { foldCaseAndForm } from "../../paths/names.js";
import { parentOf, splitPath } from "../../paths/syntax.js";
import { hasInode, type Status, typeOf } from "../../driver/status.js";
import { detailOf, withDetails } from "../../errors/details.js";
import { fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { lstatIfThere } from "../../files/follow-links.js";
import { removeTree } from "../../files/remove-tree.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { stage, type Staged, syncPath } from "../../files/atomic/staging.js";
import { mapFailure, onFailure } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";
import { notCopyableFault } from "../copy/by-reading.js";
import { TreeCopier } from "../copy/tree-copier.js";
import { sameFileFault } from "../identity.js";
import { MoveCopier } from "./move-copier.js";

/** What is to be moved, and where. */
export interface CrossDeviceMove {
  readonly driver: Driver;
  readonly signal: Signal;
  readonly from: string;
  readonly to: string;
  readonly status: Status;
}

/** A move that is under way. Its driver is that of its bookmarks. */
interface Crossing extends CrossDeviceMove {
  readonly bookmarks: BookmarkPair;
}

/** Puts the finished copy in the destination's place. */
type PutInPlace = (staged: string) => Steps<void>;

/** Whether a source entry has a copy. It throws if the two differ, since the change would be lost. */
function* hasCopy(
  { driver, bookmarks, from, to, status }: Crossing,
  files: MoveCopier,
  path: string,
): Steps<boolean> {
  const copy = to + path.slice(from.length);
  yield* moveBeside(bookmarks, path, copy);
  const now = yield* driver.lstat(path);
  const found = yield* onDestination(lstatIfThere(driver, copy));
  // The copy as a whole may have been taken from its place already.
  const copied = found ?? (path === from ? status : undefined);
  if (copied === undefined) return false;
  const type = typeOf(now);
  let same = type === typeOf(copied);
  if (same && type === "symlink" && found)
    same = (yield* driver.readlink(path)) === (yield* onDestination(driver.readlink(copy)));
  else if (same && type !== "directory") same = files.isUnchanged(now, copied);
  if (same) return true;
  throw fault("EBUSY", "it changed while it was being copied, so it was not removed");
}

/**
 * Throws if the destination is the source, seen through another mount. Where no inode shows that, the
 * temporary name does, by turning up beside the source too.
 */
function* refuseSecondMount({ driver, from, to }: CrossDeviceMove, staged: string): Steps<void> {
  const { prefix, name } = splitPath(from);
  if (foldCaseAndForm(name) !== foldCaseAndForm(splitPath(to).name)) return;
  if (yield* onSource(lstatIfThere(driver, prefix + splitPath(staged).name))) throw sameFileFault();
}

function* fillAndPlace(
  crossing: Crossing,
  files: MoveCopier,
  { path, cleanup }: Staged<void>,
  putInPlace: PutInPlace,
): Steps<void> {
  const { bookmarks, from, to, status, signal } = crossing;
  if (!hasInode(status)) yield* refuseSecondMount(crossing, path);
  if (typeOf(status) === "directory") {
    const top = { name: "", type: "directory", path: from, depth: 0 } as const;
    const destination = { path, parent: undefined, made: true };
    const copier = new TreeCopier(files, bookmarks, { overwrite: false });
    const copying = copier.copy(top, destination, status);
    // An error names the destination that the caller gave, and not the temporary one.
    yield* mapFailure(copying, (thrown) => {
      const dest = detailOf(thrown, "dest");
      return withDetails(thrown, {
        dest: typeof dest === "string" ? to + dest.slice(path.length) : to,
      });
    });
    // An exit must not be emptying it while a thread renames it into place.
    cleanup.cancel();
  }
  checkSignal(signal);
  yield* onDestination(putInPlace(path));
}

/** Copies the source to a temporary name on the destination's device, places it, and removes the source. */
export function moveAcrossDevices(move: CrossDeviceMove, putInPlace: PutInPlace): Steps<void> {
  return withBookmarkPair(move.driver, move.driver, (bookmarks) =>
    copyAndRemove({ ...move, driver: bookmarks.source, bookmarks }, putInPlace),
  );
}

function* copyAndRemove(crossing: Crossing, putInPlace: PutInPlace): Steps<void> {
  const { driver, from, to, status, signal } = crossing;
  const files = new MoveCopier(driver, signal);
  const type = typeOf(status);
  if (type !== "file" && type !== "symlink" && type !== "directory") throw notCopyableFault(status);
  const staged = yield* stage(driver, to, (name) => {
    if (type === "directory") return onDestination(driver.mkdir(name, 0o700));
    return type === "file"
      ? files.createFile(from, name, status)
      : files.createLink(from, name, status);
  });
  try {
    yield* onFailure(fillAndPlace(crossing, files, staged, putInPlace), () =>
      onDestination(removeTree(driver, staged.path, { unlock: true })),
    );
  } finally {
    staged.cleanup.cancel();
  }
  yield* onDestination(syncPath(driver, parentOf(to)));
  const mayRemove = (path: string): Steps<boolean> => hasCopy(crossing, files, path);
  yield* onSource(removeTree(driver, from, { unlock: true, mayRemove }));
}
