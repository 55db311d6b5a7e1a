/** What only Linux can tell, through /proc. Each function has an answer for other systems too. */
import { andFinally, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import { nameFromBytes } from "../../paths/names.js";
import type { Status } from "../status.js";

const pageSize = 4096;
/** The bit of O_APPEND in the flags that fdinfo shows. */
const appendFlag = 0o2000;

/** Whether a driver's calls reach a Linux kernel. */
export function isOnLinux(driver: Driver): boolean {
  return driver.native && process.platform === "linux";
}

function* readAll(driver: Driver, fd: number): Steps<string> {
  const parts: Buffer[] = [];
  for (;;) {
    const part = Buffer.allocUnsafe(pageSize);
    const count = yield* driver.read(fd, part, null);
    if (count === 0) return nameFromBytes(Buffer.concat(parts));
    parts.push(part.subarray(0, count));
  }
}

/** The text of a file in /proc/self, or none if it cannot be read. */
function* readProc(driver: Driver, name: string): Steps<string> {
  if (!isOnLinux(driver)) return "";
  const fd = yield* ignoreFailure(driver.open(`/proc/self/${name}`, { read: true }));
  if (fd === undefined) return "";
  return (yield* ignoreFailure(andFinally(readAll(driver, fd), () => driver.close(fd)))) ?? "";
}

/** What the kernel knows of a descriptor and Node cannot ask. */
export function* descriptorState(
  driver: Driver,
  fd: number,
): Steps<{ position: number; append: boolean } | undefined> {
  const info = yield* readProc(driver, `fdinfo/${fd}`);
  const [, position, flags] = /^pos:\s*(\d+)\nflags:\s*(\d+)/.exec(info) ?? [];
  if (flags === undefined) return undefined;
  return { position: Number(position), append: (parseInt(flags, 8) & appendFlag) !== 0 };
}

/** Whether a link stands for a descriptor, as /proc/self/fd/1 does. Its text only describes the file. */
export function* isDescriptorLink(driver: Driver, link: Status): Steps<boolean> {
  // An ordinary link has a size and every permission bit, so nearly all are spared the next call.
  const looksOrdinary = link.size > 0 && (link.mode & 0o777) === 0o777;
  if (looksOrdinary || !isOnLinux(driver)) return false;
  return (yield* ignoreFailure(driver.lstat("/proc/self")))?.dev === link.dev;
}

/** The real paths at which something is mounted, as the driver beneath any root sees them. */
export function* mountPoints(driver: Driver): Steps<string[]> {
  const unescape = (_: string, octal: string): string => String.fromCharCode(parseInt(octal, 8));
  const table = yield* readProc(driver, "mountinfo");
  // The fifth field is the mount point, in which white space and backslashes are written in octal.
  return table
    .split("\n")
    .map((line) => (line.split(" ")[4] ?? "").replace(/\\(\d{3})/g, unescape));
}

/** Whether something is mounted at a path. */
export function* isMountPoint(driver: Driver, path: string): Steps<boolean> {
  const real = driver.unconfine
    ? yield* driver.unconfine(path)
    : { driver, path: yield* driver.realpath(path) };
  return (yield* mountPoints(real.driver)).includes(real.path);
}
