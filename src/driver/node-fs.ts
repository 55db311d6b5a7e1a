import type * as NodeFs from "node:fs";
import { field } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import { call, hostFs, invoke, perform } from "./callbacks.js";
import {
  type DirEntry,
  type DirStream,
  type Driver,
  type FileType,
  type OpenFlags,
  type Status,
  typeOf,
} from "./driver.js";
import { hasCode, tolerate } from "./errno.js";
import { forSystem, isPlainlySorted, nameFromBytes, sortByName } from "./names.js";

/** Linux's O_PATH, which Node does not export. It is this on every machine that Node runs on. */
const O_PATH = 0o10000000;
/** The most to ask of one read or write. Node refuses more than 2 GiB - 1. */
const longestTransfer = 2 ** 30;

const asText = { withFileTypes: true };
/** Asked for buffers, Bun gives no types. Latin-1 keeps every byte too. */
const rawEncoding = "bun" in process.versions ? "latin1" : "buffer";
const asBytes = { withFileTypes: true, encoding: rawEncoding };

function typeOfDirent(entry: NodeFs.Dirent<string | Buffer>): FileType {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "directory";
  if (entry.isSymbolicLink()) return "symlink";
  if (entry.isFIFO()) return "fifo";
  if (entry.isSocket()) return "socket";
  if (entry.isBlockDevice()) return "blockDevice";
  return entry.isCharacterDevice() ? "charDevice" : "unknown";
}

function entryOf(entry: NodeFs.Dirent): DirEntry {
  return { name: entry.name, type: typeOfDirent(entry) };
}

function rawEntryOf(entry: NodeFs.Dirent<string | Buffer>): DirEntry {
  const name =
    typeof entry.name === "string" && rawEncoding === "latin1"
      ? Buffer.from(entry.name, "latin1")
      : entry.name;
  return { name: nameFromBytes(name), type: typeOfDirent(entry) };
}

/**
 * Seconds, as a string, since Node takes a negative number for "now". Half a microsecond is added
 * because libuv cuts off what is finer, and a fraction just short would lose a whole millisecond.
 */
function seconds(ms: number): string {
  return String(ms / 1000 + 5e-7);
}

/** The driver over node:fs's callback API, or anything that imitates it. */
export class NodeDriver implements Driver {
  readonly native: boolean;
  readonly realm: unknown;

  constructor(private readonly fs: unknown) {
    // graceful-fs and other wrappers pass the real class on; memfs has one of its own.
    this.native = field(fs, "Stats") === hostFs.Stats;
    this.realm = this.native ? hostFs : (field(fs, "__vol") ?? fs);
  }

  tempDir(): string {
    return process.getBuiltinModule("node:os").tmpdir();
  }

  open(path: string, flags: OpenFlags, mode = 0o666): Promise<number> {
    const c = (field(this.fs, "constants") ?? hostFs.constants) as typeof NodeFs.constants;
    const writes = flags.write === true || flags.append === true;
    const bits =
      (writes ? (flags.read ? c.O_RDWR : c.O_WRONLY) : c.O_RDONLY) |
      (flags.append ? c.O_APPEND : 0) |
      (flags.create ? c.O_CREAT : 0) |
      (flags.exclusive ? c.O_EXCL : 0) |
      (flags.truncate ? c.O_TRUNC : 0) |
      (flags.sync ? c.O_SYNC : 0) |
      (flags.directory ? c.O_DIRECTORY : 0) |
      (flags.noFollow ? c.O_NOFOLLOW : 0) |
      (flags.pin ? O_PATH : 0);
    const target = forSystem(path);
    if (!this.native) return invoke(this.fs, "open", target, bits, mode);
    // Without O_NONBLOCK a FIFO would hold one of libuv's threads, and no signal could free it.
    return invoke<number>(this.fs, "open", target, bits | c.O_NONBLOCK | c.O_NOCTTY, mode).catch(
      (thrown: unknown) => {
        if (!hasCode(thrown, "EAGAIN")) throw thrown;
        // A file server holds a lease on it. A plain open waits the moment that recalling it takes.
        return invoke(this.fs, "open", target, bits | c.O_NOCTTY, mode);
      },
    );
  }

  close(fd: number): Promise<void> {
    return perform(this.fs, "close", fd);
  }

  read(fd: number, buffer: Uint8Array, position: number | null): Promise<number> {
    return invoke(
      this.fs,
      "read",
      fd,
      buffer,
      0,
      Math.min(buffer.length, longestTransfer),
      position,
    );
  }

  write(fd: number, data: Uint8Array, position: number | null): Promise<number> {
    return invoke(this.fs, "write", fd, data, 0, Math.min(data.length, longestTransfer), position);
  }

  fstat(fd: number): Promise<Status> {
    return this.status("fstat", fd);
  }

  fsync(fd: number): Promise<void> {
    return perform(this.fs, "fsync", fd);
  }

  ftruncate(fd: number, size: number): Promise<void> {
    return perform(this.fs, "ftruncate", fd, size);
  }

  fchmod(fd: number, mode: number): Promise<void> {
    return perform(this.fs, "fchmod", fd, mode);
  }

