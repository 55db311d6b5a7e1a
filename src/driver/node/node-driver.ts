/** The driver over node:fs, or over a wrapper that passes its calls on to node:fs. */
import type * as NodeFs from "node:fs";
import { field } from "../../errors/classify.js";
import { orElse } from "../../operation/recovery.js";
import { mapSteps, runBlocking, runWaiting, step, type Steps } from "../../operation/steps.js";
import type { Driver, OpenFlags } from "../driver.js";
import { toSystemPath, nameFromBytes } from "../../paths/names.js";
import { isAbsolute, prefixOf } from "../../paths/syntax.js";
import { keepsNanoseconds } from "./runtime.js";
import type { Status } from "../status.js";
import { callFs, hostFs } from "./system-call.js";

/** Linux's O_PATH, which Node does not export. It is this on every machine that Node runs on. */
const O_PATH = 0o10000000;
/** The most to ask of one read or write. Node refuses more than 2 GiB - 1. */
const longestTransfer = 2 ** 30;
const asBytes = { encoding: "buffer" };

const isRounded = ({ ino }: Status): boolean => ino > Number.MAX_SAFE_INTEGER;

/** The working directory as the kernel has it now; `process.cwd()` remembers one that was deleted. */
export function currentDirectory(): string {
  // This is getcwd(3) alone, which does no I/O.
  return nameFromBytes(hostFs.realpathSync.native(".", { encoding: "buffer" }));
}

/** Each method is the system call of its name. */
export class NodeDriver implements Driver {
  readonly native: boolean = true;
  readonly realm: unknown = hostFs;
  readonly backEnd: object;
  private readonly constants: typeof NodeFs.constants;

  constructor(protected readonly fs: unknown) {
    this.backEnd = Object(fs) as object; // Sound: that is what `Object` gives.
    // Sound: a flag that a back end lacks is undefined, which adds no bits.
    // They are copied since Node's own object is slow to read.
    this.constants = {
      ...((field(fs, "constants") ?? hostFs.constants) as typeof NodeFs.constants),
    };
  }

  tempDir(): string {
    return process.getBuiltinModule("node:os").tmpdir();
  }

  lastingPath(path: string): string {
    try {
      return isAbsolute(path) ? path : prefixOf(currentDirectory()) + path;
    } catch {
      return path; // The working directory has been deleted, and has no name.
    }
  }

  /**
   * It opens with O_NONBLOCK: without that a FIFO would hold one of libuv's threads, and no signal could
   * free it. EAGAIN then means that a file server holds a lease (open(2), under EWOULDBLOCK), and a plain
   * open waits the moment that recalling the lease takes.
   */
  open(path: string, flags: OpenFlags, mode = 0o666): Steps<number> {
    const { O_NOCTTY, O_NONBLOCK } = this.constants;
    const openWith = (more: number): Steps<number> =>
      callFs(this.fs, "open", toSystemPath(path), this.bitsOf(flags) | O_NOCTTY | more, mode);
    // To pin a file does not really open it, and so never waits.
    if (flags.mayBlock || flags.pin) return openWith(0);
    return orElse(openWith(O_NONBLOCK), "EAGAIN", () => openWith(0));
  }

  close(fd: number): Steps<void> {
    return this.perform("close", fd);
  }

  read(fd: number, buffer: Uint8Array, position: number | null): Steps<number> {
    const length = Math.min(buffer.length, longestTransfer);
    return callFs(this.fs, "read", fd, buffer, 0, length, position);
  }

  write(fd: number, data: Uint8Array, position: number | null): Steps<number> {
    return callFs(this.fs, "write", fd, data, 0, Math.min(data.length, longestTransfer), position);
  }

  fstat(fd: number): Steps<Status> {
    return this.status("fstat", fd);
  }

  fsync(fd: number): Steps<void> {
    return this.perform("fsync", fd);
  }

  ftruncate(fd: number, size: number): Steps<void> {
    return this.perform("ftruncate", fd, size);
  }

  fchmod(fd: number, mode: number): Steps<void> {
    return this.perform("fchmod", fd, mode);
  }

  fchown(fd: number, uid: number, gid: number): Steps<void> {
    return this.perform("fchown", fd, uid, gid);
  }

  stat(path: string): Steps<Status> {
    return this.status("stat", toSystemPath(path));
  }

  lstat(path: string): Steps<Status> {
    return this.status("lstat", toSystemPath(path));
  }

  mkdir(path: string, mode: number): Steps<void> {
    return this.perform("mkdir", toSystemPath(path), mode);
  }

  rmdir(path: string): Steps<void> {
    return this.perform("rmdir", toSystemPath(path));
  }

  unlink(path: string): Steps<void> {
    return this.perform("unlink", toSystemPath(path));
  }

