/** One claim on a lock, from its making to its removal. */
import { Condition } from "../async/condition.js";
import type { Driver } from "../driver/driver.js";
import { listDirectory } from "../driver/listing.js";
import { thisOwner } from "./owner.js";
import { parentOf, prefixOf } from "../paths/syntax.js";
import { hasOwners } from "../driver/windows/abilities.js";
import { type Fault, fault } from "../errors/fault.js";
import {
  runBoth,
  ignoreFailure,
  succeeds,
  tolerate,
  unsupportedCodes,
} from "../operation/recovery.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import { ExitCleanup } from "../files/temporary/exit-cleanup.js";
import { claimName, touchMs } from "./format.js";
import { removeTree } from "../files/remove-tree.js";

const groupOrOthersWrite = 0o022;
const sticky = 0o1000;
const permissionsAndSetgid = 0o2777;

/** The names of the claims that this thread has made and not withdrawn. */
export const ownClaims: Set<string> = /* @__PURE__ */ new Set();

/** Notified when this thread gives up a lock, so that its own waiters need not poll. */
export const withdrawn: Condition = /* @__PURE__ */ new Condition();

/** The fault for a holder whose claim was taken for dead, or removed by hand. */
export function lockLost(): Fault {
  return fault("EBUSY", "the lock was lost, and another process may hold it now");
}

/** Removes a lock's directory if it is empty, which can take no lock from anyone. */
export function removeIfEmpty(driver: Driver, directory: string): Steps<void> {
  return tolerate(driver.rmdir(directory), "ENOENT", "ENOTEMPTY", "EEXIST");
}

/** A directory with a name of its own, inside the lock's directory. Whoever has the only one holds the lock. */
export class Claim {
  readonly name = claimName(thisOwner());
  readonly path: string;
  /** Set where other users may replace the file, and so must be able to clear a dead lock on it. */
  sharedMode: number | undefined;
  private readonly cleanup: ExitCleanup;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly driver: Driver,
    private readonly directory: string,
  ) {
    this.path = prefixOf(directory) + this.name;
    this.cleanup = new ExitCleanup(driver, this.path, false, true);
    ownClaims.add(this.name);
  }

  /** Makes the claim, and says whether it is the only one. Of two made together, at least one sees the other. */
  *stake(): Steps<boolean> {
    const { driver, directory, path } = this;
    try {
      yield* runBoth(driver.mkdir(path, 0o777), this.findSharedMode());
    } finally {
      this.cleanup.made = true;
    }
    if (this.sharedMode !== undefined) {
      for (const made of [directory, path])
        yield* tolerate(driver.chmod(made, this.sharedMode), "EPERM", ...unsupportedCodes);
    }
    const names = yield* listDirectory(driver, directory);
    return names.length === 1 && names[0]?.name === this.name;
  }

  /** Touches the claim from now on, for the sake of waiters that cannot probe this process. */
  keepFresh(): void {
    this.timer = setInterval(() => void runWaiting(ignoreFailure(this.isHeld())), touchMs);
    this.timer.unref();
  }

  /** Whether it is still there. Touching it also makes a waiter wait the full time again. */
  isHeld(): Steps<boolean> {
    return succeeds(this.driver.utimes(this.path, Date.now(), Date.now()), "ENOENT");
  }

  /** Removes the claim, and says whether it was still there. */
  *withdraw(): Steps<boolean> {
    const { driver } = this;
    clearInterval(this.timer);
    try {
      const held = yield* this.remove();
      // Another's claim may be in it by now. If not, the next to come removes it.
      yield* ignoreFailure(removeIfEmpty(driver, this.directory));
      this.cleanup.cancel();
      return held;
    } finally {
      ownClaims.delete(this.name);
      withdrawn.notifyAll();
    }
  }

  private *findSharedMode(): Steps<void> {
    const { mode } = yield* this.driver.stat(parentOf(this.directory));
    const othersCanReplace = (mode & groupOrOthersWrite) !== 0 && (mode & sticky) === 0;
    if (othersCanReplace && hasOwners(this.driver)) this.sharedMode = mode & permissionsAndSetgid;
  }

  private *remove(): Steps<boolean> {
    try {
      return yield* succeeds(this.driver.rmdir(this.path), "ENOENT");
    } catch {
      // Something was left in it, or the failure may pass. A claim that stays would block everyone.
      yield* removeTree(this.driver, this.path);
      return true;
    }
  }
}
