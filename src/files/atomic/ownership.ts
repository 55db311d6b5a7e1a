/** A file that stands in for another should give no one rights that the original did not. */
import type { Driver } from "../../driver/driver.js";
import { type Status, typeOf } from "../../driver/status.js";
import { isOnWindows } from "../../paths/windows.js";
import { fault } from "../../errors/fault.js";
import { succeeds, unsupportedCodes } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";

/** Throws on Windows, where libuv would report that it had changed an owner, and do nothing. */
export function requireOwners(driver: Driver): Driver {
  if (isOnWindows(driver)) throw fault("ENOTSUP", "Windows has no numeric owners");
  return driver;
}

/** Tries to give something an original's owner and group, or else the group alone. */
export function* tryOwner(
  chown: (uid: number, gid: number) => Steps<void>,
  { uid, gid }: Status,
): Steps<void> {
  const refusals = ["EPERM", "EINVAL", ...unsupportedCodes];
  if (!(yield* succeeds(chown(uid, gid), ...refusals)))
    yield* succeeds(chown(-1, gid), ...refusals);
}

/** The mode for a copy. Under another owner or group, setuid or setgid would lend that one's rights. */
export function modeOfCopy(original: Status, copy: Status): number {
  const lost = (copy.uid === original.uid ? 0 : 0o4000) | (copy.gid === original.gid ? 0 : 0o2000);
  return original.mode & 0o7777 & ~(typeOf(original) === "directory" ? 0 : lost);
}

/** The mode for a copy that takes the original's place. Another group gets no more than everyone had. */
export function modeOfSuccessor(original: Status, copy: Status): number {
  const mode = modeOfCopy(original, copy);
  return copy.gid === original.gid ? mode : mode & (0o7707 | ((mode & 0o007) << 3));
}
