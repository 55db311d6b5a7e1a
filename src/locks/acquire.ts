/** Takes a lock: finds the entry that a path means, waits in call order, and hands over the claim. */
import { descriptorLimitOf } from "../driver/descriptor-limit.js";
import type { Bookmark, Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { hostDriver } from "../driver/host-driver.js";
import type { Status } from "../driver/status.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { makeParents, type ParentOptions } from "../files/directories.js";
import { followLinks, lstatIfThere } from "../files/follow-links.js";
import { callOrder } from "../files/order/write-order.js";
import type { SignalOptions } from "../io/contracts.js";
import { flag } from "../operation/arguments.js";
import { failAfter, ignoreFailure, runBoth } from "../operation/recovery.js";
import { stepsGiving, type Steps } from "../operation/steps.js";
import { hasOwnName, parentOf, trimSlashes } from "../paths/syntax.js";
import { LockAccess } from "./access.js";
import type { Claim } from "./claim.js";
import { lockDirectoryOf } from "./format.js";
import { knowsThisOwner, thisOwner } from "./owner.js";
import { LockWaiter } from "./waiter.js";

/** Options of `lock`. */
export interface LockOptions<S extends Signal = Signal> extends SignalOptions<S>, ParentOptions {
  /** With `false`, a lock that someone else holds is `Busy`. By default the call waits for it. */
  readonly wait?: boolean | undefined;
}

/** Waiters on one back end take a lock in call order. It is not the writes' queue, which a holder needs. */
const inLockOrder = /* @__PURE__ */ callOrder(true);

/** For how long a waiter trusts what it has seen of who may replace the file. */
const accessLastsMs = 1000;

/** The entry whose lock is meant: the one that `given` leads to, by its own name. */
function* entryToLock(
  driver: Driver,
  given: string,
): Steps<{ path: string; status: Status | undefined }> {
  let target = yield* followLinks(driver, trimSlashes(given));
  if (!hasOwnName(target.path) || target.path !== trimSlashes(target.path)) {
    const real = yield* driver.realpath(target.path);
    target = yield* followLinks(driver, real);
  }
  if (hasOwnName(target.path) && !target.isDescriptor) return target;
  throw fault(
    "EINVAL",
    "a lock is kept beside its path, so a root or a descriptor cannot have one",
  );
}

/** The path that is locked, and who may replace it. */
class LockTarget {
  private seenAt = performance.now();

  constructor(
    private readonly driver: Driver,
    readonly path: string,
    private access: LockAccess | undefined,
  ) {}

  static *find(driver: Driver, given: string): Steps<LockTarget> {
    if (given === "") throw fault("ENOENT");
    // Most paths are no link, so their directory can be looked at meanwhile.
    const [{ path, status }, parent] = yield* runBoth(
      entryToLock(driver, given),
      ignoreFailure(driver.stat(parentOf(given))),
    );
    const access = parent && path === given ? new LockAccess(driver, parent, status) : undefined;
    return new LockTarget(driver, driver.lastingPath(path), access);
  }

  *currentAccess(): Steps<LockAccess> {
    const { driver, path } = this;
    if (this.access && performance.now() - this.seenAt < accessLastsMs) return this.access;
    const [parent, file] = yield* runBoth(driver.stat(parentOf(path)), lstatIfThere(driver, path));
    this.access = new LockAccess(driver, parent, file);
    this.seenAt = performance.now();
    return this.access;
  }
}

function* takeLock(
  call: FileCall,
  bookmark: Bookmark,
  given: string,
  waits: boolean,
  createParents: boolean,
): Steps<Claim> {
  call.driver = bookmark.driver;
  yield* bookmark.moveTo(parentOf(given));
  const target = yield* LockTarget.find(call.driver, given);
  // Finding the owner takes a descriptor, which other calls may have to give back first.
  if (!knowsThisOwner())
    yield* descriptorLimitOf(hostDriver).run(call.signal, () => stepsGiving(thisOwner()));
  if (createParents) yield* makeParents(call.driver, target.path, call.signal);
  yield* bookmark.moveTo(parentOf(target.path));
  const directory = lockDirectoryOf(target.path);
  const waiter = new LockWaiter(call, bookmark, directory, waits, () => target.currentAccess());
  const claim = yield* waiter.acquire();
  try {
    claim.keepFresh();
    return claim;
  } catch (thrown) {
    return yield* failAfter(thrown, claim.withdraw());
  }
}

/**
 * Takes the lock on a path. Unless it waits, a lock that is held is EBUSY. It leaves the bookmark beside
 * the lock, and the call with the bookmark's driver.
 */
export function acquireLock(
  call: FileCall,
  bookmark: Bookmark,
  path: string,
  options: LockOptions | undefined,
): Steps<Claim> {
  const waits = flag("wait", options?.wait, true);
  const createParents = flag("createParents", options?.createParents);
  const taking = (): Steps<Claim> => takeLock(call, bookmark, path, waits, createParents);
  return waits ? inLockOrder(call, path, taking) : taking();
}
