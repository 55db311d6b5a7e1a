/** Holds back the event of a file until the file has stopped changing. */
import { sleep } from "../operation/signal.js";
import { runWaiting } from "../operation/steps.js";
import { joinNames, lookAt, type Sighting, type Target } from "./look.js";
import type { Change } from "./scanner.js";

/** The longest time between two looks at a file that is being waited on. */
const longestPollMs = 100;

/** Text that differs if a file has been written to, or `undefined` if it has gone. */
function stateOf(sighting: Sighting): string | undefined {
  if ("thrown" in sighting) return "unreadable";
  const { status } = sighting;
  return status && `${status.ino} ${status.size} ${status.mtimeMs}`;
}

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
    const path = joinNames(this.target.real, change.names);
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
    let lastState: string | undefined;
    let stillSince = 0;
    while (!signal.aborted) {
      const state = stateOf(await runWaiting(lookAt(this.target.driver, path)));
      // If it has gone, the event that says so ends this wait.
      if (state !== lastState || state === undefined) {
        lastState = state;
        stillSince = performance.now();
      } else if (performance.now() - stillSince >= settleMs) return;
      await sleep(Math.min(settleMs / 2, longestPollMs), signal).catch(() => undefined);
    }
  }
}
