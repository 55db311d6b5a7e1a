/** Bounds the descriptors that operations hold, so that any number of calls can be made at once. */
import { Semaphore } from "../async/semaphore.js";
import type { Signal } from "../errors/rows.js";
import { hasCode } from "../operation/recovery.js";
import { byRunner, runWaiting, type Steps } from "../operation/steps.js";
import { type Driver, perBackEnd } from "./driver.js";

/** More would only wait for libuv's few threads, and hold a descriptor each as they did. */
const usualSlots = 64;
/** For jobs that hold one only while they are on a thread, so that there is no harm in a long queue. */
const briefSlots = 1024;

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

const noSlot = (): void => undefined;

/**
 * A job that finds no descriptor free while others are at work lowers the limit, waits, and runs
 * again. Only one that fails on its own is `Exhausted`. A blocking job has nobody to wait for.
 */
export class DescriptorLimit {
  readonly #slots = new Semaphore(usualSlots);
  #ended = 0;

  run<T>(signal: Signal, job: Job<T>, brief = false): Steps<T> {
    return byRunner(
      () => job(noSlot),
      () => this.#runInSlot(signal, job, brief),
    );
  }

  /** Takes a slot if one is free. Whoever has one must call {@link release} once. */
  tryAcquire(brief: boolean): boolean {
    const slots = this.#slots;
    return slots.tryAcquire(brief && slots.capacity === usualSlots ? briefSlots : slots.capacity);
  }

  /** Takes a slot, or gives the promise of one. */
  acquire(signal: Signal, brief: boolean): Promise<void> | undefined {
    return this.tryAcquire(brief) ? undefined : this.#slots.acquire(signal);
  }

  release(): void {
    const slots = this.#slots;
    if (++this.#ended % 256 === 0 && slots.capacity < usualSlots) slots.capacity++;
    slots.release();
    if (slots.holders === 0) slots.capacity = usualSlots;
  }

  async #runInSlot<T>(signal: Signal, job: Job<T>, brief: boolean): Promise<T> {
    const slots = this.#slots;
    for (;;) {
      const turn = this.acquire(signal, brief);
      if (turn) await turn;
      const ended = this.#ended;
      const slot = { left: false };
      const leave = (): void => {
        if (!slot.left) this.release();
        slot.left = true;
      };
      try {
        return await runWaiting(job(leave));
      } catch (thrown) {
        if (slot.left || !lacksDescriptors(thrown)) throw thrown;
        if (slots.holders === 1 && ended === this.#ended) throw thrown; // It was alone throughout.
        // Half of what there was, which leaves the rest of the program some room too.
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
