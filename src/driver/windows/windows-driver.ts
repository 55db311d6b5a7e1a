/** The driver over node:fs on Windows. It makes calls act, and codes mean, what they do on Linux. */
import { fault } from "../../errors/fault.js";
import { failAfter, hasCode, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver, LinkType, OpenFlags, SharingRetry } from "../driver.js";
import { NodeDriver } from "../node/node-driver.js";
import { findNearest, pathAndAncestors } from "../../paths/ancestors.js";
import { endsInSlash, prefixOf } from "../../paths/syntax.js";
import { identityOf } from "../identity.js";
import { type Status, typeOf } from "../status.js";
import { retryWhileShared } from "./sharing.js";
import { isWindows } from "../../paths/windows.js";

// Flags from libuv's include/uv/win.h, which Node passes on and does not export.
const UV_FS_O_SYNC = 0x08000000;
const UV_FS_O_EXLOCK = 0x10000000;

/** The mode that `stat` gives for a regular file with the read-only attribute. */
const readOnlyFileMode = 0o100444;

function isDirectory(status: Status | undefined): boolean {
  return status !== undefined && typeOf(status) === "directory";
}

/** Whether a path holds a name of more than 255 characters. */
function hasOverlongName(path: string): boolean {
  return /[^\\/]{256}/.test(path);
}

