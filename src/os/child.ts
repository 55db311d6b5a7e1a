/** Signals and stops one child process. */
import type { ChildProcess } from "node:child_process";
import { isWindows } from "../paths/windows.js";
import { hasCode } from "../operation/recovery.js";
import { waitAtMost } from "../operation/signal.js";
import { noSuchProcess, sendSignal } from "./find-process.js";
import { ProcessGroup } from "./process-group.js";
import { WindowsStopper } from "./windows/stopper.js";

/** How a process ended. Node has no names for real-time signals, and reports those as exit code 0. */
export type ExitStatus =
  | { readonly exitCode: number; readonly signal: null }
  | { readonly exitCode: null; readonly signal: string };

/** How a child was started, and is to be stopped. */
interface ChildSettings {
  readonly graceMs: number;
  readonly killTree: boolean;
  readonly detached: boolean;
}

/** How long to wait for a group after SIGKILL. A member that no one reaps stays in it for ever. */
const afterKillMs = 200;

/** A child process that has started. */
export class Child {
  status: ExitStatus | undefined;
  /** Settles when it has ended, whether or not its pipes are closed. */
  readonly exited: Promise<ExitStatus>;
  private stopping: Promise<unknown> | undefined;
  /** The group that it leads. It has one only with `killTree`, and never on Windows. */
  readonly group: ProcessGroup | undefined;
  private readonly windows: WindowsStopper | undefined;

  constructor(
    readonly node: ChildProcess,
    readonly pid: number,
    readonly settings: ChildSettings,
  ) {
    if (isWindows) this.windows = new WindowsStopper(node, pid, settings);
    else if (settings.killTree) this.group = new ProcessGroup(pid);
    this.exited = new Promise((resolve) => {
      node.once("exit", (exitCode, reported) => {
        this.group?.leaderEnded();
        // taskkill gives what it ends the exit code 1.
        const treeKill = this.windows?.treeKill;
        const signal = treeKill && exitCode === 1 ? treeKill.signal : reported;
        this.status = signal
          ? { exitCode: null, signal }
          : { exitCode: exitCode ?? 0, signal: null };
        resolve(this.status);
      });
    });
  }

  /** Sends a signal, unless it has ended: its id may be another process's by then. */
  send(signal: string | number): void {
    if (this.group) return this.group.send(signal);
    if (this.status) throw noSuchProcess();
    if (this.windows) this.windows.send(signal);
    else sendSignal(this.pid, signal);
  }

  /** Asks it to end, kills it if it has not within the grace, and waits until it has gone. */
  stop(): Promise<unknown> {
    this.stopping ??= this.terminateThenKill();
    return this.stopping;
  }

  /** Stops it, unless that has been tried already or it has ended, and closes its pipes. */
  async abandon(): Promise<void> {
    try {
      if (!this.stopping && !this.status) await this.stop();
    } finally {
      this.closePipes();
    }
  }

  /** Lets it run on alone, and this process exit first. */
  release(): void {
    this.windows?.spareAtExit();
    this.closePipes();
    this.node.unref();
  }

  /** Closes this side of its pipes. A child of its own may hold the other side for ever. */
  closePipes(): void {
    for (const stream of this.node.stdio) stream?.destroy();
  }

  private async terminateThenKill(): Promise<unknown> {
    const { group } = this;
    const { graceMs } = this.settings;
    this.sendIfRunning("SIGTERM");
    await (group ? group.emptied(graceMs) : waitAtMost(graceMs, this.exited));
    this.sendIfRunning("SIGKILL");
    await group?.emptied(afterKillMs);
    const failure = await this.windows?.treeKill?.failure;
    if (failure) throw failure;
    return this.exited;
  }

  private sendIfRunning(signal: string): void {
    try {
      this.send(signal);
    } catch (thrown) {
      if (!hasCode(thrown, "ESRCH")) throw thrown;
    }
  }
}
