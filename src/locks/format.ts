/** What a lock leaves on disk. This is a stored format, which docs/locks.md describes. */
import { type Owner, shortHash } from "./owner.js";
import { splitPath } from "../paths/syntax.js";
import { randomDigits } from "../files/temporary/fresh-name.js";

/** A claim whose owner cannot be probed is dead once it has not been touched for this long. */
export const staleMs = 30_000;
/** How often a holder touches its claim. */
export const touchMs = 5000;

const suffix = ".kindfs-lock";
/** A name of more bytes is hashed, so that with the dot and the suffix it fits in 255. */
const longestName = 240;

/** The directory that holds the claims on a path. */
export function lockDirectoryOf(path: string): string {
  const { prefix, name } = splitPath(path);
  const fitting = Buffer.byteLength(name) > longestName ? shortHash(name) : name;
  return `${prefix}.${fitting}${suffix}`;
}

/** Whether a name is that of a lock's directory. */
export function isLockName(name: string): boolean {
  return name.startsWith(".") && name.endsWith(suffix);
}

/** The name of a new claim. No two claims ever have the same one. */
export function claimName({ machine, pid, started }: Owner): string {
  return `1-${machine}-${pid}-${started}-${randomDigits()}`;
}

/** Who made a claim, if its name is in this format. */
export function ownerOfClaim(name: string): Owner | undefined {
  const [, machine, pid, started] =
    /^1-([0-9a-f]{16})-([1-9]\d{0,8})-(\d+)-\d{12}$/.exec(name) ?? [];
  return machine ? { machine, pid: Number(pid), started: Number(started) } : undefined;
}
