/**
 * Takes a lock. A dead holder's claim is removed by its own unique name, so a waiter that is slow to
 * remove it can never remove a newer one, and two waiters cannot both win.
 */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { listDirectory } from "../driver/listing.js";
import { isAlive } from "./owner.js";
import { hasOwnName, prefixOf, trimSlashes } from "../paths/syntax.js";
import { typeOf } from "../driver/status.js";
import { withSharingRetry } from "../driver/windows/sharing.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import type { SignalOptions } from "../io/contracts.js";
import { flag } from "../operation/arguments.js";
import { blockFor } from "../operation/pause.js";
import { failAfter, hasCode, succeeds, tolerate } from "../operation/recovery.js";
import { checkSignal, sleep, withJointSignal } from "../operation/signal.js";
import { byRunner, stepsGiving, type Steps } from "../operation/steps.js";
import { makeParents, type ParentOptions } from "../files/directories.js";
import { followLinks, lstatIfThere } from "../files/follow-links.js";
import { Claim, ownClaims, removeIfEmpty, withdrawn } from "./claim.js";
import { lockDirectoryOf, ownerOfClaim, staleMs } from "./format.js";
import { removeTree } from "../files/remove-tree.js";
import { callOrder } from "../files/write-order.js";

/** Options of `lock`. */
export interface LockOptions<S extends Signal = Signal> extends SignalOptions<S>, ParentOptions {
  /** With `false`, a lock that someone else holds is `Busy`. By default the call waits for it. */
  readonly wait?: boolean | undefined;
}

/** Waiters on one back end take a lock in call order. It is not the writes' queue, which a holder needs. */
const inLockOrder = /* @__PURE__ */ callOrder(true);

/** The longest pause between two tries, in milliseconds. */
const longestPauseMs = 40;
/** How many tries follow each other with no pause, as long as they find no live holder. */
const immediateTries = 3;

/** Sleeps for a while, at random so that waiters do not keep colliding, or until this thread gives up a lock. */
function pauseAfter(tries: number, signal: Signal): Steps<void> {
  const ms = 1 + Math.random() * Math.min(2 ** tries, longestPauseMs);
  return byRunner(
    () => stepsGiving(blockFor(ms)),
    () => sleepUnlessWithdrawn(ms, signal),
  );
}

async function sleepUnlessWithdrawn(ms: number, signal: Signal): Promise<void> {
  const woken = new AbortController();
  await withJointSignal([signal, woken.signal], (either) =>
    Promise.race([sleep(ms, either), withdrawn.wait(either)]).finally(() => woken.abort()),
  );
}

/** The path whose lock is meant: the entry that `given` leads to, by its own name. */
function* entryToLock(driver: Driver, given: string): Steps<string> {
  if (given === "") throw fault("ENOENT");
  let target = yield* followLinks(driver, trimSlashes(given));
  if (!hasOwnName(target.path) || target.path !== trimSlashes(target.path)) {
    const real = yield* driver.realpath(target.path);
    target = yield* followLinks(driver, real);
  }
  if (hasOwnName(target.path) && !target.isDescriptor) return driver.lastingPath(target.path);
  throw fault(
    "EINVAL",
    "a lock is kept beside its path, so a root or a descriptor cannot have one",
  );
}

/** One call's tries at a lock, and what it has seen of other claims meanwhile. */
class LockWaiter {
  /** When each claim was first seen with its present time, by this process's steady clock. */
  private readonly seen = new Map<string, { mtimeMs: number; since: number }>();
  private lastSeen: string | undefined;

  constructor(
    private readonly call: FileCall,
    private readonly directory: string,
    private readonly waits: boolean,
  ) {}

  *acquire(): Steps<Claim> {
    const { driver, signal, blocks } = this.call;
    for (let tries = 0; ; tries++) {
      checkSignal(signal);
      // Windows refuses every call on a directory that someone else is removing.
      const holder = yield* withSharingRetry(driver, () => this.attempt(), { signal });
      if (holder instanceof Claim) return holder;
      if (holder === undefined && tries < immediateTries) continue;
      if (holder !== undefined && !this.waits)
        throw fault("EBUSY", `it is locked${describeHolder(holder)}`);
      if (holder !== undefined && blocks && ownClaims.has(holder))
        throw fault(
          "EBUSY",
          "this thread holds the lock, so a synchronous call cannot wait for it",
        );
      yield* pauseAfter(tries, signal);
    }
  }

