/** Turns SIGINT and SIGTERM into an `AbortSignal`. No other module handles a signal. */
import { setBlocking } from "../driver/node/pipes.js";
import { field } from "../errors/classify.js";
import { nextPoll } from "../operation/event-loop.js";

/** These two signals have the same numbers on every system. */
const signalNumbers = { SIGINT: 2, SIGTERM: 15 } as const;
type Interrupt = keyof typeof signalNumbers;

/** No person presses Ctrl-C twice in this time, but `npm run` passes on the one that both received. */
const echoMs = 50;
/** How long the clean-up may go on after a SIGINT that may be such an echo. */
const afterEchoMs = 500;

/** Handles both signals, from its making until `stop`. */
export class Interrupts {
  private readonly controller = new AbortController();
  private receivedAt = 0;
  /** The first signal that came. */
  received: Interrupt | undefined;
  /** Fires when the first signal comes. */
  readonly signal: AbortSignal = this.controller.signal;

  constructor() {
    process.on("SIGINT", this.onSigint).on("SIGTERM", this.onSigterm);
  }

  /** Removes the handlers, once any signal that Node has caught and not yet passed on is in. */
  async stop(): Promise<void> {
    await nextPoll();
    process.off("SIGINT", this.onSigint).off("SIGTERM", this.onSigterm);
  }

  private readonly onSigint = (): void => {
    if (!this.received) return this.abort("SIGINT");
    if (performance.now() - this.receivedAt > echoMs) dieOfSignal("SIGINT");
    // The global `setTimeout` may be a browser's, whose timers have no `unref`.
    process.getBuiltinModule("node:timers").setTimeout(dieOfSignal, afterEchoMs, "SIGINT").unref();
  };

  /** A second SIGTERM is ignored, because `timeout` sends one to the process and then one to its group. */
  private readonly onSigterm = (): void => {
    if (!this.received) this.abort("SIGTERM");
  };

  private abort(name: Interrupt): void {
    this.received = name;
    this.receivedAt = performance.now();
    this.controller.abort(new DOMException(`the process received ${name}`, "AbortError"));
  }
}

/**
 * Makes the standard streams blocking and the terminal cooked again, for the next command that shares
 * them. Node does so as it exits, but not when a signal kills it.
 */
function restoreStandardStreams(): void {
  for (const name of ["stdin", "stdout", "stderr"]) setBlocking(field(process, name), true);
  if (field(field(process, "stdin"), "isRaw") === true) process.stdin.setRawMode(false);
}

/**
 * Runs the `exit` handlers, and then dies of a signal: only that makes a shell stop its script too.
 * Windows has no such death, and process 1 of a container is immune, so those exit with 128 + n.
 */
export function dieOfSignal(name: Interrupt): never {
  if (process.platform !== "win32") {
    process.once("exit", () => {
      restoreStandardStreams();
      process.removeAllListeners(name).kill(process.pid, name);
    });
  }
  process.exit(128 + signalNumbers[name]);
}
