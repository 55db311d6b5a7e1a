/** The ways to reach a path inside a root. They differ, as system calls do, in which links they follow. */
import { fault } from "../../errors/fault.js";
import { andFinally, hasCode, tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver, OpenFlags, SharingRetry } from "../driver.js";
import { isOnLinux } from "../linux/proc.js";
import { prefixOf, splitPath } from "../../paths/syntax.js";
import { type Status, typeOf } from "../status.js";
import type { Anchor, Hold } from "./anchor.js";
import { LINK, Lookup, type Place, type Use } from "./lookup.js";

/** A call of the driver underneath, on a path that is safe to give it. */
export type OnPath<T> = (path: string) => Steps<T>;

/** Applies to a status what the kernel would: a slash after a name follows a link, and needs a directory. */
function vet(status: Status, { slash }: Place, follow: boolean): Status | typeof LINK {
  if (typeOf(status) === "symlink" && (follow || slash)) return LINK;
  if (slash && typeOf(status) !== "directory") throw fault("ENOTDIR");
  return status;
}

/** One directory, and the driver that it is on. */
export class Confinement {
  constructor(
    readonly base: Driver,
    readonly anchor: Anchor,
    readonly top: Hold,
  ) {}

  at<T>(path: string, use: Use<T>): Steps<T> {
    return new Lookup(this.base, this.anchor, this.top).run(path, use);
  }

  /** For the calls that act on a name in a directory. Linux follows no link there, even before a slash. */
  named<T>(path: string, use: OnPath<T>, codeForDot?: string): Steps<T> {
    return this.at(path, (place) => this.useName(place, use, codeForDot));
  }

  /** For the calls that follow a link at the last name only if a slash comes after it. */
  unfollowed<T>(path: string, use: OnPath<T>): Steps<T> {
    return this.at(path, (place) => this.useUnfollowed(place, use));
  }

  /** For the calls that always follow: they are given what was found, held so that it cannot change. */
  followed<T>(path: string, use: OnPath<T>): Steps<T> {
    return this.at(path, (place) => this.useEntry(place, use));
  }

  /** Holds the directory that a path leads to. */
  directory(path: string): Steps<Hold> {
    return this.at(path, (place) => this.unlessLink(place, this.anchor.directory(place.path)));
  }

  *statusAt(place: Place, follow: boolean): Steps<Status | typeof LINK> {
    return vet(yield* this.base.lstat(place.path), place, follow);
  }

  *realPathAt(place: Place): Steps<string | typeof LINK> {
    return (yield* this.statusAt(place, true)) === LINK ? LINK : place.names.join("/") || ".";
  }

  *openAt(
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

  private *useName<T>({ path, slash }: Place, use: OnPath<T>, codeForDot?: string): Steps<T> {
    // The kernel refuses to remove or rename `.`; memfs would take it for the directory, even the root.
    if (codeForDot && splitPath(path).name === ".") throw fault(codeForDot);
    if (!slash) return yield* use(path);
    // Other systems would follow a link, so there it is not tried.
    const old = isOnLinux(this.base) ? undefined : yield* tolerate(this.base.lstat(path), "ENOENT");
    if (old && typeOf(old) === "symlink") throw fault("ENOTDIR");
    return yield* use(prefixOf(path));
  }

  private *useUnfollowed<T>(place: Place, use: OnPath<T>): Steps<T | typeof LINK> {
    if (place.slash && (yield* this.statusAt(place, true)) === LINK) return LINK;
    return yield* use(place.path);
  }

  private *useEntry<T>(place: Place, use: OnPath<T>): Steps<T | typeof LINK> {
    const hold = yield* this.anchor.entry(place.path);
    return yield* andFinally(this.useHeld(place, hold, use), () => hold.release());
  }

  private *useHeld<T>(
    place: Place,
    hold: Hold & { readonly status: Status },
    use: OnPath<T>,
  ): Steps<T | typeof LINK> {
    return vet(hold.status, place, true) === LINK ? LINK : yield* use(hold.path);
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
