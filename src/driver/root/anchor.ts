/** The two ways in which a root holds on to what it has looked at: by descriptor, or by name. */
import { fault } from "../../errors/fault.js";
import { andFinally, ignoreFailure, onFailure } from "../../operation/recovery.js";
import { mapSteps, stepsGiving, type Steps } from "../../operation/steps.js";
import { isAbsolute, prefixOf } from "../../paths/syntax.js";
import type { Driver } from "../driver.js";
import { isOnLinux } from "../linux/proc.js";
import { permissionModelAllows } from "../node/permission-model.js";
import { hasInode, idOf, type Status, typeOf } from "../status.js";

/** A way to name one file that is good for as long as it is held. */
export interface Hold {
  readonly path: string;
  /** For a directory that is held by name, its device and inode at the time, if it has an inode. */
  readonly id?: string | undefined;
  /** Adds a user, who must release it too. */
  share(): void;
  release(): Steps<void>;
}

/** A hold on an entry of any type. */
export interface EntryHold extends Hold {
  readonly status: Status;
}

/** Takes holds. Neither method follows a link at the last name. */
export interface Anchor {
  /** Whether a hold stays on its file, whatever is renamed meanwhile. */
  readonly raceFree: boolean;
  /** Holds a directory. Anything else, a link included, is ENOTDIR or ELOOP. */
  directory(path: string): Steps<Hold>;
  /** Holds anything. */
  entry(path: string): Steps<EntryHold>;
  /** Whether a directory that was `depth` levels below `top` can be shown to be below it still. */
  isBelow(top: Hold, directory: Hold, depth: number): Steps<boolean>;
  /** The real path of what is held, for the driver underneath. */
  realPath(heldPath: string): Steps<string>;
}

/** On Linux, `/proc/self/fd/N/name` is looked up in the directory that N is open on, as by `openat`. */
class DescriptorHold implements Hold {
  readonly path: string;
  private users = 1;

  constructor(
    private readonly base: Driver,
    private readonly fd: number,
  ) {
    this.path = `/proc/self/fd/${fd}`;
  }

  share(): void {
    this.users++;
  }

  *release(): Steps<void> {
    if (--this.users === 0) yield* this.base.close(this.fd);
  }
}

/** How many times `/..` fits in one path, with room to spare. */
const maxLevelsPerPath = 1024;

/** The status of the directory that is now some levels above a held one. It may be outside the root. */
function* statAbove(base: Driver, { path }: Hold, levels: number): Steps<Status> {
  if (levels <= maxLevelsPerPath) return yield* base.stat(path + "/..".repeat(levels));
  const fd = yield* base.open(path + "/..".repeat(maxLevelsPerPath), { pin: true });
  const hold = new DescriptorHold(base, fd);
  return yield* andFinally(statAbove(base, hold, levels - maxLevelsPerPath), () => hold.release());
}

/** Whether any of a held directory's nearest 1,024 ancestors has the given device and inode. */
function* hasAncestor(base: Driver, directory: Hold, wanted: string): Steps<boolean> {
  let previous: string | undefined;
  for (let levels = 1; levels <= maxLevelsPerPath; levels++) {
    const id = idOf(yield* statAbove(base, directory, levels));
    // The top of the file system is its own parent.
    if (id === wanted || id === previous) return id === wanted;
    previous = id;
  }
  return false;
}

function anchorByDescriptor(base: Driver): Anchor {
  const topStatuses = new WeakMap<Hold, Status>();
  return {
    raceFree: true,
    directory(path) {
      const opening = base.open(path, { pin: true, noFollow: true, directory: true });
      return mapSteps(opening, (fd) => new DescriptorHold(base, fd));
    },
    *entry(path) {
      const fd = yield* base.open(path, { pin: true, noFollow: true });
      const status = yield* onFailure(base.fstat(fd), () => base.close(fd));
      return Object.assign(new DescriptorHold(base, fd), { status });
    },
    *isBelow(top, directory, depth) {
      // The top stays open, so no other directory can be given its inode number.
      const status = topStatuses.get(top) ?? (yield* base.stat(top.path));
      topStatuses.set(top, status);
      if (!hasInode(status)) return false;
      const above = yield* ignoreFailure(statAbove(base, directory, depth));
      if (above && idOf(above) === idOf(status)) return true;
      // It has been moved, but perhaps only to another depth inside the root.
      return yield* hasAncestor(base, directory, idOf(status));
    },
    *realPath(path) {
      // realpath(3) would look up each directory on the way, from the top every time.
      const text = yield* base.readlink(path);
      const isPlain = isAbsolute(text) && !text.endsWith(" (deleted)");
      return isPlain ? text : yield* base.realpath(path);
    },
  };
}

function holdByName(path: string): Hold {
  return { path, share: () => undefined, release: () => stepsGiving(undefined) };
}

function anchorByName(base: Driver): Anchor {
  return {
    raceFree: false,
    *directory(path) {
      const status = yield* base.lstat(path);
      if (typeOf(status) !== "directory") throw fault("ENOTDIR");
      return { ...holdByName(path), id: hasInode(status) ? idOf(status) : undefined };
    },
    *entry(path) {
      return { ...holdByName(path), status: yield* base.lstat(path) };
    },
    *isBelow(top, { path }) {
      return (yield* base.realpath(path)).startsWith(prefixOf(top.path));
    },
    realPath: (path) => base.realpath(path),
  };
}

/** Holds the directory that a path leads to by a descriptor, wherever /proc is seen to work. */
function* holdByDescriptor(base: Driver, path: string): Steps<Hold | undefined> {
  if (!isOnLinux(base) || !permissionModelAllows(base, "/proc/self/fd/0")) return undefined;
  const fd = yield* base.open(path, { pin: true, directory: true });
  const hold = new DescriptorHold(base, fd);
  const direct = yield* ignoreFailure(base.fstat(fd));
  const throughProc = yield* ignoreFailure(base.stat(hold.path));
  if (direct && throughProc && idOf(direct) === idOf(throughProc)) return hold;
  yield* hold.release();
  return undefined;
}

/** Holds the directory that a path leads to, by descriptor if it can, and otherwise by name. */
export function* openAnchor(base: Driver, path: string): Steps<{ anchor: Anchor; top: Hold }> {
  const top = yield* holdByDescriptor(base, path);
  if (top) return { anchor: anchorByDescriptor(base), top };
  const anchor = anchorByName(base);
  return { anchor, top: yield* anchor.directory(yield* base.realpath(path)) };
}
