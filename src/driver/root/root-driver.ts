/** The driver that lets no path out of one directory. */
import { fault } from "../../errors/fault.js";
import { andFinally, onFailure } from "../../operation/recovery.js";
import { runWaiting, type Steps } from "../../operation/steps.js";
import { descriptorLimitOf } from "../descriptor-limit.js";
import type { Bookmark, DirStream, Driver, SharingRetry } from "../driver.js";
import { isOnLinux } from "../linux/proc.js";
import { listSorted, openListing } from "../listing.js";
import { type DirEntry, typeOf } from "../status.js";
import { openAnchor } from "./anchor.js";
import { RootCalls } from "./calls.js";
import { Confinement, type PathCall } from "./confinement.js";
import { RootBookmark } from "./root-bookmark.js";

/**
 * Each method looks its paths up inside the root, then makes the same call of the driver underneath.
 * {@link Confinement} says which way of looking up a new call needs. The wrong one lets a link lead out.
 */
export class RootDriver implements Driver {
  readonly native: boolean;
  readonly realm: unknown;
  readonly backEnd: object;
  private readonly base: Driver;

  private constructor(
    private readonly confinement: Confinement,
    private readonly calls = new RootCalls(confinement.base),
  ) {
    const { base } = confinement;
    this.base = base;
    this.native = base.native;
    this.realm = base.realm;
    this.backEnd = base.backEnd;
  }

  /** Confines a driver to a directory. A root inside a root goes straight to the driver underneath. */
  static *open(driver: Driver, path: string): Steps<RootDriver> {
    if (driver instanceof RootDriver) {
      const top = yield* driver.runCall(() => driver.confinement.holdDirectory(path));
      return new RootDriver(new Confinement(driver.base, driver.confinement.anchor, top));
    }
    const { anchor, top } = yield* descriptorLimitOf(driver).run(undefined, () =>
      openAnchor(driver, path),
    );
    return new RootDriver(new Confinement(driver, anchor, top));
  }

  get raceFree(): boolean {
    return this.confinement.anchor.raceFree;
  }

  /** Refuses new calls, waits for those under way, and lets go of the directory. */
  async release(): Promise<void> {
    await this.calls.close();
    await runWaiting(this.releaseDirectory());
  }

  /** Lets go of the directory at once. It is for an owner that knows that no call is under way. */
  releaseDirectory(): Steps<void> {
    return this.confinement.top.release();
  }

  /** The new bookmark's driver uses this one's bookmarks too, so that a copy can have one on each side. */
  bookmark(): Bookmark {
    const { calls } = this;
    return new RootBookmark(this.confinement, calls, (own) => new RootDriver(own, calls));
  }

  noteWait(): void {
    this.confinement.waits.noteWait();
  }

  readonly tempDir: Driver["tempDir"] = () => ".";
  readonly lastingPath: Driver["lastingPath"] = (path) => path;

