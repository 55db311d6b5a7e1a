/** Holds back the event of a file until the file has stopped changing. */
import type { Status } from "../driver/status.js";
import { longestDelayMs } from "../operation/signal.js";
import { runWaiting } from "../operation/steps.js";
import { joinNames, lookAt, type Target } from "./look.js";
import type { Change } from "./scanner.js";

/** Text that differs if a file has been written to, or `undefined` if it has gone. */
function stateOf(status: Status | undefined): string | undefined {
  return status && `${status.ino} ${status.size} ${status.mtimeMs}`;
}

/** A change that is held back, and the state that its file must keep until the timer fires. */
interface Held {
  readonly change: Change;
  readonly state: string | undefined;
  readonly timer: NodeJS.Timeout;
}

/**
 * Passes changes on, each file's once its size and time have stood still. A further change starts the
 * wait again, and one look at its end finds any write that caused no notification.
 */
export class Settler {
  private readonly held = new Map<string, Held>();
  private readonly looks = new Set<Promise<void>>();

  constructor(
    private readonly target: Target,
    private readonly settleMs: number,
    private readonly announce: (change: Change) => void,
  ) {}

  add(change: Change): void {
    if (this.settleMs === 0 || change.isDirectory) return this.announce(change);
    const key = change.names.join("/");
    const earlier = this.held.get(key);
    if (change.kind === "removed") {
      clearTimeout(earlier?.timer);
      this.held.delete(key);
      // Of a file that came and went before it was announced, nothing is said.
      if (earlier?.change.kind !== "created") this.announce(change);
    } else {
      const state = stateOf(change.status);
      if (state !== earlier?.state) this.hold(key, earlier?.change ?? change, state);
    }
  }

  /** Drops what is held back, and waits for the calls that are under way. */
  async stop(): Promise<void> {
    for (const { timer } of this.held.values()) clearTimeout(timer);
    this.held.clear();
    await Promise.all(this.looks);
  }

  private hold(key: string, change: Change, state: string | undefined): void {
    const startLook = (): void => {
      const look = this.lookAgain(key, held).then(() => void this.looks.delete(look));
      this.looks.add(look);
    };
    const timer = setTimeout(startLook, Math.min(this.settleMs, longestDelayMs));
    const held: Held = { change, state, timer };
    clearTimeout(this.held.get(key)?.timer);
    this.held.set(key, held);
  }

  private async lookAgain(key: string, held: Held): Promise<void> {
    const { driver, real } = this.target;
    const sighting = await runWaiting(lookAt(driver, joinNames(real, held.change.names)));
    if (this.held.get(key) !== held) return;
    const state = "thrown" in sighting ? "unreadable" : stateOf(sighting.status);
    // If it has gone, the event that says so ends this wait.
    if (state === undefined || state !== held.state) return this.hold(key, held.change, state);
    this.held.delete(key);
    this.announce(held.change);
  }
}
