import type { Signal } from "../errors/rows.js";
import { Queue } from "../flow/queue.js";
import { waitFor } from "../flow/signal.js";
import { hasCode } from "./errno.js";

/** More would only wait for libuv's few threads, and hold a descriptor each as they did. */
const widest = 64;
/** For jobs that hold one only while they are on a thread, so that there is no harm in a long line. */
const widestBrief = 1024;

/** Whether a failure says that no descriptor was free. */
export function lacksDescriptors(thrown: unknown): boolean {
  return hasCode(thrown, "EMFILE", "ENFILE");
}

/**
 * Bounds the jobs that hold descriptors for a moment. A job that finds none free while others are at
 * work narrows the gate, waits, and runs again; only one that fails on its own is `Exhausted`. So a
 * job must be safe to repeat up to its last `open`, and must not start a job at the same gate.
 */
export class Gate {
  private width = widest;
  private inside = 0;
  private entries = 0;
  private readonly waiting = new Queue<{ admit: (() => void) | undefined }>();

  /** Runs a job. It calls `leave` before it waits for a pipe or the caller; it is then never repeated. */
  async run<T>(signal: Signal, job: (leave: () => void) => Promise<T>, brief = false): Promise<T> {
    for (;;) {
      const uncontested = brief && this.width === widest && this.waiting.length === 0;
      if (this.inside < (uncontested ? widestBrief : this.width)) this.inside++;
      else await this.admission(signal);
      const alone = this.inside === 1;
      const entry = ++this.entries;
      const turn = { over: false };
      const leave = (): void => {
        if (!turn.over) this.vacate();
        turn.over = true;
      };
      try {
        return await job(leave);
      } catch (thrown) {
        if (turn.over || (alone && entry === this.entries) || !lacksDescriptors(thrown))
          throw thrown;
        // Half of what there was, which leaves the rest of the program some room too.
        this.width = Math.max(1, Math.min(this.width, this.inside >> 1));
      } finally {
        leave();
      }
    }
  }

  private admission(signal: Signal): Promise<void> {
    return waitFor(signal, (admit) => {
      const waiter = { admit: admit as (() => void) | undefined };
      this.waiting.push(waiter);
      return () => (waiter.admit = undefined);
    });
  }

  private vacate(): void {
    this.inside--;
    if (this.inside === 0 && this.waiting.length === 0) this.width = widest;
    else if (this.width < widest && this.entries % 256 === 0) this.width++;
    for (let waiter; this.inside < this.width && (waiter = this.waiting.shift());) {
      if (waiter.admit === undefined) continue;
      this.inside++;
      waiter.admit();
    }
  }
}

/** The gate of all the operations. Descriptors belong to the process, so there is one. */
export const gate = new Gate();