  *unconfine(path: string): Steps<{ driver: Driver; path: string }> {
    const { base, anchor } = this.confinement;
    const real = yield* this.forFollowingCall(path, (safe) => anchor.realPath(safe));
    return { driver: base, path: real };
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
    this.runCall(() => this.confinement.open(path, flags, mode, retry));
  readonly stat: Driver["stat"] = (path) =>
    this.runCall(() => this.confinement.status(path, { follow: true }));
  readonly lstat: Driver["lstat"] = (path) =>
    this.runCall(() => this.confinement.status(path, { follow: false }));
  readonly realpath: Driver["realpath"] = (path) =>
    this.runCall(() => this.confinement.realPath(path));
  readonly readdir = (path: string): Steps<DirEntry[]> => this.runCall(() => this.list(path));
  readonly opendir = (path: string): Steps<DirStream> => this.runCall(() => this.openListing(path));

  readonly mkdir: Driver["mkdir"] = (path, mode) =>
    this.forCreateOrRemove(path, (safe) => this.base.mkdir(safe, mode));
  readonly rmdir: Driver["rmdir"] = (path, retry) =>
    this.forCreateOrRemove(path, (safe) => this.base.rmdir(safe, retry), "EINVAL");
  readonly unlink: Driver["unlink"] = (path, retry) =>
    this.forCreateOrRemove(path, (safe) => this.base.unlink(safe, retry), "EISDIR");
  readonly symlink: Driver["symlink"] = (target, path, type) =>
    this.forCreateOrRemove(path, (safe) => this.base.symlink(target, safe, type));
  readonly rename: Driver["rename"] = (from, to, retry) =>
    this.forCreateOrRemove(from, (safe) => this.renameTo(safe, to, retry), "EBUSY");

  readonly link: Driver["link"] = (from, to) =>
    this.forNoFollowCall(from, (safe) => this.linkTo(safe, to));
  readonly readlink: Driver["readlink"] = (path) =>
    this.forNoFollowCall(path, (safe) => this.base.readlink(safe));
  readonly lchown: Driver["lchown"] = (path, uid, gid) =>
    this.forNoFollowCall(path, (safe) => this.base.lchown(safe, uid, gid));
  readonly lutimes: Driver["lutimes"] = (path, atime, mtime) =>
    this.forNoFollowCall(path, (safe) => this.base.lutimes(safe, atime, mtime));

  readonly chmod: Driver["chmod"] = (path, mode) =>
    this.forFollowingCall(path, (safe) => this.base.chmod(safe, mode));
  readonly chown: Driver["chown"] = (path, uid, gid) =>
    this.forFollowingCall(path, (safe) => this.base.chown(safe, uid, gid));
  readonly utimes: Driver["utimes"] = (path, atime, mtime) =>
    this.forFollowingCall(path, (safe) => this.base.utimes(safe, atime, mtime));
  readonly copyFile: Driver["copyFile"] = (from, to, onlyByClone) =>
    this.forFollowingCall(from, (safe) => this.confinement.copyTo(safe, to, onlyByClone));

  private runCall<T>(work: () => Steps<T>): Steps<T> {
    return this.calls.run(work);
  }

  private forCreateOrRemove<T>(path: string, call: PathCall<T>, codeForDot?: string): Steps<T> {
    return this.runCall(() => this.confinement.forCreateOrRemove(path, call, codeForDot));
  }

  private forNoFollowCall<T>(path: string, call: PathCall<T>): Steps<T> {
    return this.runCall(() => this.confinement.forNoFollowCall(path, call));
  }

  private forFollowingCall<T>(path: string, call: PathCall<T>): Steps<T> {
    return this.runCall(() => this.confinement.forFollowingCall(path, call));
  }

  private *list(path: string): Steps<DirEntry[]> {
    const hold = yield* this.confinement.holdDirectory(path);
    return yield* andFinally(listSorted(this.base, hold.path), () => hold.release());
  }

  /**
   * The directory stays held until the stream is closed, since Node calls `lstat` through the path for
   * an entry whose type is not recorded (`getDirent` in lib/internal/fs/utils.js, Node 20.20).
   */
  private *openListing(path: string): Steps<DirStream> {
    const hold = yield* this.confinement.holdDirectory(path);
    const stream = yield* onFailure(openListing(this.base, hold.path), () => hold.release());
    return {
      read: () => stream.read(),
      close: () => andFinally(stream.close(), () => hold.release()),
    };
  }

  private renameTo(from: string, to: string, retry?: SharingRetry): Steps<void> {
    return this.confinement.forCreateOrRemove(
      to,
      (safe) => this.base.rename(from, safe, retry),
      "EBUSY",
    );
  }

  private *linkTo(from: string, to: string): Steps<void> {
    // Outside Linux, link(2) follows a symbolic link.
    if (!isOnLinux(this.base) && typeOf(yield* this.base.lstat(from)) === "symlink")
      throw fault("ENOTSUP", "cannot link to a symbolic link here");
    yield* this.confinement.forCreateOrRemove(to, (safe) => this.base.link(from, safe));
  }
}
