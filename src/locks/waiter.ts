/** One call's tries at a lock, and its waits between them. */
import type { Bookmark } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { listDirectory } from "../driver/listing.js";
import { type DirEntry, typeOf } from "../driver/status.js";
import { withSharingRetry } from "../driver/windows/sharing.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { lstatIfThere } from "../files/follow-links.js";
import { blockFor } from "../operation/pause.js";
import { failAfter, hasCode, ignoreFailure, succeeds, tolerate } from "../operation/recovery.js";
import { checkSignal, sleep, withJointSignal } from "../operation/signal.js";
import { byRunner, stepsGiving, type Steps } from "../operation/steps.js";
import { parentOf } from "../paths/syntax.js";
import type { LockAccess } from "./access.js";
import { Claim, ownClaims, withdrawn } from "./claim.js";
import { isTicket, ownerOfClaim, queueOf } from "./format.js";
import { removeIfEmpty } from "./own-entry.js";
import { Rivals } from "./rivals.js";
import { Ticket } from "./ticket.js";

/** The longest pause between two tries, in milliseconds. */
const longestPauseMs = 40;
/** How many tries follow each other with no pause, as long as they find no live holder. */
const immediateTries = 3;
/** How many tries in a row may find neither the lock nor a holder, before that is no longer put down to races. */
const mostFruitlessTries = 12;
/** How long a call waits before it takes a ticket. Handing a lock over in order leaves it idle for a moment. */
const patienceMs = 500;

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

/** The words that name a claim's process in an error, if it can be told. */
function describeHolder(claim: string | undefined): string {
  const owner = claim && ownerOfClaim(claim);
  return owner ? ` by process ${owner.pid}` : "";
}

/** What a try gives: a claim that holds the lock, the name of the entry that is ahead, or neither. */
type Outcome = Claim | string | undefined;

export class LockWaiter {
  private readonly rivals: Rivals;
  private readonly startedAt = performance.now();
  private ticket: Ticket | undefined;
  private isNext = false;
  /** The pauses grow with this. */
  private tries = 0;
  private fruitlessTries = 0;

  constructor(
    private readonly call: FileCall,
    private readonly bookmark: Bookmark,
    private readonly directory: string,
    private readonly waits: boolean,
    private readonly currentAccess: () => Steps<LockAccess>,
  ) {
    this.rivals = new Rivals(call.driver, directory, waits);
  }

  *acquire(): Steps<Claim> {
    try {
      return yield* this.tryUntilHeld();
    } finally {
      yield* this.leaveQueue();
    }
  }

  private *tryUntilHeld(): Steps<Claim> {
    const { driver, signal, blocks } = this.call;
    for (;;) {
      checkSignal(signal);
      // Windows refuses every call on a directory that someone else is removing.
      const ahead = yield* withSharingRetry(driver, () => this.attempt(), { signal });
      if (ahead instanceof Claim) return ahead;
      this.fruitlessTries = ahead === undefined ? this.fruitlessTries + 1 : 0;
      const tries = this.tries++;
      if (!this.waits && (ahead !== undefined || this.fruitlessTries > mostFruitlessTries))
        throw fault("EBUSY", `it is locked${describeHolder(ahead)}`);
      if (ahead !== undefined && blocks && ownClaims.has(ahead))
        throw fault(
          "EBUSY",
          "this thread holds the lock, so a synchronous call cannot wait for it",
        );
      // In a root, each try looks the path up from the top, since it may lead to another directory by then.
      yield* this.bookmark.release();
      if (ahead !== undefined || tries >= immediateTries) yield* pauseAfter(tries, signal);
      yield* this.bookmark.moveTo(parentOf(this.directory));
    }
  }

  private *attempt(): Steps<Outcome> {
    const { driver } = this.call;
    const { directory } = this;
    const access = yield* this.currentAccess();
    const made = yield* succeeds(driver.mkdir(directory, access.mode), "EEXIST");
    try {
      if (!made) return yield* this.lookInside(access);
      // This comes before the claim, so that a holder killed at any point leaves what others can clear.
      yield* access.grant(directory);
      return yield* this.claim(access);
    } catch (thrown) {
      yield* ignoreFailure(removeIfEmpty(driver, directory));
      // Another user may have made the directory just now, and not yet have opened it to this one.
      const mayPass = hasCode(thrown, "EACCES", "EPERM");
      if (mayPass && this.fruitlessTries < mostFruitlessTries) return undefined;
      throw thrown;
    }
  }

  private *claim(access: LockAccess): Steps<Claim | undefined> {
    const claim = new Claim(this.call.driver, this.directory, access);
    try {
      // With ENOENT, a waiter has found the directory empty and removed it.
      if (yield* tolerate(claim.stake(), "ENOENT")) return claim;
    } catch (thrown) {
      return yield* failAfter(thrown, claim.withdraw());
    }
    yield* claim.withdraw();
    return undefined;
  }

  /** Clears what is dead in a directory that was there already, and claims the lock if it is this call's turn. */
  private *lookInside(access: LockAccess): Steps<Outcome> {
    const { rivals } = this;
    const entries = yield* this.list();
    const queue = queueOf(entries);
    if (this.ticket && !queue.includes(this.ticket.name)) yield* this.leaveQueue();
    for (const { name } of entries.filter((entry) => !isTicket(entry))) {
      if (yield* rivals.clearClaim(name)) continue;
      yield* this.joinQueueIfDue(queue);
      this.hurryIfNext(queue);
      return name;
    }
    for (const name of queue) {
      if (name === this.ticket?.name) return yield* this.claim(access);
      if (!(yield* rivals.clearTicket(name))) return name;
    }
    // Whoever made an empty directory is most likely about to put a claim in it.
    if (entries.length === 0 && rivals.isFirstSight(".")) return undefined;
    yield* removeIfEmpty(this.call.driver, this.directory);
    return undefined;
  }

  private *list(): Steps<DirEntry[]> {
    const { driver, signal } = this.call;
    const { directory } = this;
    const status = yield* lstatIfThere(driver, directory);
    if (status && typeOf(status) !== "directory")
      throw fault("ENOTDIR", `${directory} is in the way of the lock`);
    return (yield* tolerate(listDirectory(driver, directory, signal), "ENOENT")) ?? [];
  }

  /** A call that cannot have a ticket, as on a full disk, waits without one. */
  private *joinQueueIfDue(queue: readonly string[]): Steps<void> {
    if (this.ticket || !this.waits || performance.now() - this.startedAt < patienceMs) return;
    this.ticket = new Ticket(this.call.driver, this.directory, queue.at(-1));
    try {
      yield* this.ticket.take();
    } catch {
      yield* this.leaveQueue();
    }
  }

  /** The lock will lie idle until the first in the queue looks, so that one starts again with short pauses. */
  private hurryIfNext([first]: readonly string[]): void {
    const isNext = this.ticket !== undefined && (first === undefined || first === this.ticket.name);
    if (isNext && !this.isNext) this.tries = 0;
    this.isNext = isNext;
  }

  /** It never fails, since a ticket that stays is tried again later, and soon loses its turn anyway. */
  private *leaveQueue(): Steps<void> {
    const { ticket } = this;
    this.ticket = undefined;
    if (ticket) yield* ignoreFailure(ticket.withdraw());
  }
}