  fchown(fd: number, uid: number, gid: number): Promise<void> {
    return perform(this.fs, "fchown", fd, uid, gid);
  }

  stat(path: string): Promise<Status> {
    return this.status("stat", forSystem(path));
  }

  lstat(path: string): Promise<Status> {
    return this.status("lstat", forSystem(path));
  }

  readdir(path: string): Promise<DirEntry[]> {
    const target = forSystem(path);
    return call(this.fs, "readdir", [target, asText], (found: NodeFs.Dirent[]) => {
      const entries = found.map(entryOf);
      if (this.native && isPlainlySorted(entries)) return entries;
      // U+FFFD may stand for bytes that are not UTF-8, and only the raw names can tell.
      if (!entries.some(({ name }) => name.includes("\ufffd"))) return sortByName(entries);
      return call(this.fs, "readdir", [target, asBytes], (raw: NodeFs.Dirent[]) =>
        sortByName(raw.map(rawEntryOf)),
      );
    });
  }

  async opendir(path: string): Promise<DirStream> {
    const bufferSize = 256;
    const dir = await invoke(this.fs, "opendir", forSystem(path), {
      encoding: rawEncoding,
      bufferSize,
    });
    let ended = false;
    return {
      async read() {
        const entries: DirEntry[] = [];
        while (!ended && entries.length < bufferSize) {
          const entry = await invoke<NodeFs.Dirent | null>(dir, "read");
          if (entry) entries.push(rawEntryOf(entry));
          else ended = true;
        }
        return entries;
      },
      close: () => perform(dir, "close"),
    };
  }

  mkdir(path: string, mode: number): Promise<void> {
    return perform(this.fs, "mkdir", forSystem(path), mode);
  }

  rmdir(path: string): Promise<void> {
    return perform(this.fs, "rmdir", forSystem(path));
  }

  unlink(path: string): Promise<void> {
    return perform(this.fs, "unlink", forSystem(path));
  }

  async rename(from: string, to: string): Promise<void> {
    // memfs would rename what the link leads to.
    if (!this.native && from !== to && typeOf(await this.lstat(from)) === "symlink") {
      const text = await this.readlink(from);
      await this.unlink(to).catch(tolerate("ENOENT"));
      await this.symlink(text, to);
      return this.unlink(from);
    }
    return perform(this.fs, "rename", forSystem(from), forSystem(to));
  }

  link(from: string, to: string): Promise<void> {
    return perform(this.fs, "link", forSystem(from), forSystem(to));
  }

  symlink(target: string, path: string): Promise<void> {
    return perform(this.fs, "symlink", forSystem(target), forSystem(path));
  }

  readlink(path: string): Promise<string> {
    return invoke<Buffer>(this.fs, "readlink", forSystem(path), { encoding: "buffer" }).then(
      nameFromBytes,
    );
  }

  realpath(path: string): Promise<string> {
    // Node's other realpath takes `link/..` for `.`.
    const realpath = field(this.fs, "realpath");
    const native = this.native && typeof field(realpath, "native") === "function";
    const [target, name] = native ? [realpath, "native"] : [this.fs, "realpath"];
    return invoke<Buffer>(target, name, forSystem(path), { encoding: "buffer" }).then(
      nameFromBytes,
    );
  }

  chmod(path: string, mode: number): Promise<void> {
    return perform(this.fs, "chmod", forSystem(path), mode);
  }

  chown(path: string, uid: number, gid: number): Promise<void> {
    return perform(this.fs, "chown", forSystem(path), uid, gid);
  }

  lchown(path: string, uid: number, gid: number): Promise<void> {
    return perform(this.fs, "lchown", forSystem(path), uid, gid);
  }

  utimes(path: string, atime: number, mtime: number): Promise<void> {
    return perform(this.fs, "utimes", forSystem(path), seconds(atime), seconds(mtime));
  }

  lutimes(path: string, atime: number, mtime: number): Promise<void> {
    return perform(this.fs, "lutimes", forSystem(path), seconds(atime), seconds(mtime));
  }

  copyFile(from: string, to: string): Promise<void> {
    if (!this.native) return Promise.reject(fault("ENOSYS", "there is no kernel to copy with"));
    const { COPYFILE_EXCL, COPYFILE_FICLONE } = hostFs.constants;
    return perform(
      this.fs,
      "copyFile",
      forSystem(from),
      forSystem(to),
      COPYFILE_EXCL | COPYFILE_FICLONE,
    );
  }

  private status(name: string, subject: unknown): Promise<Status> {
    return call(this.fs, name, [subject], (status: NodeFs.Stats): Status | Promise<Status> =>
      status.ino > Number.MAX_SAFE_INTEGER
        ? invoke<NodeFs.BigIntStats>(this.fs, name, subject, { bigint: true }).then(({ ino }) => ({
            ...status,
            ino,
          }))
        : status,
    );
  }
}

/** The driver of the machine's own file system. */
export const hostDriver: Driver = new NodeDriver(hostFs);

/** The working directory as the kernel has it now; `process.cwd()` remembers one that was deleted. */
export function currentDirectory(): string {
  // This is getcwd(3) alone, which does no I/O.
  return nameFromBytes(hostFs.realpathSync.native(".", { encoding: "buffer" }));
}
