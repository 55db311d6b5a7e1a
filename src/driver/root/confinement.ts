/** Turns a path inside a root into one that a system call can be given without leaving the root. */
import { fault } from "../../errors/fault.js";
import { andFinally, hasCode, tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver, OpenFlags, SharingRetry } from "../driver.js";
import { isOnLinux } from "../linux/proc.js";
import { prefixOf, splitPath } from "../../paths/syntax.js";
import { type Status, typeOf } from "../status.js";
import type { Anchor, EntryHold, Hold } from "./anchor.js";
import { DirectoryCursor } from "./directory-cursor.js";
import { namesTo, type Start } from "./position.js";
import { type Approach, LINK, Lookup, type Place, type PlaceUse } from "./lookup.js";
import { WaitCounter } from "./wait-counter.js";

/** A call of the driver underneath, on a path that is safe to give it. */
export type PathCall<T> = (safePath: string) => Steps<T>;

/** Applies the kernel's rules to a status: a slash after a name follows a link, and needs a directory. */
function checkLastName(status: Status, { slash }: Place, follow: boolean): Status | typeof LINK {
  if (typeOf(status) === "symlink" && (follow || slash)) return LINK;
  if (slash && typeOf(status) !== "directory") throw fault("ENOTDIR");
  return status;
}

/**
 * One directory, and the driver that it is on. To confine a new call, see what its man page says of a
 * symbolic link at the last name of its path:
 *
 * - The call follows it, as `chmod` does: {@link forFollowingCall}.
 * - The call acts on the link itself, as `readlink` does: {@link forNoFollowCall}.
 * - The call makes, removes or renames that name, as `unlink` does: {@link forCreateOrRemove}.
 *
 * The last two do not look at the last name, so a call that follows links would leave the root through
 * one there. If in doubt, use the first, which has followed every link itself.
 */
export class Confinement {
  constructor(
    readonly base: Driver,
    readonly anchor: Anchor,
    readonly top: Hold,
    /** The bookmarks at which a lookup may start. */
    readonly bookmarks: readonly Start[] = [],
    readonly waits: WaitCounter = new WaitCounter(),
  ) {}

  /** Follows every link, and holds what it finds while the call runs. The path must exist. */
  forFollowingCall<T>(path: string, call: PathCall<T>): Steps<T> {
    return this.lookUp(path, (place) => this.holdAndCall(place, call));
  }

  /** Follows a link at the last name only if a slash comes after it, as the kernel does. */
  forNoFollowCall<T>(path: string, call: PathCall<T>): Steps<T> {
    return this.lookUp(path, (place) => this.callOnLinkItself(place, call));
  }

  /**
   * Never follows a link at the last name, even before a slash, as on Linux. `codeForDot` is the
   * failure to give if that name is `.`.
   */
  forCreateOrRemove<T>(path: string, call: PathCall<T>, codeForDot?: string): Steps<T> {
    return this.lookUp(path, (place) => this.callOnName(place, call, codeForDot));
  }

  /** Holds the directory that a path leads to. The caller must release it. */
  holdDirectory(path: string): Steps<Hold> {
    return this.lookUp(path, (place) => this.unlessLink(place, this.anchor.directory(place.path)));
  }

  status(path: string, { follow }: { follow: boolean }): Steps<Status> {
    return this.lookUp(path, (place) => this.statusAt(place, follow));
  }

  /** The real path, relative to the root. */
  realPath(path: string): Steps<string> {
    return this.lookUp(path, (place) => this.realPathAt(place));
  }

  open(path: string, flags: OpenFlags, mode?: number, retry?: SharingRetry): Steps<number> {
    return this.lookUp(path, (place) => this.openAt(place, flags, mode, retry));
  }

  /** Copies a file that is held. The copy is made exclusively, so no link at `to` is followed. */
  copyTo(heldFile: string, to: string, onlyByClone: boolean): Steps<void> {
    return this.lookUp(to, ({ path, slash }) => {
      if (slash) throw fault("EISDIR");
      return this.base.copyFile(heldFile, path, onlyByClone);
    });
  }

  /** Goes as far along the path of a directory as it can. The caller must release the position's holds. */
  approach(path: string): Steps<Approach> {
    return new Lookup(this.base, new DirectoryCursor(this, true)).approach(path);
  }

  private lookUp<T>(path: string, use: PlaceUse<T>): Steps<T> {
    return new Lookup(this.base, new DirectoryCursor(this, false)).run(path, use);
  }

  private *statusAt(place: Place, follow: boolean): Steps<Status | typeof LINK> {
    return checkLastName(yield* this.base.lstat(place.path), place, follow);
  }

  private *realPathAt(place: Place): Steps<string | typeof LINK> {
    if ((yield* this.statusAt(place, true)) === LINK) return LINK;
    const names = namesTo(place.directory);
    if (place.name !== ".") names.push(place.name);
    return names.join("/") || ".";
  }

  private *openAt(
    place: Place,
    flags: OpenFlags,
    mode?: number,
    retry?: SharingRetry,
  ): Steps<number | typeof LINK> {
    if (place.slash && flags.create) throw fault("EISDIR");
    // Not every back end knows O_NOFOLLOW or O_DIRECTORY.
    const looksFirst = !this.anchor.raceFree && !flags.exclusive;
    if (looksFirst && (yield* tolerate(this.statusAt(place, true), "ENOENT")) === LINK) return LINK;
    const strict = { ...flags, noFollow: true, directory: place.slash };
    return yield* this.unlessLink(place, this.base.open(place.path, strict, mode, retry));
  }

  private *callOnName<T>({ path, slash }: Place, call: PathCall<T>, codeForDot?: string): Steps<T> {
    // The kernel refuses to remove or rename `.`. memfs 4.80 was seen to accept both, for the directory.
    if (codeForDot && splitPath(path).name === ".") throw fault(codeForDot);
    if (!slash) return yield* call(path);
    if (!isOnLinux(this.base)) {
      // Other systems would follow a link that has a slash after it.
      const status = yield* tolerate(this.base.lstat(path), "ENOENT");
      if (status && typeOf(status) === "symlink") throw fault("ENOTDIR");
    }
    return yield* call(prefixOf(path));
  }

  private *callOnLinkItself<T>(place: Place, call: PathCall<T>): Steps<T | typeof LINK> {
    if (place.slash && (yield* this.statusAt(place, true)) === LINK) return LINK;
    return yield* call(place.path);
  }

  private *holdAndCall<T>(place: Place, call: PathCall<T>): Steps<T | typeof LINK> {
    const hold = yield* this.anchor.entry(place.path);
    return yield* andFinally(this.callOnHeld(place, hold, call), () => hold.release());
  }

  private *callOnHeld<T>(place: Place, hold: EntryHold, call: PathCall<T>): Steps<T | typeof LINK> {
    if (checkLastName(hold.status, place, true) === LINK) return LINK;
    return yield* call(hold.path);
  }

  /** Tells an open that met a link from one that failed. */
  private *unlessLink<T>(place: Place, opening: Steps<T>): Steps<T | typeof LINK> {
    try {
      return yield* opening;
    } catch (thrown) {
      if (hasCode(thrown, "ELOOP")) return LINK;
      if (hasCode(thrown, "ENOTDIR") && typeOf(yield* this.base.lstat(place.path)) === "symlink")
        return LINK;
      throw thrown;
    }
  }
}
