import type { ChildProcess } from "node:child_process";
import { hasCode } from "../driver/errno.js";
import { unblockStandardAgain } from "../driver/pipes.js";
import { withBlame } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import { badArgument, integer } from "../flow/arguments.js";
import { withErrnoName } from "../flow/errno-name.js";
import { atMost } from "../flow/signal.js";
import type { Path } from "../fs/path.js";
import type { SignalOptions } from "../io/contracts.js";
import { checkName, checkValue } from "./env.js";
import { noSuchProcess, sendSignal } from "./find-process.js";
import { explainStart } from "./start-failure.js";
import { textualPath } from "./places.js";

/** The options of an operation that starts a program. */
export interface SpawnOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The directory to run it in. */
  readonly cwd?: Path | undefined;
  /** Its whole environment, in place of this process's. A value of `undefined` is left out. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The milliseconds between SIGTERM and SIGKILL when kindfs stops it. The default is 1000. */
  readonly graceMs?: number | undefined;
}

/** How a process ended. Node has no names for real-time signals, and reports those as exit code 0. */
export type ExitStatus =
  | { readonly exitCode: number; readonly signal: null }
  | { readonly exitCode: null; readonly signal: string };

function argumentsOf(args: unknown): string[] {
  if (!Array.isArray(args)) throw badArgument("args", "an array of strings", args);
  return Array.from(args, (arg: unknown, index) => {
    if (typeof arg === "string" && !arg.includes("\0") && arg.isWellFormed()) return arg;
    throw fault("EINVAL", `args[${index}] must be a string of valid Unicode that holds no NUL`);
  });
}

function environmentOf(env: unknown): Record<string, string> {
  if (typeof env !== "object" || env === null || Array.isArray(env))
    throw badArgument("env", "an object", env);
  const given = Object.entries(env).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [checkName(name), checkValue(name, value)]),
  );
}

/** How many children that may share a standard stream are running. They expect it to block. */
let sharing = 0;

/** A child process that has started. */
export class Child {
  status: ExitStatus | undefined;
  /** Settles when it has ended, whether or not its pipes are closed. */
  readonly exited: Promise<ExitStatus>;
  private stopping: Promise<unknown> | undefined;

  private constructor(
    readonly node: ChildProcess,
    readonly pid: number,
    readonly graceMs: number,
  ) {
    this.exited = new Promise((resolve) => {
      node.once("exit", (exitCode, signal) => {
        this.status = signal
          ? { exitCode: null, signal }
          : { exitCode: exitCode ?? 0, signal: null };
        resolve(this.status);
      });
    });
  }

  /** Starts a program, and gives it to `adopt` before any of its output or its end can be missed. */
  static async start<T>(
    command: string,
    args: unknown,
    stdio: ("pipe" | "inherit" | "ignore" | number)[],
    options: SpawnOptions | undefined,
    adopt: (child: Child) => T | Promise<T>,
  ): Promise<T> {
    if (command === "") throw fault("ENOENT");
    const cwd = options?.cwd === undefined ? undefined : textualPath(options.cwd);
    if (cwd === "")
      throw withBlame(fault("ENOENT", undefined, { path: cwd }), "the working directory");
    const env = options?.env === undefined ? undefined : environmentOf(options.env);
    const graceMs = integer("graceMs", options?.graceMs ?? 1000, 0, 2 ** 31 - 1);
    const checked = [textualPath(command), argumentsOf(args)] as const;
    let node: ChildProcess;
    try {
      node = process.getBuiltinModule("node:child_process").spawn(...checked, { cwd, env, stdio });
      // The listener stays, so that no later error can crash this process.
      const failure = new Promise((resolve) => node.on("error", resolve));
      if (node.pid === undefined) throw await failure;
    } catch (thrown) {
      throw await explainStart(withErrnoName(thrown), command, cwd, (env ?? process.env)["PATH"]);
    }
    if (stdio.some((one) => one === "inherit" || typeof one === "number")) {
      sharing++;
      node.once("exit", () => --sharing === 0 && unblockStandardAgain());
    }
    return adopt(new Child(node, node.pid, graceMs));
  }

  /** Sends a signal, unless it has ended: its id may be another process's by then. */
  send(signal: string | number): void {
    if (this.status) throw noSuchProcess();
    sendSignal(this.pid, signal);
  }

  /** Asks it to end, kills it if it has not within the grace, and waits until it has gone. */
  stop(): Promise<unknown> {
    const send = (signal: string): void => {
      try {
        this.send(signal);
      } catch (thrown) {
        if (!hasCode(thrown, "ESRCH")) throw thrown;
      }
    };
    const insist = async (): Promise<unknown> => {
      send("SIGTERM");
      await atMost(this.graceMs, this.exited);
      send("SIGKILL");
      return this.exited;
    };
    return (this.stopping ??= insist());
  }

  /** Closes this side of its pipes. A child of its own may hold the other side for ever. */
  closePipes(): void {
    for (const stream of this.node.stdio) stream?.destroy();
  }
}
