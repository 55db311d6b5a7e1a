/**
 * Judges the claims and tickets that a waiter finds, and clears the dead. Each is removed by its own
 * name, so a waiter that is slow to remove one can never remove a newer claim.
 */
import type { Driver } from "../driver/driver.js";
import { lstatIfThere } from "../files/follow-links.js";
import type { Steps } from "../operation/steps.js";
import { prefixOf } from "../paths/syntax.js";
import { ownClaims } from "./claim.js";
import { ownerOfClaim, staleMs, turnMs } from "./format.js";
import { abandoned } from "./own-entry.js";
import { isAlive } from "./owner.js";
import { removeFromLock } from "./removal.js";

/** What one call has seen of the others that want its lock. */
export class Rivals {
  private lastSeen: string | undefined;
  /** When an entry was first seen with its present time, by this process's steady clock. */
  private sighting: { name: string; mtimeMs: number; since: number } | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly directory: string,
    private readonly waits: boolean,
  ) {}

  /** Removes a claim if it is dead, and says whether it has gone. */
  *clearClaim(name: string): Steps<boolean> {
    if (ownClaims.has(name) || this.isFirstSight(name)) return false;
    const path = prefixOf(this.directory) + name;
    const alive = yield* probe(name);
    const isDead = alive === undefined ? yield* this.isUntouched(name, path, staleMs) : !alive;
    if (isDead) yield* removeFromLock(this.driver, this.directory, name);
    return isDead;
  }

  /** The same for the ticket whose turn it is. A waiter that is suspended must not hold up the rest. */
  *clearTicket(name: string): Steps<boolean> {
    if (this.isFirstSight(name)) return false;
    // The turn began when the directory last changed.
    const isDead =
      (yield* probe(name)) === false || (yield* this.isUntouched(name, this.directory, turnMs));
    if (isDead) yield* removeFromLock(this.driver, this.directory, name);
    return isDead;
  }

  /** Most of what a waiter sees has gone by its next look, so it judges nothing at the first. */
  isFirstSight(name: string): boolean {
    const isNew = name !== this.lastSeen;
    this.lastSeen = name;
    return isNew && this.waits;
  }

  private *isUntouched(name: string, path: string, forMs: number): Steps<boolean> {
    const status = yield* lstatIfThere(this.driver, path);
    if (status === undefined) return true;
    const { mtimeMs } = status;
    if (this.sighting?.name !== name || this.sighting.mtimeMs !== mtimeMs)
      this.sighting = { name, mtimeMs, since: performance.now() };
    // The second test is for a time that is in the future, by a clock that is wrong.
    return Date.now() - mtimeMs > forMs || performance.now() - this.sighting.since > forMs;
  }
}

/** Whether an entry's maker is running and still wants it, or `undefined` if that cannot be told. */
function* probe(name: string): Steps<boolean | undefined> {
  if (abandoned.has(name)) return false;
  const owner = ownerOfClaim(name);
  return owner && (yield* isAlive(owner));
}
