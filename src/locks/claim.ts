/** One claim on a lock, from its making to its removal. */
import { Condition } from "../async/condition.js";
import type { Driver } from "../driver/driver.js";
import { listDirectory } from "../driver/listing.js";
import { type Fault, fault } from "../errors/fault.js";
import { randomDigits } from "../files/temporary/fresh-name.js";
import { succeeds, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { prefixOf } from "../paths/syntax.js";
import type { LockAccess } from "./access.js";
import { claimName, isTicket, touchMs } from "./format.js";
import { OwnEntry, repeatInBackground } from "./own-entry.js";
import { thisOwner } from "./owner.js";
import { removeFromLock } from "./removal.js";

/** The names of the claims that this thread has made and not withdrawn. */
export const ownClaims: Set<string> = /* @__PURE__ */ new Set();

/** Notified when this thread gives up a lock, so that its own waiters need not poll. */
export const withdrawn: Condition = /* @__PURE__ */ new Condition();

/** The fault for a holder whose claim was taken for dead, or removed by hand. */
export function lockLost(): Fault {
  return fault("EBUSY", "the lock was lost, and another process may hold it now");
}

/** A directory with a name of its own, inside the lock's directory. Whoever has the only one holds the lock. */
export class Claim extends OwnEntry {
  private stopHeartbeat: (() => void) | undefined;

  constructor(
    driver: Driver,
    directory: string,
    private readonly access: LockAccess,
  ) {
    super(driver, directory, claimName(thisOwner()));
    ownClaims.add(this.name);
  }

  /** Makes the claim, and says whether it is the only one. Of two made together, at least one sees the other. */
  *stake(): Steps<boolean> {
    const { driver } = this;
    yield* this.make(driver.mkdir(this.path, this.access.mode));
    const entries = yield* listDirectory(driver, this.directory);
    const claims = entries.filter((entry) => !isTicket(entry));
    return claims.length === 1 && claims[0]?.name === this.name;
  }

  /** Call it before putting anything in the claim. Other users can clear an empty one without it. */
  share(): Steps<void> {
    return this.access.grant(this.path);
  }

  /** Touches the claim from now on, for the sake of waiters that cannot probe this process. */
  keepFresh(): void {
    this.stopHeartbeat = repeatInBackground(touchMs, () => {
      this.driver.noteWait?.();
      return this.isHeld();
    });
  }

  /** Whether it is still there. Touching it also makes a waiter wait the full time again. */
  *isHeld(): Steps<boolean> {
    try {
      return yield* succeeds(this.driver.utimes(this.path, Date.now(), Date.now()), "ENOENT");
    } catch {
      return yield* succeeds(this.touchByEntry(), "ENOENT");
    }
  }

  override *withdraw(): Steps<boolean> {
    this.stopHeartbeat?.();
    try {
      return yield* super.withdraw();
    } finally {
      ownClaims.delete(this.name);
      withdrawn.notifyAll();
    }
  }

  protected *remove(): Steps<boolean> {
    try {
      return yield* succeeds(this.driver.rmdir(this.path), "ENOENT");
    } catch {
      // Something was left in it, or the failure may pass. A claim that stays would block everyone.
      yield* removeFromLock(this.driver, this.directory, this.name);
      return true;
    }
  }

  /** A share that lets nobody set a time still records when a directory's entries change. */
  private *touchByEntry(): Steps<void> {
    const entry = prefixOf(this.path) + randomDigits();
    yield* this.share();
    yield* this.driver.mkdir(entry, this.access.mode);
    yield* tolerate(this.driver.rmdir(entry), "ENOENT");
  }
}
