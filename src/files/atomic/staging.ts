/** The steps by which new content takes a path's place whole, or not at all. */
import type { Driver, SharingRetry } from "../../driver/driver.js";
import { isMountPoint } from "../../driver/linux/proc.js";
import { endsInSlash, parentOf, splitPath } from "../../paths/syntax.js";
import { permissionModelCodes, syncOpen } from "../../driver/node/permission-model.js";
import { type Status, typeOf } from "../../driver/status.js";
import { canSyncReader } from "../../driver/windows/abilities.js";
import { noRetry, renameOrBusy, withSharingRetry } from "../../driver/windows/sharing.js";
import { deniesWriting } from "../../driver/write-permission.js";
import { fault } from "../../errors/fault.js";
import {
  andFinally,
  hasCode,
  ignoreFailure,
  onFailure,
  refusalCodes,
  succeeds,
  tolerate,
  unsupportedCodes,
} from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Descriptor } from "../descriptor/descriptor.js";
import { ExitCleanup, makeTemporary, type TemporaryEntry } from "../temporary/exit-cleanup.js";
import { followLinks, lstatIfThere } from "../follow-links.js";
import { makeBeside, isStagingName, type MakeEntry } from "../temporary/fresh-name.js";
import { withFile } from "../descriptor/with-file.js";

/** Something new under a temporary name, beside the path that it is meant for. */
export type Staged<T> = TemporaryEntry<T>;

function* makeStaged<T>(driver: Driver, path: string, make: MakeEntry<T>): Steps<Staged<T>> {
  if (isStagingName(splitPath(path).name)) return yield* makeTemporary(driver, path, make(path));
  // A short name may be someone else's, so an exit must not remove it until it has been made.
  const value = yield* make(path);
  return { path, value, cleanup: new ExitCleanup(driver, path) };
}

/** Makes something under a temporary name in the directory of `target`. */
export function* stage<T>(driver: Driver, target: string, make: MakeEntry<T>): Steps<Staged<T>> {
  const [, staged] = yield* makeBeside(target, (path) => makeStaged(driver, path, make));
  return staged;
}

/** Stages a file or a link, and has `place` put it where it belongs. If that fails, it is removed. */
export function* withStaged<T>(
  driver: Driver,
  target: string,
  make: MakeEntry<T>,
  place: (staged: Staged<T>) => Steps<void>,
): Steps<void> {
  const staged = yield* stage(driver, target, make);
  try {
    yield* unlinkOnFailure(driver, staged.path, place(staged));
  } finally {
    staged.cleanup.cancel();
  }
}

/** Runs the steps that follow the making of a file, and removes the file if they fail. */
export function unlinkOnFailure<T>(driver: Driver, path: string, steps: Steps<T>): Steps<T> {
  return onFailure(steps, () => tolerate(driver.unlink(path), "ENOENT"));
}

/** Where replacing a path would land once its links are followed, and the regular file there, if any. */
export function* fileToReplace(
  driver: Driver,
  given: string,
): Steps<{ path: string; old: Status | undefined }> {
  if (given === "") throw fault("ENOENT");
  const { path, status: old, isDescriptor } = yield* followLinks(driver, given);
  if (isDescriptor) {
    throw fault(
      "EINVAL",
      "it stands for an open descriptor, which cannot be replaced; use writeFile",
    );
  }
  // The kernel may refuse to follow a link, as it does another user's in /tmp.
  if (path !== given) yield* tolerate(driver.stat(given), "ENOENT");
  if (endsInSlash(path)) {
    // A parent that is missing or is no directory is the first thing to report.
    yield* driver.stat(`${parentOf(path)}/.`);
    throw fault("EISDIR");
  }
  if (old === undefined || typeOf(old) === "file") return { path, old };
  if (typeOf(old) === "directory") throw fault("EISDIR");
  throw fault("EINVAL", `will not replace a ${typeOf(old)}, only a regular file`);
}

/** Throws unless what is at the destination is a regular file or a link, which a rename can replace. */
export function requireReplaceableType(old: Status): void {
  const type = typeOf(old);
  if (type === "directory") throw fault("EISDIR");
  if (type !== "file" && type !== "symlink") throw fault("EINVAL", `will not replace a ${type}`);
}

