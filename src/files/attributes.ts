/** The operations that change a file's metadata. */
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { requireOwners } from "../driver/windows/abilities.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { badArgument } from "../operation/arguments.js";
import type { Form, Gives } from "../operation/forms.js";
import type { Steps } from "../operation/steps.js";
import { modeOf, ownerOf } from "./arguments.js";

/** A time: a `Date`, or milliseconds since 1970. `undefined` leaves the time as it is. */
type Time = Date | number | undefined;

/** The operations that change a file's metadata. All but `lchown` follow symbolic links. */
export interface AttributeOperations<F extends Form> {
  /** Sets the mode, from `0` to `0o7777`. The umask does not apply. */
  chmod(this: void, path: Path, mode: number): Gives<F, void, FsError<Row<"chmod">>>;
  /** Sets the owner and the group. An id of -1 leaves that one as it is. On Windows it is `Unsupported`. */
  chown(this: void, path: Path, uid: number, gid: number): Gives<F, void, FsError<Row<"chown">>>;
  /** Like `chown`, but a symbolic link is changed itself. */
  lchown(this: void, path: Path, uid: number, gid: number): Gives<F, void, FsError<Row<"lchown">>>;
  /** Sets the times of last access and last change, to within a microsecond. */
  chtimes(
    this: void,
    path: Path,
    atime: Time,
    mtime: Time,
  ): Gives<F, void, FsError<Row<"chtimes">>>;
}

export function chmod({ driver }: FileCall, path: string, mode: number): Steps<void> {
  return driver.chmod(path, modeOf(mode));
}

export function chown({ driver }: FileCall, path: string, uid: number, gid: number): Steps<void> {
  requireOwners(driver);
  return driver.chown(path, ...ownerOf(uid, gid));
}

export function lchown({ driver }: FileCall, path: string, uid: number, gid: number): Steps<void> {
  requireOwners(driver);
  return driver.lchown(path, ...ownerOf(uid, gid));
}

/** The furthest from 1970 that a `Date` can be, in milliseconds. */
const furthestTime = 8.64e15;

function timeOf(name: string, time: Time): number | undefined {
  // `instanceof` would miss a Date from another realm.
  const ms = Object.prototype.toString.call(time) === "[object Date]" ? Number(time) : time;
  if (ms === undefined || (typeof ms === "number" && Math.abs(ms) <= furthestTime)) return ms;
  throw badArgument(name, "a valid Date or a number of milliseconds", ms);
}

export function* chtimes(
  { driver }: FileCall,
  path: string,
  atime: Time,
  mtime: Time,
): Steps<void> {
  const accessed = timeOf("atime", atime);
  const changed = timeOf("mtime", mtime);
  if (accessed !== undefined && changed !== undefined)
    return yield* driver.utimes(path, accessed, changed);
  const old = yield* driver.stat(path);
  if (accessed === undefined && changed === undefined) return;
  yield* driver.utimes(path, accessed ?? old.atimeMs, changed ?? old.mtimeMs);
}
