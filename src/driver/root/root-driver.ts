/** The driver that lets no path out of one directory. */
import { Condition } from "../../async/condition.js";
import { fault } from "../../errors/fault.js";
import { pause } from "../../operation/pause.js";
import { andFinally, onFailure } from "../../operation/recovery.js";
import { runWaiting, type Steps } from "../../operation/steps.js";
import { DescriptorLimit, descriptorLimitOf, lacksDescriptors } from "../descriptor-limit.js";
import { type DirStream, type Driver, perBackEnd } from "../driver.js";
import { isOnLinux } from "../linux/proc.js";
import { listSorted, openListing } from "../listing.js";
import { type DirEntry, typeOf } from "../status.js";
import { anchorAt } from "./anchor.js";
import { Confinement, type OnPath } from "./confinement.js";
import type { Use } from "./lookup.js";

/** Lookups hold descriptors too. They run inside the operations' jobs, so they need their own limit. */
const lookupsOf = /* @__PURE__ */ perBackEnd(() => new DescriptorLimit());

/** Each method looks its paths up inside the root, then makes the same call of the driver underneath. */
export class RootDriver implements Driver {
  readonly native: boolean;
  readonly realm: unknown;
  readonly backEnd: object;
  private readonly base: Driver;
  private busy = 0;
  private closed = false;
  private readonly idle = new Condition();

  private constructor(private readonly inside: Confinement) {
    this.base = inside.base;
    ({ native: this.native, realm: this.realm, backEnd: this.backEnd } = inside.base);
  }

  /** Confines a driver to a directory. A root inside a root goes straight to the driver underneath. */
  static *open(driver: Driver, path: string): Steps<RootDriver> {
    if (driver instanceof RootDriver) {
      const top = yield* driver.call(() => driver.inside.directory(path));
      return new RootDriver(new Confinement(driver.base, driver.inside.anchor, top));
    }
    const { anchor, top } = yield* descriptorLimitOf(driver).run(undefined, () =>
      anchorAt(driver, path),
    );
    return new RootDriver(new Confinement(driver, anchor, top));
  }

  get raceFree(): boolean {
    return this.inside.anchor.raceFree;
  }

  /** Refuses new calls, waits for those under way, and lets go of the directory. */
  async release(): Promise<void> {
    this.closed = true;
    while (this.busy > 0) await this.idle.wait();
    await runWaiting(this.inside.top.release());
  }

  readonly tempDir: Driver["tempDir"] = () => ".";
  readonly lastingPath: Driver["lastingPath"] = (path) => path;

