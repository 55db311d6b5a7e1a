/** Reaches the processes that a child has started, by its process group. */
import { hasCode } from "../operation/recovery.js";
import { sleep } from "../operation/signal.js";
import { noSuchProcess, sendSignal } from "./find-process.js";

/** How often to look whether a group is empty, since no event tells of that. */
const pollMs = 5;

/** Whether there is a process with an id, or for a negative id, a group. */
function exists(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (thrown) {
    // On macOS a group of which only zombies are left gives EPERM.
    return id > 0 && hasCode(thrown, "EPERM");
  }
}

/** The process group that a child leads. It may outlast the child. */
export class ProcessGroup {
  private hasLeaderEnded = false;
  private gone = false;

  constructor(private readonly id: number) {}

  /** Notes that the child itself has ended. From then on the id is free once the group is empty. */
  leaderEnded(): void {
    this.hasLeaderEnded = true;
    this.isThere(); // This notes a group that is empty already, before its id can be reused.
  }

  /** Sends a signal to all of it. */
  send(signal: string | number): void {
    if (!this.isThere()) throw noSuchProcess();
    sendSignal(-this.id, signal);
  }

  /** Waits until it is empty, or for some milliseconds. */
  async emptied(ms: number): Promise<void> {
    const deadline = performance.now() + ms;
    while (this.isThere() && performance.now() < deadline) await sleep(pollMs);
  }

  /** Whether it has any member. */
  isThere(): boolean {
    // A process that has the leader's id is a stranger, and so is its group.
    if (this.hasLeaderEnded) this.gone ||= !exists(-this.id) || exists(this.id);
    return !this.gone;
  }
}
