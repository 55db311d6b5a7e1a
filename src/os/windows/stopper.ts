/** Ends a child on Windows, which has neither signals nor process groups. */
import type { ChildProcess } from "node:child_process";
import { hasCode } from "../../operation/recovery.js";
import { sendSignal } from "../find-process.js";
import { systemProgram } from "./command.js";

/** The signals that libuv imitates, each by ending the process at once (`uv__kill` in src/win/process.c). */
const imitated: Readonly<Record<number, NodeJS.Signals>> = {
  2: "SIGINT",
  3: "SIGQUIT",
  9: "SIGKILL",
  15: "SIGTERM",
};

/**
 * The detached children to end at exit. libuv puts every other child in a job that ends with this
 * process (`uv__init_global_job_handle` in src/win/process.c).
 */
const killedAtExit = new Set<ChildProcess>();

function killAllAtExit(): void {
  for (const node of killedAtExit) node.kill();
}

/** Has Windows end a running process and its descendants. It settles when that is over, however it went. */
function taskkill(pid: number): Promise<unknown> {
  const args = ["/pid", String(pid), "/t", "/f"];
  // It is detached so that it finishes even if this process exits first.
  const options = { stdio: "ignore", detached: true, windowsHide: true } as const;
  return new Promise((resolve) => {
    const { spawn } = process.getBuiltinModule("node:child_process");
    spawn(systemProgram("taskkill.exe"), args, options).on("error", resolve).on("exit", resolve);
  }).catch(() => undefined);
}

/** Signals one child, and with `killTree` its descendants. */
export class WindowsStopper {
  /** The signal for which taskkill was started, and what failed in the end, if anything. */
  treeKill: { readonly signal: string; readonly failure: Promise<unknown> } | undefined;
  private hasExited = false;

  constructor(
    private readonly node: ChildProcess,
    private readonly pid: number,
    private readonly settings: { readonly killTree: boolean; readonly detached: boolean },
  ) {
    node.once("exit", () => {
      this.hasExited = true;
      this.spareAtExit();
    });
    if (!settings.detached) return;
    if (killedAtExit.size === 0) process.on("exit", killAllAtExit);
    killedAtExit.add(node);
  }

  send(signal: string | number): void {
    const name =
      typeof signal === "number"
        ? imitated[signal]
        : Object.values(imitated).find((one) => one === signal);
    if (name === undefined) sendSignal(this.pid, signal);
    else if (!this.settings.killTree) this.terminate(name);
    else this.treeKill ??= { signal: name, failure: this.terminateTree(name) };
  }

  /** Lets a detached child outlive this process. */
  spareAtExit(): void {
    if (killedAtExit.delete(this.node) && killedAtExit.size === 0)
      process.off("exit", killAllAtExit);
  }

  /** An exit has a signal only if Node's own handle sent it. If that fails, `sendSignal` throws the reason. */
  private terminate(signal: NodeJS.Signals): void {
    if (!this.node.kill(signal)) sendSignal(this.pid, signal);
  }

  /** The child goes last, since its descendants are found through it. Gives what failed, if anything. */
  private async terminateTree(signal: NodeJS.Signals): Promise<unknown> {
    await taskkill(this.pid);
    try {
      if (!this.hasExited) this.terminate(signal);
      return undefined;
    } catch (thrown) {
      return hasCode(thrown, "ESRCH") ? undefined : thrown;
    }
  }
}
