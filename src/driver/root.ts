import { afterCleanup } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import { Bell } from "../flow/bell.js";
import { sleep } from "../flow/signal.js";
import { type Anchor, anchorAt, type Hold } from "./anchor.js";
import {
  type DirEntry,
  type DirStream,
  type Driver,
  type OpenFlags,
  type Status,
  typeOf,
} from "./driver.js";
import { hasCode, tolerate } from "./errno.js";
import { Gate, gate, lacksDescriptors } from "./gate.js";
import { prefixOf, splitPath } from "./paths.js";
import { LINK, type Place, resolve } from "./resolve.js";

/** Lookups hold descriptors too. They run inside the main gate's jobs, so they need their own. */
const lookups = new Gate();

/** The driver that lets no path out of one directory. */
export class RootDriver implements Driver {
  readonly native: boolean;
  readonly realm: unknown;
  private busy = 0;
  private closed = false;
  private readonly bell = new Bell();

  private constructor(
    private readonly base: Driver,
    private readonly anchor: Anchor,
    private readonly top: Hold,
  ) {
    this.native = base.native;
    this.realm = base.realm;
  }

  /** Confines a driver to a directory. A root inside a root goes straight to the driver underneath. */
  static async open(driver: Driver, path: string): Promise<RootDriver> {
    if (driver instanceof RootDriver) {
      return new RootDriver(
        driver.base,
        driver.anchor,
        await driver.call(() => driver.directory(path)),
      );
    }
    const { anchor, top } = await gate.run(undefined, () => anchorAt(driver, path));
    return new RootDriver(driver, anchor, top);
  }

  get raceFree(): boolean {
    return this.anchor.raceFree;
  }

  /** Refuses new calls, waits for those under way, and lets go of the directory. */
  async release(): Promise<void> {
    this.closed = true;
    while (this.busy > 0) await this.bell.wait();
    await this.top.release();
  }

  tempDir(): string {
    return ".";
  }

  unconfine(path: string): Promise<{ driver: Driver; path: string }> {
    return this.onEntry(path, async (held) => ({
      driver: this.base,
      path: await this.base.realpath(held),
    }));
  }

  open(path: string, flags: OpenFlags, mode?: number): Promise<number> {
    const { base } = this;
    return this.call(() =>
      this.at(path, async (place) => {
        if (place.slash && flags.create) throw fault("EISDIR");
        // Not every back end knows O_NOFOLLOW or O_DIRECTORY.
        const status =
          this.raceFree || flags.exclusive
            ? undefined
            : await this.statusAt(place, true).catch(tolerate("ENOENT"));
        if (status === LINK) return LINK;
        return base
          .open(place.path, { ...flags, noFollow: true, directory: place.slash }, mode)
          .catch((thrown: unknown) => this.ifLink(place, thrown));
      }),
    );
  }

  // A file that is open stays usable, even after its root is closed.
  readonly close: Driver["close"] = (fd) => this.base.close(fd);
  readonly read: Driver["read"] = (fd, buffer, position) => this.base.read(fd, buffer, position);
  readonly write: Driver["write"] = (fd, data, position) => this.base.write(fd, data, position);
  readonly fstat: Driver["fstat"] = (fd) => this.base.fstat(fd);
  readonly fsync: Driver["fsync"] = (fd) => this.base.fsync(fd);
  readonly ftruncate: Driver["ftruncate"] = (fd, size) => this.base.ftruncate(fd, size);
  readonly fchmod: Driver["fchmod"] = (fd, mode) => this.base.fchmod(fd, mode);
  readonly fchown: Driver["fchown"] = (fd, uid, gid) => this.base.fchown(fd, uid, gid);

  stat(path: string): Promise<Status> {
    return this.call(() => this.at(path, (place) => this.statusAt(place, true)));
  }

  lstat(path: string): Promise<Status> {
    return this.call(() => this.at(path, (place) => this.statusAt(place, false)));
  }

  realpath(path: string): Promise<string> {
    return this.call(() =>
      this.at(path, async (place) =>
        (await this.statusAt(place, true)) === LINK ? LINK : place.names.join("/") || ".",
      ),
    );
  }

  readdir(path: string): Promise<DirEntry[]> {
    return this.call(async () => {
      const hold = await this.directory(path);
      return this.base.readdir(hold.path).finally(() => hold.release());
    });
  }

  opendir(path: string): Promise<DirStream> {
    return this.call(async () => {
      // Node goes back to the path for any entry whose type the directory does not record.
      const hold = await this.directory(path);
      const stream = await this.base.opendir(hold.path).catch(async (thrown: unknown) => {
        throw await afterCleanup(thrown, () => hold.release());
      });
      return {
        read: () => stream.read(),
        close: () => stream.close().finally(() => hold.release()),
      };
    });
  }

  readonly mkdir: Driver["mkdir"] = (path, mode) =>
    this.call(() => this.named(path, (at) => this.base.mkdir(at, mode)));
  readonly rmdir: Driver["rmdir"] = (path) =>
    this.call(() => this.named(path, (at) => this.base.rmdir(at), "EINVAL"));
  readonly unlink: Driver["unlink"] = (path) =>
    this.call(() => this.named(path, (at) => this.base.unlink(at), "EISDIR"));
  readonly symlink: Driver["symlink"] = (target, path) =>
    this.call(() => this.named(path, (at) => this.base.symlink(target, at)));
  readonly rename: Driver["rename"] = (from, to) =>
    this.call(() =>
      this.named(from, (a) => this.named(to, (b) => this.base.rename(a, b), "EBUSY"), "EBUSY"),
    );

