/** The driver over node:fs on Windows. It makes calls act, and codes mean, what they do on Linux. */
import { fault } from "../../errors/fault.js";
import { failAfter, hasCode, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver, LinkType, OpenFlags, SharingRetry } from "../driver.js";
import { NodeDriver } from "../node/node-driver.js";
import { endsInSlash, parentOf, prefixOf } from "../../paths/syntax.js";
import { idOf, type Status, typeOf } from "../status.js";
import { retryWhileShared } from "./sharing.js";
import { isWindows } from "../../paths/windows.js";

// libuv's own flags, which Node passes on and does not export.
const UV_FS_O_SYNC = 0x08000000;
const UV_FS_O_EXLOCK = 0x10000000;

function isDirectory(status: Status | undefined): boolean {
  return status !== undefined && typeOf(status) === "directory";
}

/** Node resolves `.` and `..` in the text, and so would act on a directory that was not named. */
function refuseDotName(path: string): void {
  if (/(^|[\\/])\.\.?[\\/]*$/.test(path)) throw fault("EINVAL");
}

/**
 * Every bundle holds all of these methods. So what only some operations need of Windows is not here,
 * but in functions that they import.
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
    const truncate = flags.truncate === true && flags.append === true;
    const opening = retryWhileShared(
      () => super.open(path, { ...flags, truncate }, mode),
      retry,
      () => this.#isReadOnly(path, writes),
    );
    const fd = yield* this.#at(path, opening, flags.create);
    try {
      if (writes && !flags.exclusive && !flags.anyType) {
        const status = yield* this.fstat(fd);
        if (isDirectory(status)) throw fault("EISDIR");
        if (flags.truncate && !truncate && typeOf(status) === "file") yield* this.ftruncate(fd, 0);
      }
      return fd;
    } catch (thrown) {
      return yield* failAfter(thrown, this.close(fd));
    }
  }

  override stat(path: string): Steps<Status> {
    return this.#at(path, super.stat(path));
  }

  override lstat(path: string): Steps<Status> {
    return this.#at(path, super.lstat(path));
  }

  override mkdir(path: string, mode: number): Steps<void> {
    return this.#at(path, super.mkdir(path, mode), true);
  }

  override *rmdir(path: string, retry?: SharingRetry): Steps<void> {
    refuseDotName(path);
    // Of a file, Windows says that there is no such directory.
    yield* this.#at(
      prefixOf(path),
      retryWhileShared(() => super.rmdir(path), retry),
    );
  }

  override *unlink(path: string, retry?: SharingRetry): Steps<void> {
    if (isDirectory(yield* ignoreFailure(super.lstat(path)))) throw fault("EISDIR");
    yield* this.#at(
      path,
      retryWhileShared(() => super.unlink(path), retry),
    );
  }

  /** Windows would put a directory in a file's place, and never replaces a directory. */
  override *rename(from: string, to: string, retry?: SharingRetry): Steps<void> {
    refuseDotName(from);
    const own = yield* this.lstat(from);
    const old = yield* ignoreFailure(super.lstat(to));
    const replaces = old !== undefined && idOf(old) !== idOf(own);
    if (replaces && isDirectory(old)) throw fault(isDirectory(own) ? "ENOTEMPTY" : "EISDIR");
    if (isDirectory(own) ? replaces : endsInSlash(to)) throw fault("ENOTDIR");
    yield* this.#at(
      to,
      retryWhileShared(() => super.rename(from, to), retry),
      true,
    );
  }

  override *link(from: string, to: string): Steps<void> {
    try {
      yield* this.lstat(from);
      yield* this.#at(to, super.link(from, to), true);
    } catch (thrown) {
      // This is libuv's name for "no such function", which FAT and exFAT say.
      throw hasCode(thrown, "EISDIR") ? fault("ENOTSUP") : thrown;
    }
  }

  override symlink(target: string, path: string, type?: LinkType): Steps<void> {
    return this.#at(path, this.perform("symlink", target, path, type), true);
  }

  override readlink(path: string): Steps<string> {
    return this.#at(path, super.readlink(path));
  }

  override realpath(path: string): Steps<string> {
    return this.#at(path, super.realpath(path));
  }

  override chmod(path: string, mode: number): Steps<void> {
    return this.#at(path, super.chmod(path, mode));
  }

  override utimes(path: string, atime: number, mtime: number): Steps<void> {
    return this.#at(path, super.utimes(path, atime, mtime));
  }

  protected override bitsOf(flags: OpenFlags): number {
    return (
      super.bitsOf(flags) | (flags.sync ? UV_FS_O_SYNC : 0) | (flags.alone ? UV_FS_O_EXLOCK : 0)
    );
  }

  *#isReadOnly(path: string, writes: boolean): Steps<boolean> {
    return writes && (yield* ignoreFailure(super.stat(path)))?.mode === 0o100444;
  }

  /** Makes a call on a path, and tells apart the several faults that Windows calls ENOENT. */
  *#at<T>(path: string, call: Steps<T>, creates?: boolean): Steps<T> {
    // Node drops such an end, which only a directory may have.
    const named = /[\\/]\.{0,2}$/.test(path) && (yield* ignoreFailure(super.stat(path)));
    if (named && !isDirectory(named)) throw fault("ENOTDIR");
    try {
      return yield* call;
    } catch (thrown) {
      if (!hasCode(thrown, "ENOENT", "EINVAL")) throw thrown;
      if (/[^\\/]{256}/.test(path)) throw fault("ENAMETOOLONG");
      // eslint-disable-next-line no-control-regex -- Windows forbids these in a name.
      if (creates && /[<>:"|?*\x01-\x1f]/.test(path.replace(/^(\W\W\?\W)?(\w:)?/, "")))
        throw fault("ERR_INVALID_PATH");
      let above: Status | undefined;
      for (let at = path; !above && at !== (at = parentOf(at));)
        above = yield* ignoreFailure(super.stat(at));
      throw above && !isDirectory(above) ? fault("ENOTDIR") : thrown;
    }
  }
}

/** The driver over node:fs itself, or a wrapper of it, for the system that this is. */
export function nativeDriver(fs: unknown): Driver {
  return new (isWindows ? WindowsDriver : NodeDriver)(fs);
}