  /** Gives the claim that holds the lock now: a new one, the name of another's, or `undefined` for none. */
  private *attempt(): Steps<Claim | string | undefined> {
    const made = yield* succeeds(this.call.driver.mkdir(this.directory, 0o777), "EEXIST");
    return yield* made ? this.claim() : this.clearDead();
  }

  private *claim(): Steps<Claim | undefined> {
    const claim = new Claim(this.call.driver, this.directory);
    try {
      if (yield* claim.stake()) return claim;
    } catch (thrown) {
      // A waiter has found the directory empty and removed it, and another user may have made it again.
      const lostRace =
        hasCode(thrown, "ENOENT") || (hasCode(thrown, "EACCES") && claim.sharedMode !== undefined);
      if (!lostRace) return yield* failAfter(thrown, claim.withdraw());
    }
    yield* claim.withdraw();
    return undefined;
  }

  /** Removes the claims that are dead, and the directory if none is left. Gives the name of a live one. */
  private *clearDead(): Steps<string | undefined> {
    const { driver, signal } = this.call;
    const { directory } = this;
    const status = yield* lstatIfThere(driver, directory);
    if (status && typeOf(status) !== "directory")
      throw fault("ENOTDIR", `${directory} is in the way of the lock`);
    const claims = (yield* tolerate(listDirectory(driver, directory, signal), "ENOENT")) ?? [];
    for (const { name } of claims) {
      const path = prefixOf(directory) + name;
      if (!(yield* this.isDead(name, path))) return name;
      yield* removeTree(driver, path);
    }
    yield* removeIfEmpty(driver, directory);
    return undefined;
  }

  private *isDead(name: string, path: string): Steps<boolean> {
    if (ownClaims.has(name)) return false;
    // Most claims have gone by the next look, so a waiter spares itself the probe at the first.
    const isNew = name !== this.lastSeen;
    this.lastSeen = name;
    if (isNew && this.waits) return false;
    const owner = ownerOfClaim(name);
    const alive = owner && (yield* isAlive(owner));
    if (alive !== undefined) return !alive;
    const status = yield* lstatIfThere(this.call.driver, path);
    return status === undefined || this.isStale(name, status.mtimeMs);
  }

  /** Whether a claim has gone untouched for too long. */
  private isStale(name: string, mtimeMs: number): boolean {
    let sighting = this.seen.get(name);
    if (sighting?.mtimeMs !== mtimeMs) {
      sighting = { mtimeMs, since: performance.now() };
      this.seen.set(name, sighting);
    }
    // The second test is for a claim whose time is in the future, by a clock that is wrong.
    return Date.now() - mtimeMs > staleMs || performance.now() - sighting.since > staleMs;
  }
}

/** The words that name a claim's process in an error, if it can be told. */
function describeHolder(claim: string): string {
  const owner = ownerOfClaim(claim);
  return owner ? ` by process ${owner.pid}` : "";
}

function* takeLock(
  call: FileCall,
  given: string,
  waits: boolean,
  createParents: boolean,
): Steps<Claim> {
  const path = yield* entryToLock(call.driver, given);
  if (createParents) yield* makeParents(call.driver, path, call.signal);
  const claim = yield* new LockWaiter(call, lockDirectoryOf(path), waits).acquire();
  claim.keepFresh();
  return claim;
}

/** Takes the lock on a path. Unless it waits, a lock that is held is EBUSY. */
export function acquireLock(
  call: FileCall,
  path: string,
  options: LockOptions | undefined,
): Steps<Claim> {
  const waits = flag("wait", options?.wait, true);
  const createParents = flag("createParents", options?.createParents);
  const taking = (): Steps<Claim> => takeLock(call, path, waits, createParents);
  return waits ? inLockOrder(call, path, taking) : taking();
}
