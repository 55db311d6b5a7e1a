/** What a driver's system can do, where Windows differs from the others. */
import { fault } from "../../errors/fault.js";
import { isOnWindows } from "../../paths/windows.js";
import type { Driver } from "../driver.js";

/** Whether files have a numeric owner and group, and modes that tell those from other users. */
export function hasOwners(driver: Driver): boolean {
  return !isOnWindows(driver);
}

/** Throws where there are no owners. libuv's `fs__chown` (src/win/fs.c) does nothing and reports success. */
export function requireOwners(driver: Driver): void {
  if (!hasOwners(driver)) throw fault("ENOTSUP", "Windows has no numeric owners");
}

/** Whether a descriptor that is open only for reading can be synced. */
export function canSyncReader(driver: Driver): boolean {
  return !isOnWindows(driver);
}

/** Whether a descriptor that appends can truncate. libuv's `fs__open` (src/win/fs.c) drops its FILE_WRITE_DATA. */
export function canTruncateAppender(driver: Driver): boolean {
  return !isOnWindows(driver);
}

/** Whether names are taken to ignore case on every volume. Elsewhere only some volumes do. */
export function alwaysIgnoresCase(driver: Driver): boolean {
  return isOnWindows(driver);
}
