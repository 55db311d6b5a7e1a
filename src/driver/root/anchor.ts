/** The two ways in which a root holds on to what it has looked at: by descriptor, or by name. */
import { fault } from "../../errors/fault.js";
import { ignoreFailure, onFailure } from "../../operation/recovery.js";
import { mapSteps, stepsGiving, type Steps } from "../../operation/steps.js";
import { isAbsolute, parentOf } from "../../paths/syntax.js";
import type { Driver } from "../driver.js";
import { isOnLinux } from "../linux/proc.js";
import { permissionModelAllows } from "../node/permission-model.js";
import { idOf, type Status, typeOf } from "../status.js";

/** A way to name one file that is good for as long as it is held. */
export interface Hold {
  readonly path: string;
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
  /** Holds what is now above a directory. That may be outside the root, so the caller must check it. */
  parent(directory: Hold): Steps<Hold>;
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

function anchorByDescriptor(base: Driver): Anchor {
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
    parent({ path }) {
      return this.directory(`${path}/..`);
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
      if (typeOf(yield* base.lstat(path)) !== "directory") throw fault("ENOTDIR");
      return holdByName(path);
    },
    *entry(path) {
      return { ...holdByName(path), status: yield* base.lstat(path) };
    },
    parent: ({ path }) => stepsGiving(holdByName(parentOf(path))),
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
