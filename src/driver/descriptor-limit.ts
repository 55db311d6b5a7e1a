/** Bounds the descriptors that operations hold, so that any number of calls can be made at once. */
import { Semaphore } from "../async/semaphore.js";
import type { Signal } from "../errors/rows.js";
import { hasCode } from "../operation/recovery.js";
import { byRunner, runWaiting, type Steps } from "../operation/steps.js";
import { type Driver, perBackEnd } from "./driver.js";

/** How many jobs run at once. More would only wait for libuv's few threads, and hold a descriptor each as they did. */
const usualSlots = 64;
/** The same for brief jobs, which hold a descriptor only while on a thread, and so can queue freely. */
const briefSlots = 1024;
/** A limit that was lowered rises by one each time that this many jobs have ended. */
const jobsPerRegainedSlot = 256;

/**
 * Work that holds descriptors for a moment. It must be safe to repeat up to its last `open`, and must
 * not start a job under the same limit. It calls `leave` before it waits for a pipe or for the caller,
 * which gives up its slot; after that it is never repeated.
 */
export type Job<T> = (leave: () => void) => Steps<T>;

/** Whether a failure says that no descriptor was free. */
export function lacksDescriptors(thrown: unknown): boolean {
  return hasCode(thrown, "EMFILE", "ENFILE");
}

let slotWaits = 0;

/**
 * How many times a job has had to wait for a slot. It counts for all limits together, since a copy can hold a
 * directory on one back end while it waits for another.
 */
export function slotWaitCount(): number {
  return slotWaits;
}

const leaveNoSlot = (): void => undefined;

/**
 * A job that finds no descriptor free while others are at work lowers the limit, waits, and runs
 * again. Only one that fails on its own is `Exhausted`. A blocking job has nobody to wait for.
 */
export class DescriptorLimit {
  private readonly slots = new Semaphore(usualSlots);
  private jobsEnded = 0;
  /** Closes the descriptors that are held only for speed, and says whether there were any. */
  releaseSpare: (() => Steps<boolean>) | undefined;

  run<T>(signal: Signal, job: Job<T>, brief = false): Steps<T> {
    return byRunner(
      () => job(leaveNoSlot),
      () => this.runInSlot(signal, job, brief),
    );
  }

  /** Takes a slot if one is free. Whoever has one must call {@link release} once. */
  tryAcquire(brief: boolean): boolean {
    const { slots } = this;
    return slots.tryAcquire(brief && slots.capacity === usualSlots ? briefSlots : slots.capacity);
  }

  /** Takes a slot, or gives the promise of one. */
  acquire(signal: Signal, brief: boolean): Promise<void> | undefined {
    return this.tryAcquire(brief) ? undefined : this.slots.acquire(signal);
  }

  release(): void {
    const { slots } = this;
    this.jobsEnded++;
    if (this.jobsEnded % jobsPerRegainedSlot === 0 && slots.capacity < usualSlots) slots.capacity++;
    slots.release();
    if (slots.holders === 0) slots.capacity = usualSlots;
  }

  private async runInSlot<T>(signal: Signal, job: Job<T>, brief: boolean): Promise<T> {
    const { slots } = this;
    for (;;) {
      const turn = this.acquire(signal, brief);
      if (turn) {
        await turn;
        slotWaits++;
      }
      const endedBefore = this.jobsEnded;
      const slot = { left: false };
      const leave = (): void => {
        if (!slot.left) this.release();
        slot.left = true;
      };
      try {
        return await runWaiting(job(leave));
      } catch (thrown) {
        if (slot.left || !lacksDescriptors(thrown)) throw thrown;
        const ranAlone = slots.holders === 1 && this.jobsEnded === endedBefore;
        const madeRoom = this.releaseSpare && (await runWaiting(this.releaseSpare()));
        if (ranAlone && !madeRoom) throw thrown;
        // Allowing half as many jobs leaves the rest of the program some descriptors too.
        slots.capacity = Math.max(1, Math.min(slots.capacity, slots.holders >> 1));
      } finally {
        leave();
      }
    }
  }
}

/** The limit of a driver's operations. Each back end has its own, so one that stalls stops no other. */
export const descriptorLimitOf: (driver: Driver) => DescriptorLimit = /* @__PURE__ */ perBackEnd(
  () => new DescriptorLimit(),
);