/** Whether a path holds a character that no name may have, after any `\\?\` and drive. */
function hasForbiddenCharacter(path: string): boolean {
  // eslint-disable-next-line no-control-regex -- Windows forbids these in a name.
  return /[<>:"|?*\x01-\x1f]/.test(path.replace(/^(\W\W\?\W)?(\w:)?/, ""));
}

/**
 * Node resolves `.` and `..` in the text (`toNamespacedPath` in lib/path.js), and so would act on a
 * directory that was not named.
 */
function refuseDotName(path: string): void {
  if (/(^|[\\/])\.\.?[\\/]*$/.test(path)) throw fault("EINVAL");
}

/**
 * Every bundle holds all of these methods. What only some operations need of Windows is therefore in
 * the files beside this one, which a bundler can drop.
 */
class WindowsDriver extends NodeDriver {
  override *open(
    path: string,
    flags: OpenFlags,
    mode?: number,
    retry?: SharingRetry,
  ): Steps<number> {
    const writes = flags.write === true || flags.append === true;
    if (flags.create && endsInSlash(path)) throw fault("EISDIR");
    // To create and truncate in one call fails on a hidden file. An appender cannot truncate later.
    const truncatesAtOpen = flags.truncate === true && flags.append === true;
    const opening = retryWhileShared(
      () => super.open(path, { ...flags, truncate: truncatesAtOpen }, mode),
      retry,
      writes ? () => this.isReadOnly(path) : undefined,
    );
    const fd = yield* this.withPosixCodes(path, opening, flags.create);
    try {
      if (writes && !flags.exclusive && !flags.anyType) {
        const status = yield* this.fstat(fd);
        if (isDirectory(status)) throw fault("EISDIR");
        if (flags.truncate && !truncatesAtOpen && typeOf(status) === "file")
          yield* this.ftruncate(fd, 0);
      }
      return fd;
    } catch (thrown) {
      return yield* failAfter(thrown, this.close(fd));
    }
  }

  override stat(path: string): Steps<Status> {
    return this.withPosixCodes(path, super.stat(path));
  }

  override lstat(path: string): Steps<Status> {
    return this.withPosixCodes(path, super.lstat(path));
  }

  override mkdir(path: string, mode: number): Steps<void> {
    return this.withPosixCodes(path, super.mkdir(path, mode), true);
  }

  override *rmdir(path: string, retry?: SharingRetry): Steps<void> {
    refuseDotName(path);
    const removing = retryWhileShared(() => super.rmdir(path), retry);
    // Windows gives ENOENT for a file. With a separator at the end, that becomes ENOTDIR.
    yield* this.withPosixCodes(prefixOf(path), removing);
  }

  override *unlink(path: string, retry?: SharingRetry): Steps<void> {
    if (isDirectory(yield* ignoreFailure(super.lstat(path)))) throw fault("EISDIR");
    const unlinking = retryWhileShared(() => super.unlink(path), retry);
    yield* this.withPosixCodes(path, unlinking);
  }

  /** Windows would put a directory in a file's place, and never replaces a directory. */
  override *rename(from: string, to: string, retry?: SharingRetry): Steps<void> {
    refuseDotName(from);
    const own = yield* this.lstat(from);
    const old = yield* ignoreFailure(super.lstat(to));
    const involvesDirectory = isDirectory(own) || isDirectory(old);
    const replaces =
      old !== undefined &&
      involvesDirectory &&
      (yield* identityOf(this, to, old)) !== (yield* identityOf(this, from, own));
    if (replaces && isDirectory(old)) throw fault(isDirectory(own) ? "ENOTEMPTY" : "EISDIR");
    if (isDirectory(own) ? replaces : endsInSlash(to)) throw fault("ENOTDIR");
    const renaming = retryWhileShared(() => super.rename(from, to), retry);
    yield* this.withPosixCodes(to, renaming, true);
  }

  override *link(from: string, to: string): Steps<void> {
    try {
      yield* this.lstat(from);
      yield* this.withPosixCodes(to, super.link(from, to), true);
    } catch (thrown) {
      // FAT and exFAT say ERROR_INVALID_FUNCTION, which libuv's src/win/error.c turns into EISDIR.
      throw hasCode(thrown, "EISDIR") ? fault("ENOTSUP") : thrown;
    }
  }

  override symlink(target: string, path: string, type?: LinkType): Steps<void> {
    return this.withPosixCodes(path, this.perform("symlink", target, path, type), true);
  }

  override readlink(path: string): Steps<string> {
    return this.withPosixCodes(path, super.readlink(path));
  }

  override realpath(path: string): Steps<string> {
    return this.withPosixCodes(path, super.realpath(path));
  }

  override chmod(path: string, mode: number): Steps<void> {
    return this.withPosixCodes(path, super.chmod(path, mode));
  }

  override utimes(path: string, atime: number, mtime: number): Steps<void> {
    return this.withPosixCodes(path, super.utimes(path, atime, mtime));
  }

  protected override bitsOf(flags: OpenFlags): number {
    return (
      super.bitsOf(flags) | (flags.sync ? UV_FS_O_SYNC : 0) | (flags.alone ? UV_FS_O_EXLOCK : 0)
    );
  }

  private *isReadOnly(path: string): Steps<boolean> {
    const status = yield* ignoreFailure(super.stat(path));
    return status?.mode === readOnlyFileMode;
  }

  /** Makes a call on a path, and tells apart the several errors that libuv's src/win/error.c calls ENOENT. */
  private *withPosixCodes<T>(path: string, call: Steps<T>, creates?: boolean): Steps<T> {
    // Only a directory's path may end in a separator, `.` or `..`, but Node drops such an end.
    if (/[\\/]\.{0,2}$/.test(path)) {
      const status = yield* ignoreFailure(super.stat(path));
      if (status && !isDirectory(status)) throw fault("ENOTDIR");
    }
    try {
      return yield* call;
    } catch (thrown) {
      if (!hasCode(thrown, "ENOENT", "EINVAL")) throw thrown;
      if (hasOverlongName(path)) throw fault("ENAMETOOLONG");
      if (creates && hasForbiddenCharacter(path)) throw fault("ERR_INVALID_PATH");
      throw (yield* this.isBelowFile(path)) ? fault("ENOTDIR") : thrown;
    }
  }

  /** Whether the nearest thing that exists above a path is not a directory. */
  private *isBelowFile(path: string): Steps<boolean> {
    // The search needs each ancestor of one that exists to exist too, which `missing\..` would break.
    const upwards = pathAndAncestors(process.getBuiltinModule("node:path").win32.normalize(path));
    const nearest = yield* findNearest(upwards, 1, (at) => ignoreFailure(super.stat(at)));
    return nearest !== undefined && !isDirectory(nearest.found);
  }
}

/** The driver over node:fs itself, or a wrapper of it, for the system that this is. */
export function nativeDriver(fs: unknown): Driver {
  return isWindows ? new WindowsDriver(fs) : new NodeDriver(fs);
}
