/**
 * What modes and owners forbid this process. It serves to explain a refusal and never to predict one,
 * since an ACL may allow more. access(2) would not do: it goes by the real user, not the effective one.
 */
import type { Status } from "./status.js";

const stickyBit = 0o1000;

/** The effective user, unless modes do not bind it, as they do not bind root or anyone on Windows. */
function boundUser(): number | undefined {
  const user = process.geteuid?.();
  return user === 0 ? undefined : user;
}

/** Whether a mode withholds write permission. */
export function deniesWriting({ mode, uid, gid }: Status): boolean {
  const user = boundUser();
  if (user === undefined) return false;
  if (uid === user) return (mode & 0o200) === 0;
  // Node puts the effective group in this list.
  const isMember = process.getgroups?.().includes(gid) === true;
  return (mode & (isMember ? 0o020 : 0o002)) === 0;
}

/** Whether a directory's sticky bit keeps one of its entries from being renamed or replaced. */
export function isGuardedBySticky(directory: Status, entry: Status): boolean {
  const user = boundUser();
  if (user === undefined || (directory.mode & stickyBit) === 0) return false;
  return directory.uid !== user && entry.uid !== user;
}
