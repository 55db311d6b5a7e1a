/** A file that stands in for another should give no one rights that the original did not. */
import { type Status, typeOf } from "../../driver/status.js";
import { refusalCodes, succeeds } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";

const setuid = 0o4000;
const setgid = 0o2000;
const ownerWrite = 0o200;

/** Tries to give something an original's owner and group, or else the group alone. */
export function* tryChown(
  chown: (uid: number, gid: number) => Steps<void>,
  { uid, gid }: Status,
): Steps<void> {
  if (!(yield* succeeds(chown(uid, gid), ...refusalCodes)))
    yield* succeeds(chown(-1, gid), ...refusalCodes);
}

/**
 * The mode with which to create a copy, and which it keeps if the volume refuses to change that. Its
 * group is not known yet, so anyone but its owner may only read or run it, and only if all could.
 */
export function initialMode({ mode }: Status): number {
  const ofEveryone = mode & (mode >> 3) & 0o005;
  return (mode & 0o700) | ownerWrite | (ofEveryone << 3) | ofEveryone;
}

/** The mode for a copy. Under another owner or group, setuid or setgid would lend that one's rights. */
export function modeOfCopy(original: Status, copy: Status): number {
  let mode = original.mode & 0o7777;
  if (typeOf(original) === "directory") return mode;
  if (copy.uid !== original.uid) mode &= ~setuid;
  if (copy.gid !== original.gid) mode &= ~setgid;
  return mode;
}

/** The mode for a copy that takes the original's place. Another group gets no more than everyone had. */
export function modeOfSuccessor(original: Status, copy: Status): number {
  const mode = modeOfCopy(original, copy);
  if (copy.gid === original.gid) return mode;
  const deniedToOthers = ~mode & 0o007;
  return mode & ~(deniedToOthers << 3);
}
