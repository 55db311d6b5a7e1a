/** Lets the event loop turn, and checks the signal, while a search parses patterns and matches names. */
import { fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { overdueTurn } from "../../operation/event-loop.js";
import { checkSignal } from "../../operation/signal.js";
import { awaitPromise, type Steps } from "../../operation/steps.js";

/** This much work takes a few milliseconds at most, and far longer than reading the clock. */
const workPerCheck = 10_000;

/**
 * Counts the work of one search, in characters of pattern that are parsed or tested. A loop writes
 * `if (pacer.spend(work)) yield* pacer.pause()`, so that most of its rounds start no generator.
 */
export class Pacer {
  private work = 0;
  private isClosed = false;

  constructor(
    private readonly signal: Signal,
    /** Whether the call is synchronous, and so never waits. */
    private readonly blocks: boolean,
  ) {}

  /** Counts some work, and returns whether it is time to call `pause`. */
  spend(work: number): boolean {
    this.work += work;
    return this.work >= workPerCheck;
  }

  /**
   * Waits for a turn of the event loop if one is overdue, and throws if the search must stop.
   * Many directories may be waiting here. After each turn the first of them goes on, so that the search
   * makes progress, and the others wait again if that one has used up the time.
   */
  *pause(): Steps<void> {
    const reset = (): void => void (this.work = 0);
    for (;;) {
      checkSignal(this.signal);
      if (this.isClosed) throw fault("ABORT_ERR");
      if (this.work < workPerCheck) return;
      const turn = this.blocks ? undefined : overdueTurn();
      if (turn) yield* awaitPromise("a pause", () => turn.then(reset));
      else reset();
    }
  }

  /** Stops the matching that is under way, since nobody will read its results. */
  close(): void {
    this.isClosed = true;
  }
}
