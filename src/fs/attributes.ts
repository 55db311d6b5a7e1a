import type { Driver } from "../driver/driver.js";
import { tolerate } from "../driver/errno.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { badArgument, integer } from "../flow/arguments.js";
import { gate } from "../driver/gate.js";
import { Descriptor, thenClose } from "./descriptor.js";
import type { Async, Face } from "./face.js";
import { modeOf, ownerOf } from "./info.js";
import { onPath, type Path } from "./path.js";

/** A time: a `Date`, or milliseconds since 1970. `undefined` leaves the time as it is. */
export type Time = Date | number | undefined;

/** The operations that change a file's metadata. All but `lchown` follow symbolic links. */
export interface AttributeOperations<F extends Face> {
  /** Sets the mode, from `0` to `0o7777`. The umask does not apply. */
  chmod(this: void, path: Path, mode: number): Async<F, void, FsError<Row<"chmod">>>;
  /** Sets the owner and the group. An id of -1 leaves that one as it is. */
  chown(this: void, path: Path, uid: number, gid: number): Async<F, void, FsError<Row<"chown">>>;
  /** Like `chown`, but a symbolic link is changed itself. */
  lchown(this: void, path: Path, uid: number, gid: number): Async<F, void, FsError<Row<"lchown">>>;
  /** Sets the times of last access and last change, to the microsecond. */
  chtimes(
    this: void,
    path: Path,
    atime: Time,
    mtime: Time,
  ): Async<F, void, FsError<Row<"chtimes">>>;
  /** Cuts a file to `size` bytes, or lengthens it with zeros. The file must exist. */
  truncate(this: void, path: Path, size: number): Async<F, void, FsError<Row<"truncate">>>;
}

function timeOf(name: string, time: Time): number | undefined {
  const ms = Object.prototype.toString.call(time) === "[object Date]" ? Number(time) : time;
  if (ms === undefined || (typeof ms === "number" && Math.abs(ms) <= 8.64e15)) return ms;
  throw badArgument(name, "a valid Date or a number of milliseconds", ms);
}

/** The operations that change metadata, over a driver. */
export function attributeOperations(driver: Driver): AttributeOperations<"neverthrow"> {
  return {
    chmod: (given, mode) =>
      onPath("chmod", given, undefined, (path) => driver.chmod(path, modeOf(mode))),
    chown: (given, uid, gid) =>
      onPath("chown", given, undefined, (path) => driver.chown(path, ...ownerOf(uid, gid))),
    lchown: (given, uid, gid) =>
      onPath("lchown", given, undefined, (path) => driver.lchown(path, ...ownerOf(uid, gid))),

    chtimes: (given, atime, mtime) =>
      onPath("chtimes", given, undefined, async (path) => {
        const [accessed, changed] = [timeOf("atime", atime), timeOf("mtime", mtime)];
        if (accessed !== undefined && changed !== undefined)
          return driver.utimes(path, accessed, changed);
        const old = await driver.stat(path);
        if (accessed === undefined && changed === undefined) return;
        return driver.utimes(path, accessed ?? old.atimeMs, changed ?? old.mtimeMs);
      }),

    truncate: (given, size) =>
      onPath("truncate", given, undefined, (path) => {
        const length = integer("size", size);
        return gate.run(undefined, async () => {
          // Node has no truncate(2), and opening a FIFO that has no reader fails in its own way.
          const fd = await driver.open(path, { write: true }).catch(tolerate("ENXIO"));
          if (fd === undefined) throw fault("EINVAL", "not a regular file");
          return thenClose(new Descriptor(driver, fd, false), () => driver.ftruncate(fd, length));
        });
      }),
  };
}
