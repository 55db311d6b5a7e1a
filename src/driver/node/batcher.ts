/** Decides when a request goes to libuv's thread pool. */
import { nextTurn } from "../../operation/event-loop.js";

/** Enough to keep libuv's threads at work, at their default number. */
const eager = 4;

/**
 * Hands requests to libuv's threads in bursts. Handed over one by one, between spells of JavaScript,
 * each finds the threads asleep, and waking one costs more than a cached system call does. So while
 * the threads have work, new requests wait, at most until the end of this turn of the event loop.
 */
export class Batcher {
  private submitted = 0;
  private held: (() => void)[] = [];
  private turn: Promise<void> | undefined;

  /** Runs `submit`, now or soon. It must lead to exactly one call of {@link done}. */
  add(submit: () => void): void {
    if (this.submitted < eager && this.held.length === 0) {
      this.submitted++;
      return submit();
    }
    // The request is queued last, so that it cannot run after this has thrown.
    this.turn ??= nextTurn().then(() => {
      this.turn = undefined;
      this.flush();
    });
    this.held.push(submit);
  }

  done(): void {
    if (--this.submitted === 0) this.flush();
  }

  private flush(): void {
    const held = this.held;
    if (held.length === 0) return;
    this.held = [];
    this.submitted += held.length;
    for (const submit of held) submit();
  }
}