  *unconfine(path: string): Steps<{ driver: Driver; path: string }> {
    const { base } = this;
    return { driver: base, path: yield* this.followed(path, (held) => base.realpath(held)) };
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

  readonly open: Driver["open"] = (path, flags, mode, retry) =>
    this.at(path, (place) => this.inside.openAt(place, flags, mode, retry));
  readonly stat: Driver["stat"] = (path) =>
    this.at(path, (place) => this.inside.statusAt(place, true));
  readonly lstat: Driver["lstat"] = (path) =>
    this.at(path, (place) => this.inside.statusAt(place, false));
  readonly realpath: Driver["realpath"] = (path) =>
    this.at(path, (place) => this.inside.realPathAt(place));
  readonly readdir = (path: string): Steps<DirEntry[]> => this.call(() => this.list(path));
  readonly opendir = (path: string): Steps<DirStream> => this.call(() => this.openListing(path));

  readonly mkdir: Driver["mkdir"] = (path, mode) =>
    this.named(path, (at) => this.base.mkdir(at, mode));
  readonly rmdir: Driver["rmdir"] = (path, retry) =>
    this.named(path, (at) => this.base.rmdir(at, retry), "EINVAL");
  readonly unlink: Driver["unlink"] = (path, retry) =>
    this.named(path, (at) => this.base.unlink(at, retry), "EISDIR");
  readonly symlink: Driver["symlink"] = (target, path, type) =>
    this.named(path, (at) => this.base.symlink(target, at, type));
  readonly rename: Driver["rename"] = (from, to, retry) =>
    this.named(
      from,
      (a) => this.inside.named(to, (b) => this.base.rename(a, b, retry), "EBUSY"),
      "EBUSY",
    );

  readonly link: Driver["link"] = (from, to) => this.unfollowed(from, (at) => this.linkTo(at, to));
  readonly readlink: Driver["readlink"] = (path) =>
    this.unfollowed(path, (at) => this.base.readlink(at));
  readonly lchown: Driver["lchown"] = (path, uid, gid) =>
    this.unfollowed(path, (at) => this.base.lchown(at, uid, gid));
  readonly lutimes: Driver["lutimes"] = (path, atime, mtime) =>
    this.unfollowed(path, (at) => this.base.lutimes(at, atime, mtime));

  readonly chmod: Driver["chmod"] = (path, mode) =>
    this.followed(path, (held) => this.base.chmod(held, mode));
  readonly chown: Driver["chown"] = (path, uid, gid) =>
    this.followed(path, (held) => this.base.chown(held, uid, gid));
  readonly utimes: Driver["utimes"] = (path, atime, mtime) =>
    this.followed(path, (held) => this.base.utimes(held, atime, mtime));
  readonly copyFile: Driver["copyFile"] = (from, to, onlyByClone) =>
    this.followed(from, (held) =>
      this.inside.at(to, ({ path, slash }) => {
        if (slash) throw fault("EISDIR");
        return this.base.copyFile(held, path, onlyByClone);
      }),
    );

  /** Runs one call. Every descriptor that it needs, it takes before it changes anything. */
  private *call<T>(work: () => Steps<T>): Steps<T> {
    if (this.closed) throw fault("EBADF", "the root is closed");
    this.busy++;
    try {
      for (let wait = 1; ; wait *= 2) {
        try {
          return yield* lookupsOf(this).run(undefined, work);
        } catch (thrown) {
          // The operations' jobs may hold them all just now, and this limit cannot wait on theirs.
          if (wait > 64 || !lacksDescriptors(thrown)) throw thrown;
          yield* pause(wait);
        }
      }
    } finally {
      if (--this.busy === 0) this.idle.notifyAll();
    }
  }

  private at<T>(path: string, use: Use<T>): Steps<T> {
    return this.call(() => this.inside.at(path, use));
  }

  private named<T>(path: string, use: OnPath<T>, codeForDot?: string): Steps<T> {
    return this.call(() => this.inside.named(path, use, codeForDot));
  }

  private unfollowed<T>(path: string, use: OnPath<T>): Steps<T> {
    return this.call(() => this.inside.unfollowed(path, use));
  }

  private followed<T>(path: string, use: OnPath<T>): Steps<T> {
    return this.call(() => this.inside.followed(path, use));
  }

  private *list(path: string): Steps<DirEntry[]> {
    const hold = yield* this.inside.directory(path);
    return yield* andFinally(listSorted(this.base, hold.path), () => hold.release());
  }

  /** The hold lasts, since Node goes back to the path for an entry whose type is not recorded. */
  private *openListing(path: string): Steps<DirStream> {
    const hold = yield* this.inside.directory(path);
    const stream = yield* onFailure(openListing(this.base, hold.path), () => hold.release());
    return {
      read: () => stream.read(),
      close: () => andFinally(stream.close(), () => hold.release()),
    };
  }

  private *linkTo(from: string, to: string): Steps<void> {
    // Outside Linux, link(2) follows a symbolic link.
    if (!isOnLinux(this.base) && typeOf(yield* this.base.lstat(from)) === "symlink")
      throw fault("ENOTSUP", "cannot link to a symbolic link here");
    yield* this.inside.named(to, (at) => this.base.link(from, at));
  }
}
