/** Holds back the event of a file until the file has stopped changing. */
import { sleep } from "../operation/signal.js";
import { runWaiting } from "../operation/steps.js";
import { joined, lookAt, type Target } from "./look.js";
import type { Change } from "./scanner.js";

/** Passes changes on, each file's once its size and time have stood still. */
export class Settler {
  /** The files that are being waited on, each with what ends its wait. */
  private readonly waiting = new Map<string, { change: Change; stop: AbortController }>();
  private readonly waits = new Set<Promise<void>>();

  constructor(
    private readonly target: Target,
    private readonly settleMs: number,
    private readonly announce: (change: Change) => void,
  ) {}

  add(change: Change): void {
    if (this.settleMs === 0 || change.isDirectory) return this.announce(change);
    const path = joined(this.target.real, change.names);
    const earlier = this.waiting.get(path);
    if (change.kind === "removed") {
      earlier?.stop.abort();
      this.waiting.delete(path);
      // Of a file that came and went before it was announced, nothing is said.
      if (earlier?.change.kind !== "created") this.announce(change);
    } else if (earlier === undefined) {
      const stop = new AbortController();
      this.waiting.set(path, { change, stop });
      const wait = this.untilStill(path, stop.signal).then(() => {
        this.waits.delete(wait);
        if (stop.signal.aborted) return;
        this.waiting.delete(path);
        this.announce(change);
      });
      this.waits.add(wait);
    }
  }

  /** Drops what is held back, and waits for the calls that are under way. */
  async stop(): Promise<void> {
    for (const { stop } of this.waiting.values()) stop.abort();
    await Promise.all(this.waits);
  }

  private async untilStill(path: string, signal: AbortSignal): Promise<void> {
    const { settleMs } = this;
    for (let last, since = 0; !signal.aborted;) {
      const seen = await runWaiting(lookAt(this.target.driver, path));
      const state =
        "thrown" in seen
          ? "unreadable"
          : seen.status && `${seen.status.ino} ${seen.status.size} ${seen.status.mtimeMs}`;
      // If it has gone, the event that says so ends this wait.
      if (state !== last || state === undefined) [last, since] = [state, performance.now()];
      else if (performance.now() - since >= settleMs) return;
      await sleep(Math.min(settleMs / 2, 100), signal).catch(() => undefined);
    }
  }
}
