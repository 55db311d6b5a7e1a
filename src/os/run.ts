/** Runs a program to its end, and collects its output. */
import type { Readable } from "node:stream";
import type { ResultAsync } from "neverthrow";
import { attemptOnPath } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { afterCleanup } from "../errors/details.js";
import { Fault, fault } from "../errors/fault.js";
import type { KindfsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { Given } from "../errors/matching/rule-types.js";
import { type Content, checkContent } from "../io/content.js";
import type { Reader } from "../io/contracts.js";
import { pump } from "../io/copy.js";
import { joinBuffers } from "../io/gather.js";
import { fillFrom, maxBufferBytes } from "../io/transfer.js";
import { badArgument, isBytes, limit } from "../operation/arguments.js";
import { nextPoll } from "../operation/event-loop.js";
import { waitAtMost, cancellation, onAbort } from "../operation/signal.js";
import type { Child, ExitStatus } from "./child.js";
import { type NodeStdio, spawn, type SpawnOptions } from "./spawn.js";

/** Options of {@link run}. */
export interface RunOptions<E = never, S extends Signal = Signal> extends SpawnOptions<S> {
  /** Its standard input. The default is none. A child need not read all of it. */
  readonly input?: Uint8Array | string | Reader<E> | undefined;
  /** The most bytes to collect from each output. Past it the child is stopped. The default is 256 MiB. */
  readonly maxBytes?: number | undefined;
  /** The exit codes that count as success, such as `[0, 1]` for `diff`. The default is `[0]`. */
  readonly accept?: readonly number[] | undefined;
}

/** What a program that succeeded wrote. */
export interface RunOutput {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  readonly exitCode: number;
}

const defaultMaxBytes = 256 * 2 ** 20;
/** How much of the end of its standard error a failed program's error holds. */
const stderrTailBytes = 2 ** 20;
/** How many times the event loop is let poll the pipes once the wait for them is over. */
const lastPolls = 3;

/** Collects one output of a child. */
class Collector {
  length = 0;
  private readonly parts: Buffer[] = [];
  readonly closed: Promise<unknown>;

  constructor(
    stream: Readable | null,
    name: string,
    maxBytes: number,
    fail: (thrown: unknown) => void,
  ) {
    this.closed = new Promise((resolve) => stream?.once("close", resolve));
    stream?.on("error", fail).on("data", (chunk: Buffer) => {
      if (this.length + chunk.length <= maxBytes) {
        this.parts.push(chunk);
        this.length += chunk.length;
        return;
      }
      fail(fault("EFBIG", `its ${name} is larger than the limit of ${maxBytes} bytes (maxBytes)`));
      stream.destroy();
    });
  }

  bytes(): Buffer {
    return joinBuffers(this.parts, this.length);
  }
}

/** Writes the input. Only a failure to read it counts: a child may close its end whenever it likes. */
async function feedInput(
  { node: { stdin } }: Child,
  input: Content,
  ended: AbortSignal,
): Promise<void> {
  if (stdin === null) return;
  stdin.on("error", () => undefined);
  if (isBytes(input)) return void stdin.end(input);
  const fill = fillFrom(input, ended);
  await pump(
    (buffer) => (stdin.destroyed ? Promise.resolve(0) : fill(buffer)),
    (data) => new Promise((resolve) => stdin.write(data, () => resolve())),
  );
  stdin.end();
}

function outputOrFault(
  status: ExitStatus,
  accept: readonly number[],
  stdout: Collector,
  stderr: Collector,
): RunOutput {
  const { exitCode, signal } = status;
  if (exitCode !== null && accept.includes(exitCode))
    return { stdout: stdout.bytes(), stderr: stderr.bytes(), exitCode };
  const details = { stderr: stderr.bytes().subarray(-stderrTailBytes).toString() };
  throw exitCode === null
    ? new Fault("Killed", "ERR_KILLED", `killed by ${signal}`, { signal, ...details })
    : new Fault("Exited", "ERR_EXITED", `exited with status ${exitCode}`, { exitCode, ...details });
}

/** Feeds a child and collects its output until it ends. After any failure on the way, it stops the child. */
async function supervise(
  child: Child,
  input: Content | undefined,
  maxBytes: number,
  accept: readonly number[],
  signal: Signal,
): Promise<RunOutput> {
  const failures: unknown[] = [];
  let wake = (): void => undefined;
  const failed = new Promise<void>((resolve) => (wake = resolve));
  const fail = (thrown: unknown): void => {
    failures.push(thrown);
    wake();
  };
  const stdout = new Collector(child.node.stdout, "output", maxBytes, fail);
  const stderr = new Collector(child.node.stderr, "standard error", maxBytes, fail);
  // Once the child has ended by itself, a signal only cuts short the wait for its pipes.
  const forget = onAbort(signal, () => {
    if (signal && !child.status) fail(cancellation(signal));
    else wake();
  });
  const ended = new AbortController();
  if (input) {
    feedInput(child, input, ended.signal).catch((thrown: unknown) => {
      if (!ended.signal.aborted) fail(thrown);
    });
  }

  try {
    await Promise.race([child.exited, failed]);
    ended.abort();
    if (failures.length === 0) {
      const pipesClosed = Promise.all([stdout.closed, stderr.closed]);
      await waitAtMost(child.settings.graceMs, Promise.race([pipesClosed, failed]));
      // Whatever is in a pipe that is still open must be read, even if the timer got in first.
      for (let polls = 0; polls < lastPolls && failures.length === 0; polls++) {
        if (child.node.stdout?.closed && child.node.stderr?.closed) break;
        await nextPoll();
      }
    }
    if (failures.length > 0) throw await afterCleanup(failures[0], () => child.stop());
    // What it left running goes too. Its own outcome stands, even if some of that cannot be stopped.
    if (child.settings.killTree) await child.stop().catch(() => undefined);
    return outputOrFault(await child.exited, accept, stdout, stderr);
  } finally {
    forget();
    child.closePipes();
  }
}

/**
 * Runs a program to its end, never through a shell, and collects what it writes. Its exit status
 * decides the outcome: `Exited` or `Killed` has the last MiB of its standard error in `stderr`. If
 * `signal` fires, the output passes `maxBytes` or the input fails, it is stopped first. If it leaves
 * a child of its own holding the pipes, they are read for `graceMs` more, and then closed. On
 * Windows a .cmd or .bat file needs cmd.exe, and an argument that it would act on is `InvalidArgument`.
 */
export function run<E = never, S extends Signal = undefined>(
  command: Path,
  args: readonly string[] = [],
  options?: RunOptions<E, S>,
): ResultAsync<RunOutput, Given<E> | KindfsError<Row<"run"> | IfSignal<S>>> {
  return attemptOnPath("run", command, options, (path, { signal }) => {
    const input = options?.input === undefined ? undefined : checkContent("input", options.input);
    const maxBytes = Math.min(
      limit("maxBytes", options?.maxBytes, defaultMaxBytes),
      maxBufferBytes,
    );
    const accept: unknown = options?.accept ?? [0];
    if (!Array.isArray(accept)) throw badArgument("accept", "an array of exit codes", accept);
    const stdio: NodeStdio[] = [input ? "pipe" : "ignore", "pipe", "pipe"];
    return spawn({ command: path, args, stdio, signal, releasable: false }, options, (child) =>
      supervise(child, input, maxBytes, accept as number[], signal),
    );
  });
}
