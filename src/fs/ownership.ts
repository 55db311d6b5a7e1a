/** A file that stands in for another should give no one rights that the original did not. */
import { type Status, typeOf } from "../driver/driver.js";
import { tolerate, unsupported } from "../driver/errno.js";

/** Tries to give something an original's owner and group, or else the group alone. */
export async function tryOwner(
  chown: (uid: number, gid: number) => Promise<void>,
  { uid, gid }: Status,
): Promise<void> {
  const refused = tolerate("EPERM", "EINVAL", ...unsupported);
  if (!(await chown(uid, gid).then(() => true, refused))) await chown(-1, gid).catch(refused);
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
