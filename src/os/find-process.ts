/** Sends signals to a process by its id. */
import type { Result } from "neverthrow";
import { Fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { badArgument, integer } from "../operation/arguments.js";
import { attemptNow, Call } from "../operation/call.js";
import { hasCode } from "../operation/recovery.js";

/** A process that can be sent signals. */
export interface Process {
  readonly pid: number;
  /** Sends a signal, by name or by number; 0 only tests. One that has ended is `NotFound`. */
  signal(this: void, signal: `SIG${string}` | number): Result<void, FsError<Row<"process.signal">>>;
  /** Sends SIGKILL, and does not wait. */
  kill(this: void): Result<void, FsError<Row<"process.signal">>>;
}

const largestSignal = 255;
const largestPid = 2 ** 31 - 1;

/** The fault for a process that is not there. From a file system, ESRCH would be `Io`. */
export function noSuchProcess(): Fault {
  return new Fault("NotFound", "ESRCH", "no such process");
}

/** Calls kill(2). A negative id stands for a group. */
export function sendSignal(pid: number, signal: string | number): void {
  try {
    process.kill(pid, signal);
  } catch (thrown) {
    throw hasCode(thrown, "ESRCH") ? noSuchProcess() : thrown;
  }
}

/** A {@link Process} that checks each signal and passes it to `send`. `name` is what its errors have as `path`. */
export function processWith(
  pid: number,
  name: string,
  send: (signal: string | number) => void,
): Process {
  const signal: Process["signal"] = (given) =>
    attemptNow(new Call("process.signal", name), () => {
      // Node takes a missing or empty name for SIGTERM (`kill` in lib/internal/process/per_thread.js).
      if (typeof given === "string" && !given.startsWith("SIG"))
        throw badArgument("signal", "a name such as SIGINT", given);
      send(typeof given === "string" ? given : integer("signal", given, 0, largestSignal));
    });
  return { pid, signal, kill: () => signal("SIGKILL") };
}

/**
 * The process with an id, or `NotFound`. It refuses 0 and negative ids, which to `kill(2)` mean whole
 * groups. Only a parent can wait for a process, and the id may be reused once the process has ended.
 */
export function findProcess(pid: number): Result<Process, FsError<Row<"findProcess">>> {
  const name = typeof pid === "number" ? String(pid) : undefined;
  return attemptNow(new Call("findProcess", name), () => {
    integer("pid", pid, 1, largestPid);
    try {
      sendSignal(pid, 0);
    } catch (thrown) {
      if (!hasCode(thrown, "EPERM")) throw thrown; // It is there, and another user's.
    }
    return processWith(pid, String(pid), (signal) => sendSignal(pid, signal));
  });
}