  link(from: string, to: string): Promise<void> {
    return this.call(() =>
      this.unfollowed(from, async (a) => {
        // Outside Linux, link(2) follows a symbolic link.
        if (process.platform !== "linux" || !this.native) {
          if (typeOf(await this.base.lstat(a)) === "symlink")
            throw fault("ENOTSUP", "cannot link to a symbolic link here");
        }
        return this.named(to, (b) => this.base.link(a, b));
      }),
    );
  }

  readonly readlink: Driver["readlink"] = (path) =>
    this.call(() => this.unfollowed(path, (at) => this.base.readlink(at)));
  readonly lchown: Driver["lchown"] = (path, uid, gid) =>
    this.call(() => this.unfollowed(path, (at) => this.base.lchown(at, uid, gid)));
  readonly lutimes: Driver["lutimes"] = (path, atime, mtime) =>
    this.call(() => this.unfollowed(path, (at) => this.base.lutimes(at, atime, mtime)));

  readonly chmod: Driver["chmod"] = (path, mode) =>
    this.onEntry(path, (held) => this.base.chmod(held, mode));
  readonly chown: Driver["chown"] = (path, uid, gid) =>
    this.onEntry(path, (held) => this.base.chown(held, uid, gid));
  readonly utimes: Driver["utimes"] = (path, atime, mtime) =>
    this.onEntry(path, (held) => this.base.utimes(held, atime, mtime));
  readonly copyFile: Driver["copyFile"] = (from, to) =>
    this.onEntry(from, (held) =>
      this.at(to, ({ path, slash }) =>
        slash ? Promise.reject(fault("EISDIR")) : this.base.copyFile(held, path),
      ),
    );

  /** Runs one call. Every descriptor that it needs, it takes before it changes anything. */
  private async call<T>(work: () => Promise<T>): Promise<T> {
    if (this.closed) throw fault("EBADF", "the root is closed");
    this.busy++;
    try {
      for (let wait = 1; ; wait *= 2) {
        try {
          return await lookups.run(undefined, work);
        } catch (thrown) {
          // The main gate's jobs may hold them all just now, and this gate cannot wait on that one.
          if (wait > 64 || !lacksDescriptors(thrown)) throw thrown;
          await sleep(wait);
        }
      }
    } finally {
      if (--this.busy === 0) this.bell.ring();
    }
  }

  private at<T>(path: string, use: (place: Place) => Promise<T | typeof LINK>): Promise<T> {
    return resolve(this.base, this.anchor, this.top, path, use);
  }

  /** For the calls that act on a name in a directory. Linux follows no link there, even before a slash. */
  private named<T>(path: string, use: (path: string) => Promise<T>, ifDot?: string): Promise<T> {
    return this.at(path, async ({ path: at, slash }) => {
      // The kernel refuses to remove or rename `.`; memfs would take it for the directory, even the root.
      if (ifDot && splitPath(at).name === ".") throw fault(ifDot);
      if (!slash) return use(at);
      const old = this.raceFree ? undefined : await this.base.lstat(at).catch(tolerate("ENOENT"));
      // Other systems would follow it, so there it is not tried.
      if (old && typeOf(old) === "symlink" && !(this.native && process.platform === "linux"))
        throw fault("ENOTDIR");
      return use(prefixOf(at));
    });
  }

  /** For the calls that follow a link at the last name only if a slash comes after it. */
  private unfollowed<T>(path: string, use: (path: string) => Promise<T>): Promise<T> {
    return this.at(path, async (place) =>
      place.slash && (await this.statusAt(place, true)) === LINK ? LINK : use(place.path),
    );
  }

  /** For the calls that always follow: they are given what was found, held so that it cannot change. */
  private onEntry<T>(path: string, use: (held: string) => Promise<T>): Promise<T> {
    return this.call(() =>
      this.at(path, async (place) => {
        const hold = await this.anchor.entry(place.path);
        try {
          return vet(hold.status, place, true) === LINK ? LINK : await use(hold.path);
        } finally {
          await hold.release();
        }
      }),
    );
  }

  private directory(path: string): Promise<Hold> {
    return this.at(path, (place) =>
      this.anchor.directory(place.path).catch((thrown: unknown) => this.ifLink(place, thrown)),
    );
  }

  private async statusAt(place: Place, follow: boolean): Promise<Status | typeof LINK> {
    return vet(await this.base.lstat(place.path), place, follow);
  }

  /** Tells an open that met a link from one that failed. */
  private async ifLink(place: Place, thrown: unknown): Promise<typeof LINK> {
    if (hasCode(thrown, "ELOOP")) return LINK;
    if (hasCode(thrown, "ENOTDIR") && typeOf(await this.base.lstat(place.path)) === "symlink")
      return LINK;
    throw thrown;
  }
}

/** Applies to a status what the kernel would: a slash after a name follows a link, and needs a directory. */
function vet(status: Status, { slash }: Place, follow: boolean): Status | typeof LINK {
  if (typeOf(status) === "symlink" && (follow || slash)) return LINK;
  if (slash && typeOf(status) !== "directory") throw fault("ENOTDIR");
  return status;
}