  rename(from: string, to: string): Steps<void> {
    return this.perform("rename", toSystemPath(from), toSystemPath(to));
  }

  link(from: string, to: string): Steps<void> {
    return this.perform("link", toSystemPath(from), toSystemPath(to));
  }

  symlink(target: string, path: string): Steps<void> {
    return this.perform("symlink", toSystemPath(target), toSystemPath(path));
  }

  readlink(path: string): Steps<string> {
    return mapSteps(
      callFs<Buffer>(this.fs, "readlink", toSystemPath(path), asBytes),
      nameFromBytes,
    );
  }

  realpath(path: string): Steps<string> {
    // Node's other realpath takes `link/..` for `.`.
    const [realpath, realpathSync] = ["realpath", "realpathSync"].map((name) => {
      const plain = field(this.fs, name);
      return field(plain, "native") ?? plain;
    });
    return mapSteps(
      callFs<Buffer>({ realpath, realpathSync }, "realpath", toSystemPath(path), asBytes),
      nameFromBytes,
    );
  }

  chmod(path: string, mode: number): Steps<void> {
    return this.perform("chmod", toSystemPath(path), mode);
  }

  chown(path: string, uid: number, gid: number): Steps<void> {
    return this.perform("chown", toSystemPath(path), uid, gid);
  }

  lchown(path: string, uid: number, gid: number): Steps<void> {
    return this.perform("lchown", toSystemPath(path), uid, gid);
  }

  utimes(path: string, atime: number, mtime: number): Steps<void> {
    return this.perform("utimes", toSystemPath(path), this.seconds(atime), this.seconds(mtime));
  }

  lutimes(path: string, atime: number, mtime: number): Steps<void> {
    return this.perform("lutimes", toSystemPath(path), this.seconds(atime), this.seconds(mtime));
  }

  copyFile(from: string, to: string, onlyByClone: boolean): Steps<void> {
    const { COPYFILE_EXCL, COPYFILE_FICLONE, COPYFILE_FICLONE_FORCE } = hostFs.constants;
    const how = COPYFILE_EXCL | (onlyByClone ? COPYFILE_FICLONE_FORCE : COPYFILE_FICLONE);
    return this.perform("copyFile", toSystemPath(from), toSystemPath(to), how);
  }

  /** Calls a function that gives nothing. memfs gives its own insides all the same, which are dropped. */
  protected perform(name: string, ...args: unknown[]): Steps<void> {
    const call = callFs<void>(this.fs, name, ...args);
    return this.fs === hostFs ? call : mapSteps(call, () => undefined);
  }

  /** `stat`, `lstat` or `fstat`. An inode number that a float cannot hold is asked for again, as a bigint. */
  private status(name: string, subject: unknown): Steps<Status> {
    const first = callFs<Status>(this.fs, name, subject);
    const again = (status: Status): Steps<Status> => {
      const exact = callFs<NodeFs.BigIntStats>(this.fs, name, subject, { bigint: true });
      return mapSteps(exact, ({ ino }) => ({ ...status, ino }));
    };
    // A generator would be shorter, but this is the call that fails most often, and it is quicker as one step.
    return step(
      () => {
        const status = runBlocking(first);
        return isRounded(status) ? runBlocking(again(status)) : status;
      },
      () =>
        runWaiting(first).then((status) =>
          isRounded(status) ? runWaiting(again(status)) : status,
        ),
    );
  }

  protected bitsOf(flags: OpenFlags): number {
    const c = this.constants;
    const writes = flags.write === true || flags.append === true;
    return (
      (writes ? (flags.read ? c.O_RDWR : c.O_WRONLY) : c.O_RDONLY) |
      (flags.append ? c.O_APPEND : 0) |
      (flags.create ? c.O_CREAT : 0) |
      (flags.exclusive ? c.O_EXCL : 0) |
      (flags.truncate ? c.O_TRUNC : 0) |
      (flags.sync ? c.O_SYNC : 0) |
      (flags.directory ? c.O_DIRECTORY : 0) |
      (flags.noFollow ? c.O_NOFOLLOW : 0) |
      (flags.pin ? O_PATH : 0)
    );
  }

  /**
   * Seconds, as a string, since Node takes a negative number for "now". A fraction that is just short
   * gets cut off, at the nanosecond or the microsecond, and would lose a whole one, so it is topped up.
   */
  private seconds(ms: number): string {
    const time = ms / 1000;
    if (!this.native || !keepsNanoseconds) return String(time + 5e-7);
    const isShort = Math.trunc(time) * 1000 + Math.trunc((time % 1) * 1e9) / 1e6 < ms;
    return String(isShort ? time + Math.max(time * 2 ** -52, 5e-10) : time);
  }
}