/** Renames over whatever is at `to`. EBUSY alone would invite retries that a mount point never ends. */
export function* renameOver(
  driver: Driver,
  from: string,
  to: string,
  retry?: SharingRetry,
): Steps<void> {
  try {
    yield* renameOrBusy(driver, from, to, retry);
  } catch (thrown) {
    const mounted = hasCode(thrown, "EBUSY") && (yield* ignoreFailure(isMountPoint(driver, to)));
    if (!mounted) throw thrown;
    throw fault("EBUSY", "a mount point can never be replaced; use writeFile to write it in place");
  }
}

/**
 * Makes a hard link, the one step that refuses to replace anything. Says whether there are such links.
 * An rclone mount refuses one with EIO. If the fault is real, the rename that follows meets it too.
 */
export function* tryLink(driver: Driver, from: string, to: string): Steps<boolean> {
  try {
    yield* driver.link(from, to);
    return true;
  } catch (thrown) {
    if (!hasCode(thrown, "EMLINK", "EIO", "UNKNOWN", ...refusalCodes)) throw thrown;
    const parent = hasCode(thrown, "EACCES") && (yield* ignoreFailure(driver.stat(parentOf(to))));
    if (parent && deniesWriting(parent)) throw thrown;
    return false;
  }
}

function* lookAndRename(driver: Driver, from: string, to: string): Steps<void> {
  if (yield* lstatIfThere(driver, to)) throw fault("EEXIST");
  const renamed = yield* succeeds(driver.rename(from, to, noRetry), "ENOTEMPTY");
  if (!renamed) throw fault("EEXIST");
}

/** Renames unless something is at `to`. There is a gap between the look and the rename. */
export function renameIfAbsent(
  driver: Driver,
  from: string,
  to: string,
  retry?: SharingRetry,
): Steps<void> {
  // Each new try looks again, so that waiting does not widen the gap.
  return withSharingRetry(driver, () => lookAndRename(driver, from, to), retry);
}

/** Gives a temporary file a name at which nothing is. No one else may be using its present one. */
export function* placeIfAbsent(
  driver: Driver,
  temporary: string,
  to: string,
  retry?: SharingRetry,
): Steps<void> {
  if (yield* tryLink(driver, temporary, to))
    yield* unlinkOnFailure(driver, to, driver.unlink(temporary));
  else yield* renameIfAbsent(driver, temporary, to, retry);
}

/** Syncs through a descriptor that is open to write. A read-only file is made writable meanwhile. */
function* syncAsWriter(driver: Driver, path: string): Steps<void> {
  const status = yield* driver.stat(path);
  const opening = { driver, path, flags: { write: true, anyType: true } };
  const sync = ({ fd }: Descriptor): Steps<void> =>
    tolerate(driver.fsync(fd), "EINVAL", "EISDIR", ...unsupportedCodes);
  if (typeOf(status) === "directory") {
    // Not every user may open a directory to write, and not every file system can sync one.
    const syncing = withFile({ ...opening, ...noRetry }, sync);
    return yield* tolerate(syncing, "EPERM", "EACCES", "EBUSY", "EISDIR");
  }
  const isWritable = (status.mode & 0o200) !== 0;
  if (isWritable) return yield* withFile(opening, sync);
  if (!(yield* succeeds(driver.chmod(path, 0o666), ...refusalCodes))) return;
  yield* andFinally(withFile(opening, sync), () => driver.chmod(path, 0o444));
}

/** Puts a file's or a directory's content on the device, where that can be done at all. */
export function* syncPath(driver: Driver, path: string): Steps<void> {
  if (!canSyncReader(driver)) return yield* syncAsWriter(driver, path);
  const syncing = withFile({ driver, path, flags: { read: true } }, (file) =>
    tolerate(syncOpen(file, path), "EBADF", ...refusalCodes),
  );
  yield* tolerate(syncing, "EISDIR", ...refusalCodes, ...permissionModelCodes(driver));
}
