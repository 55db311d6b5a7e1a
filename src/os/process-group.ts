/** Reaches the processes that a child has started: by its process group, or on Windows by taskkill. */
import { hasCode } from "../operation/recovery.js";
import { sleep } from "../operation/signal.js";
import { noSuchProcess, sendSignal } from "./find-process.js";
import { systemProgram } from "./windows/command.js";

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
  #leaderEnded = false;
  #gone = false;

  constructor(private readonly id: number) {}

  /** Notes that the child itself has ended. From then on the id is free once the group is empty. */
  leaderEnded(): void {
    this.#leaderEnded = true;
    this.isThere();
  }

  /** Sends a signal to all of it. */
  send(signal: string | number): void {
    if (!this.isThere()) throw noSuchProcess();
    sendSignal(-this.id, signal);
  }

  /** Waits until it is empty, or for some milliseconds. No event tells of that. */
  async emptied(ms: number): Promise<void> {
    const deadline = performance.now() + ms;
    while (this.isThere() && performance.now() < deadline) await sleep(5);
  }

  /** Whether it has any member. */
  isThere(): boolean {
    // A process that has the leader's id is a stranger, and so is its group.
    if (this.#leaderEnded) this.#gone ||= !exists(-this.id) || exists(this.id);
    return !this.#gone;
  }
}

/** Has Windows end a running process and its descendants. It settles when that is over, however it went. */
export function taskkill(pid: number): Promise<unknown> {
  const args = ["/pid", String(pid), "/t", "/f"];
  // Detached, so that it finishes even if this process exits first.
  const options = { stdio: "ignore", detached: true, windowsHide: true } as const;
  return new Promise((resolve) => {
    const { spawn } = process.getBuiltinModule("node:child_process");
    spawn(systemProgram("taskkill.exe"), args, options).on("error", resolve).on("exit", resolve);
  }).catch(() => undefined);
}
