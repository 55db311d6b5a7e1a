/** What a lock leaves on disk. docs/reference/formats.md describes this stored format. */
import type { DirEntry } from "../driver/status.js";
import { type Owner, shortHash } from "./owner.js";
import { splitPath } from "../paths/syntax.js";
import { randomDigits } from "../files/temporary/fresh-name.js";

/** A claim whose owner cannot be probed is dead once it has not been touched for this long. */
export const staleMs = 30_000;
/** How often a holder touches its claim. */
export const touchMs = 5000;
/** How long a free lock is kept for the first ticket in its queue. */
export const turnMs = 2000;

const suffix = ".kindfs-lock";
/** A name of more bytes is hashed, so that with the dot and the suffix it fits in 255. */
const longestName = 240;
/** How many digits end the name of a claim or a ticket. */
const lastDigits = 12;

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

/** Who made a claim or a ticket, if its name is in this format. */
export function ownerOfClaim(name: string): Owner | undefined {
  const [, machine, pid, started] =
    /^1-([0-9a-f]{16})-([1-9]\d{0,8})-(\d+)-\d{12}$/.exec(name) ?? [];
  return machine ? { machine, pid: Number(pid), started: Number(started) } : undefined;
}

/** Whether an entry is a ticket, which is a file that is named like a claim. Any other entry is a claim. */
export function isTicket({ name, type }: DirEntry): boolean {
  return type === "file" && ownerOfClaim(name) !== undefined;
}

function placeOf(ticket: string): number {
  return Number(ticket.slice(-lastDigits));
}

/** The name of the ticket that comes after `last`. */
export function ticketName({ machine, pid, started }: Owner, last: string | undefined): string {
  const place = last === undefined ? 0 : (placeOf(last) + 1) % 10 ** lastDigits;
  return `1-${machine}-${pid}-${started}-${String(place).padStart(lastDigits, "0")}`;
}

/** The names of the tickets in a sorted listing, in the order of their turns. */
export function queueOf(entries: readonly DirEntry[]): string[] {
  const tickets = entries.filter(isTicket).map(({ name }) => name);
  return tickets.sort((one, other) => placeOf(one) - placeOf(other));
}
