/** Signals and stops one child process. */
import type { ChildProcess } from "node:child_process";
import { isWindows } from "../paths/windows.js";
import { hasCode } from "../operation/recovery.js";
import { waitAtMost } from "../operation/signal.js";
import { noSuchProcess, sendSignal } from "./find-process.js";
import { ProcessGroup, taskkill } from "./process-group.js";

/** How a process ended. Node has no names for real-time signals, and reports those as exit code 0. */
export type ExitStatus =
  | { readonly exitCode: number; readonly signal: null }
  | { readonly exitCode: null; readonly signal: string };

/** How a child was started, and is to be stopped. */
export interface ChildSettings {
  readonly graceMs: number;
  readonly killTree: boolean;
  readonly detached: boolean;
}

/** The signals that libuv imitates on Windows, each by ending the process at once. */
const imitated: Readonly<Record<number, NodeJS.Signals>> = {
  2: "SIGINT",
  3: "SIGQUIT",
  9: "SIGKILL",
  15: "SIGTERM",
};

/** How long to wait for a group after SIGKILL. A member that no one reaps stays in it for ever. */
const afterKillMs = 200;

/** Windows ends a child along with this process, unless it is detached. These are ended at exit instead. */
const tethered = new Set<ChildProcess>();

function killTethered(): void {
  for (const node of tethered) node.kill();
}

/** A child process that has started. */
export class Child {
  status: ExitStatus | undefined;
  /** Settles when it has ended, whether or not its pipes are closed. */
  readonly exited: Promise<ExitStatus>;
  private stopping: Promise<unknown> | undefined;
  /** Only with `killTree`, and not on Windows. */
  readonly group: ProcessGroup | undefined;
  /** On Windows, the signal for which taskkill was started, and the end of that. */
  private killing: { readonly signal: string; readonly done: Promise<unknown> } | undefined;

  constructor(
    readonly node: ChildProcess,
    readonly pid: number,
    readonly settings: ChildSettings,
  ) {
    if (settings.killTree && !isWindows) this.group = new ProcessGroup(pid);
    if (settings.detached && isWindows && tethered.add(node).size === 1)
      process.on("exit", killTethered);
    this.exited = new Promise((resolve) => {
      node.once("exit", (exitCode, reported) => {
        this.untether();
        this.group?.leaderEnded();
        // taskkill gives what it ends the exit code 1.
        const signal = this.killing && exitCode === 1 ? this.killing.signal : reported;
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
    const name =
      typeof signal === "number"
        ? imitated[signal]
        : Object.values(imitated).find((one) => one === signal);
    if (!isWindows || name === undefined) sendSignal(this.pid, signal);
    else if (!this.settings.killTree) this.terminate(name);
    else this.killing ??= { signal: name, done: this.terminateTree(name) };
  }

  /** Asks it to end, kills it if it has not within the grace, and waits until it has gone. */
  stop(): Promise<unknown> {
    const {
      group,
      settings: { graceMs },
    } = this;
    const send = (signal: string): void => {
      try {
        this.send(signal);
      } catch (thrown) {
        if (!hasCode(thrown, "ESRCH")) throw thrown;
      }
    };
    const insist = async (): Promise<unknown> => {
      send("SIGTERM");
      await (group ? group.emptied(graceMs) : waitAtMost(graceMs, this.exited));
      send("SIGKILL");
      await group?.emptied(afterKillMs);
      const failure = await this.killing?.done;
      if (failure) throw failure;
      return this.exited;
    };
    return (this.stopping ??= insist());
  }

  /** Lets it run on alone, and this process exit first. */
  release(): void {
    this.untether();
    this.closePipes();
    this.node.unref();
  }

  /** Closes this side of its pipes. A child of its own may hold the other side for ever. */
  closePipes(): void {
    for (const stream of this.node.stdio) stream?.destroy();
  }

  /** On Windows an exit has a signal only if Node's own handle sent it. If that fails, kill says why. */
  private terminate(signal: NodeJS.Signals): void {
    if (!this.node.kill(signal)) sendSignal(this.pid, signal);
  }

  /** The child goes last, since its descendants are found through it. Gives what failed, if anything. */
  private async terminateTree(signal: NodeJS.Signals): Promise<unknown> {
    await taskkill(this.pid);
    try {
      if (!this.status) this.terminate(signal);
      return undefined;
    } catch (thrown) {
      return hasCode(thrown, "ESRCH") ? undefined : thrown;
    }
  }

  private untether(): void {
    if (tethered.delete(this.node) && tethered.size === 0) process.off("exit", killTethered);
  }
}
