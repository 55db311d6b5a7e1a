/** Checks what a program is to be started with, and starts it. */
import type { ChildProcess } from "node:child_process";
import type { Path } from "../driver/path-argument.js";
import { unblockStandardAgain } from "../driver/node/pipes.js";
import { isWindows } from "../paths/windows.js";
import { afterCleanup, withReasonPrefix } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import type { Signal } from "../errors/rows.js";
import type { SignalOptions } from "../io/contracts.js";
import { badArgument, flag, integer } from "../operation/arguments.js";
import { withErrnoName } from "../operation/errno-name.js";
import { checkSignal, longestDelayMs } from "../operation/signal.js";
import { Child } from "./child.js";
import { checkVariableName, checkVariableValue } from "./env.js";
import { textualPath } from "./places.js";
import { explainStart } from "./start-failure.js";
import { windowsCommand } from "./windows/command.js";

/** The options of an operation that starts a program. */
export interface SpawnOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The directory to run it in. Unless `env` is given, its `PWD` is set to match. */
  readonly cwd?: Path | undefined;
  /** Its whole environment, in place of this process's. A value of `undefined` is left out. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The milliseconds between SIGTERM and SIGKILL when kindfs stops it. The default is 1000. */
  readonly graceMs?: number | undefined;
  /**
   * Stop the child's own children too, whenever it is stopped or signalled. On Linux and macOS it
   * then leads a session of its own, so it does not get the terminal's Ctrl-C and cannot open
   * `/dev/tty`: pass it the `signal` of `runMain`.
   */
  readonly killTree?: boolean | undefined;
}

/** What Node joins one standard stream of a child to. */
export type NodeStdio = "pipe" | "inherit" | "ignore" | number;

/** What an operation decides about the child that it starts. */
interface Launch {
  readonly command: string;
  readonly args: unknown;
  readonly stdio: NodeStdio[];
  readonly signal: Signal;
  /** Whether it may be released, and must then outlive this process. */
  readonly releasable: boolean;
}

function checkArguments(args: unknown): string[] {
  if (!Array.isArray(args)) throw badArgument("args", "an array of strings", args);
  return Array.from(args, (arg: unknown, index) => {
    if (typeof arg === "string" && !arg.includes("\0") && arg.isWellFormed()) return arg;
    throw fault("EINVAL", `args[${index}] must be a string of valid Unicode that holds no NUL`);
  });
}

function checkEnvironment(env: unknown): Record<string, string> {
  if (typeof env !== "object" || env === null || Symbol.iterator in env)
    throw badArgument("env", "an object with a property for each variable", env);
  const given = Object.entries(env).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [checkVariableName(name), checkVariableValue(name, value)]),
  );
}

/** This process's environment, with a `PWD` that is true in `cwd`. Windows has no such variable. */
function inheritedEnvironment(cwd: string | undefined): NodeJS.ProcessEnv | undefined {
  if (cwd === undefined || process.platform === "win32") return undefined;
  try {
    return { ...process.env, PWD: process.getBuiltinModule("node:path").resolve(cwd) };
  } catch {
    // This process's own directory has been deleted, and no PWD is better than a wrong one.
    return { ...process.env, PWD: undefined };
  }
}

function usesTerminal(stdio: NodeStdio[]): boolean {
  const { isatty } = process.getBuiltinModule("node:tty");
  return stdio.some((one, fd) =>
    typeof one === "number" ? isatty(one) : one === "inherit" && isatty(fd),
  );
}

const defaultGraceMs = 1000;

/** The running children that may share a standard stream. They expect it to block. */
const sharingStreams = new Set<Child>();

function unblockStreamsAfter(child: Child): void {
  sharingStreams.add(child);
  child.node.once("exit", () => {
    sharingStreams.delete(child);
    if (sharingStreams.size === 0) unblockStandardAgain();
  });
}

/**
 * Starts a program, and gives it to `adopt` before any of its output or its end can be missed. If
 * `adopt` fails, the program is stopped.
 */
export async function spawn<T>(
  { command, args: given, stdio, signal, releasable }: Launch,
  options: SpawnOptions | undefined,
  adopt: (child: Child) => T | Promise<T>,
): Promise<T> {
  if (command === "") throw fault("ENOENT");
  const cwd = options?.cwd === undefined ? undefined : textualPath(options.cwd);
  if (cwd === "")
    throw withReasonPrefix(fault("ENOENT", undefined, { path: cwd }), "the working directory");
  const env =
    options?.env === undefined ? inheritedEnvironment(cwd) : checkEnvironment(options.env);
  const graceMs = integer("graceMs", options?.graceMs ?? defaultGraceMs, 0, longestDelayMs);
  const killTree = flag("killTree", options?.killTree);
  const plain = { file: textualPath(command), args: checkArguments(given), isBatch: false };
  let child: Child;
  try {
    const { file, args, isBatch } = isWindows
      ? await windowsCommand(plain.file, plain.args, cwd, env)
      : plain;
    checkSignal(signal);
    // On Windows only a detached child outlives this process, but it has no console. A batch file
    // needs one, and the programs that it starts live on anyway.
    const detached = isWindows ? releasable && !isBatch && !usesTerminal(stdio) : killTree;
    const node: ChildProcess = process
      .getBuiltinModule("node:child_process")
      .spawn(file, args, { cwd, env, stdio, detached, windowsVerbatimArguments: isBatch });
    // The listener stays, so that no later error can crash this process.
    const failure = new Promise((resolve) => node.on("error", resolve));
    if (node.pid === undefined) throw await failure;
    // To stop cmd.exe alone would leave the very program that the caller meant.
    child = new Child(node, node.pid, { graceMs, killTree: killTree || isBatch, detached });
  } catch (thrown) {
    throw await explainStart(withErrnoName(thrown), command, cwd, (env ?? process.env)["PATH"]);
  }
  if (stdio.some((one) => one === "inherit" || typeof one === "number")) unblockStreamsAfter(child);
  try {
    return await adopt(child);
  } catch (thrown) {
    throw await afterCleanup(thrown, () => child.abandon());
  }
}
