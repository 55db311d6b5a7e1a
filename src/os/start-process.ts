/** Starts a program, and gives a handle on it. */
import type { ResultAsync } from "neverthrow";
import { attemptOnPath } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { field } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Cancelled, IfSignal, Row, Signal } from "../errors/rows.js";
import { Closable, type Releasable } from "../flow/resource.js";
import { largestDescriptor } from "../handles/open.js";
import { ChunkReader, type StreamReader, type StreamWriter } from "../io/adapters/chunk-reader.js";
import { ChunkWriter } from "../io/adapters/chunk-writer.js";
import type { SignalOptions } from "../io/contracts.js";
import { badArgument, integer } from "../operation/arguments.js";
import { attempt, Call, type RowError } from "../operation/call.js";
import { onAbort, waitUnlessAborted } from "../operation/signal.js";
import type { Child, ExitStatus } from "./child.js";
import { inputOf, outputOf } from "./child-streams.js";
import { type Process, processWith } from "./find-process.js";
import { type NodeStdio, spawn, type SpawnOptions } from "./spawn.js";

/** What one standard stream of a child is joined to: a pipe, this process's own, nothing, or a `File`. */
export type Stdio = "pipe" | "inherit" | "ignore" | { readonly fd: number };

/** Options of {@link startProcess}. */
export interface StartOptions<S extends Signal = Signal> extends SpawnOptions<S> {
  /** One choice for all three streams, or one each for input, output and error. The default is `"pipe"`. */
  readonly stdio?: Exclude<Stdio, object> | readonly [Stdio, Stdio, Stdio] | undefined;
}

/** A running child. A piped output must be read, or the child will stop when the pipe is full. */
export interface ChildProcess extends Process, Releasable<FsError<Row<"process.close">>> {
  /**
   * Its input; close it to end that input. If it is not piped, a write is `BrokenPipe`. If a scope
   * that owns it fails, the child is stopped, so that it does not take a part for the whole.
   */
  readonly stdin: StreamWriter;
  /** Its output, which can still be read after it has ended. If it is not piped, it is empty. */
  readonly stdout: StreamReader;
  /** Its standard error, like `stdout`. */
  readonly stderr: StreamReader;
  /** Waits for its end, unless the signal fires first. That leaves the child running. */
  wait(options: SignalOptions): ResultAsync<ExitStatus, FsError<Row<"process.wait"> | Cancelled>>;
  /** Waits for its end. Any exit code or signal is `Ok`; only after `release` is it `Closed`. */
  wait(): ResultAsync<ExitStatus, FsError<Row<"process.wait">>>;
  /** Lets it run on alone: its pipes are closed, no scope stops it, and this process may exit first. */
  release(): void;
  /** Stops it if it is still running, waits until it has gone, and closes its pipes. It may be repeated. */
  close(): ResultAsync<void, FsError<Row<"process.close">>>;
}

function stdioOf(given: unknown = "pipe"): NodeStdio[] {
  const each: unknown = typeof given === "string" ? [given, given, given] : given;
  if (!Array.isArray(each) || each.length !== 3)
    throw badArgument("stdio", "a name or an array of three", given);
  return Array.from(each, (one: unknown) => {
    if (one === "pipe" || one === "inherit" || one === "ignore") return one;
    if (typeof one === "object")
      return integer("the fd of a file in stdio", field(one, "fd"), 0, largestDescriptor);
    throw badArgument("each of stdio", '"pipe", "inherit", "ignore" or a File', one);
  });
}

class Handle extends Closable<"process.close"> implements ChildProcess {
  readonly pid: number;
  readonly signal: Process["signal"];
  readonly kill: Process["kill"];
  readonly stdin: StreamWriter;
  readonly stdout: StreamReader;
  readonly stderr: StreamReader;
  readonly #child: Child;
  readonly #command: string;
  readonly #forgetSignal: () => void;
  readonly #stopped = new AbortController();
  #released = false;

  constructor(child: Child, command: string, signal: Signal) {
    super("process.close", command);
    this.#child = child;
    this.#command = command;
    const { stdout, stderr } = child.node;
    this.stdin = new ChunkWriter(() => inputOf(child), command);
    this.stdout = new ChunkReader(() => outputOf(stdout, this.#stopped.signal), command);
    this.stderr = new ChunkReader(() => outputOf(stderr, this.#stopped.signal), command);
    const signaller = processWith(child.pid, command, (name) => {
      if (this.#released) throw fault("ERR_CLOSED", "the process was released");
      child.send(name);
    });
    this.pid = signaller.pid;
    this.signal = signaller.signal;
    this.kill = signaller.kill;
    // If it cannot be stopped, `close` will say so.
    const stopped = (): void => this.#stopped.abort();
    this.#forgetSignal = onAbort(signal, () => void child.stop().then(stopped, stopped));
    // Its own children may outlast it, and the signal is for them too.
    child.node.once("close", () => {
      if (!child.group?.isThere()) this.#forgetSignal();
    });
  }

  wait(options?: unknown): ResultAsync<ExitStatus, RowError<"process.wait">> {
    return attempt(new Call("process.wait", this.#command), options, ({ signal }) => {
      if (this.#released) throw fault("ERR_CLOSED", "the process was released");
      return waitUnlessAborted(this.#child.exited, signal);
    });
  }

  release(): void {
    this.#released = true;
    this.#forgetSignal();
    this.#child.release();
  }

  protected async shutDown(): Promise<void> {
    if (this.#released) return;
    this.#forgetSignal();
    await this.#child.stop().finally(() => this.#child.closePipes());
  }

  protected override closeAgain(): Promise<void> {
    return this.shutDown();
  }
}

/**
 * Starts a program, never through a shell. A command with no slash is looked for in `PATH`. When
 * `signal` fires, or a scope that owns the child ends, it gets SIGTERM and then SIGKILL; its own
 * children get them only with `killTree`. If `cwd` is what is missing, the error's `path` is that
 * directory. On Windows a .cmd or .bat file is run as `run` does it.
 */
export function startProcess<S extends Signal = undefined>(
  command: Path,
  args: readonly string[] = [],
  options?: StartOptions<S>,
): ResultAsync<ChildProcess, FsError<Row<"startProcess"> | IfSignal<S>>> {
  return attemptOnPath("startProcess", command, options, (path, { signal }) =>
    spawn(
      { command: path, args, stdio: stdioOf(options?.stdio), signal, releasable: true },
      options,
      (child) => new Handle(child, path, signal),
    ),
  );
}
