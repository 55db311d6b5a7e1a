/**
 * Lets the event loop turn, and checks the signal, while a search parses patterns and matches names.
 *
 * Names are matched by plain functions, since generators there make an ordinary search a third slower.
 * So a long match is interrupted by a throw, and the task that asked for it is run again after the pause.
 * From then on the automata save their progress on that task, so the work is not repeated.
 */
import { fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { overdueTurn } from "../../operation/event-loop.js";
import { checkSignal } from "../../operation/signal.js";
import { awaitPromise, type Steps } from "../../operation/steps.js";

/** This much work takes a few milliseconds at most, and far longer than reading the clock. */
const workPerCheck = 10_000;

class Interruption extends Error {}

/** How far a loop over tasks has come. */
interface Loop {
  index: number;
  /** Set once the task at `index` has been interrupted. */
  retry: object | undefined;
}

/** Counts the work of one search, in characters of pattern that are parsed or tested. */
export class Pacer {
  private work = 0;
  private isClosed = false;
  /** Settles when the last of those who have paused may go on. */
  private queue: Promise<void> = Promise.resolve();
  private running: Loop | undefined = undefined;

  constructor(
    private readonly signal: Signal,
    /** Whether the call is synchronous, and so never pauses. */
    private readonly blocks: boolean,
  ) {}

  /** If the running task has been interrupted before, a key under which to save progress on it. */
  get retry(): object | undefined {
    return this.running?.retry;
  }

  /** Counts some work, and returns whether a pause is due. It throws if the search must stop. */
  spend(work: number): boolean {
    this.work += work;
    if (this.work < workPerCheck) return false;
    this.checkStopped();
    if (!this.blocks && overdueTurn()) return true;
    this.work = 0;
    return false;
  }

  /**
   * Waits for a turn of the event loop. Many directories may pause, and they go on one at a time, in
   * order. So they do not all run in one turn, and an expensive one cannot starve the others.
   */
  *pause(): Steps<void> {
    yield* awaitPromise("a pause", () => (this.queue = this.queue.then(overdueTurn)));
    this.checkStopped();
    this.work = 0;
  }

  /** Leaves the running task, so that its loop can pause. */
  interrupt(): void {
    if (this.running) throw new Interruption();
  }

  /**
   * Runs a task for each item at once. If a pause falls due, it returns the steps that do the rest.
   * `work` is the cost of one task, apart from its automata. A task may be run again, so it must have no
   * effect before its last test of a name.
   */
  startEach<T>(
    items: readonly T[],
    work: number,
    task: (item: T) => void,
  ): Steps<void> | undefined {
    const loop: Loop = { index: 0, retry: undefined };
    if (!this.spend(work) && this.advance(loop, items, work, task)) return undefined;
    return this.pauseUntil(() => this.advance(loop, items, work, task));
  }

  /** Runs one task as `startEach` does, and returns its value. */
  *run<T>(work: number, task: () => T): Steps<T> {
    let value: T | undefined;
    const rest = this.startEach([task], work, () => (value = task()));
    if (rest) yield* rest;
    return value as T; // Sound: the task has run to its end.
  }

  /** Stops the matching that is under way, since nobody will read its results. */
  close(): void {
    this.isClosed = true;
  }

  private checkStopped(): void {
    checkSignal(this.signal);
    if (this.isClosed) throw fault("ABORT_ERR");
  }

  private *pauseUntil(advance: () => boolean): Steps<void> {
    do yield* this.pause();
    while (!advance());
  }

  /** Runs tasks until a pause is due, and returns whether they are all done. */
  private advance<T>(
    loop: Loop,
    items: readonly T[],
    work: number,
    task: (item: T) => void,
  ): boolean {
    this.running = loop;
    try {
      while (loop.index < items.length) {
        task(items[loop.index] as T); // Sound: the index was just compared with the length.
        loop.index++;
        loop.retry = undefined;
        if (loop.index < items.length && this.spend(work)) return false;
      }
      return true;
    } catch (thrown) {
      if (!(thrown instanceof Interruption)) throw thrown;
      loop.retry ??= {};
      return false;
    } finally {
      this.running = undefined;
    }
  }
}
