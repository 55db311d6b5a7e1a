/**
 * The quick way to write a small file of the host on the event loop. It is written with callbacks: with
 * many writes in flight, the steps of the usual way cost more than the system calls do.
 */
import { textField } from "../../errors/classify.js";
import { withDetails } from "../../errors/details.js";
import type { Signal } from "../../errors/rows.js";
import { hasCode, ignoreFailure } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import { runWaiting } from "../../operation/steps.js";
import { toSystemPath } from "../../paths/names.js";
import { descriptorLimitOf } from "../descriptor-limit.js";
import { hostDriver } from "../host-driver.js";
import { isOnLinux } from "../linux/proc.js";
import { hasOneTripCalls } from "../node/runtime.js";
import { callFsThen, hostFs } from "../node/system-call.js";
import { typeOf } from "../status.js";

/** Beyond this, the steps and the trips to the thread pool are a small part of a write. */
export const largestSmallWrite = 2 ** 16;

/** A write that creates a file, or else empties it or adds to it. */
export interface SmallWrite {
  readonly path: string;
  readonly data: Uint8Array;
  readonly mode: number;
  readonly append: boolean;
  /** Whether the path has just been seen to hold a regular file, or nothing. */
  readonly isFile: boolean;
}

/** An open file that did not take all the data in one call. The caller must go on, and close it. */
export interface Unfinished {
  readonly fd: number;
  readonly written: number;
  readonly error: unknown;
}

/** After `"no effect"`, the usual way can wait for a pipe or a descriptor, or report the failure. */
type Outcome = "done" | "no effect" | Unfinished;

function flagFor({ append }: SmallWrite): number {
  const { O_WRONLY, O_CREAT, O_TRUNC, O_APPEND, O_NONBLOCK, O_NOCTTY } = hostFs.constants;
  return O_WRONLY | O_CREAT | O_NONBLOCK | O_NOCTTY | (append ? O_APPEND : O_TRUNC);
}

function writeInThreeTrips(write: SmallWrite): Promise<Outcome> {
  const { path, data, mode } = write;
  return new Promise((resolve, reject) => {
    callFsThen<number>(
      hostFs,
      "open",
      [toSystemPath(path), flagFor(write), mode],
      (refusal, fd) => {
        if (refusal) return hasCode(refusal, "ENOENT") ? reject(refusal) : resolve("no effect");
        callFsThen<number>(hostFs, "write", [fd, data, 0, data.length, null], (error, count) => {
          if (error || count < data.length)
            return resolve({ fd, written: error ? 0 : count, error });
          callFsThen(hostFs, "close", [fd], (later) =>
            later ? reject(withDetails(later, { written: data.length })) : resolve("done"),
          );
        });
      },
    );
  });
}

/**
 * Node's one-trip write does not say how far it got before a failure. The size of a file that was emptied
 * first can tell, but not that of one to which others may be appending. A pipe takes up to PIPE_BUF bytes
 * whole or not at all. A terminal may take a part, so devices are kept out.
 */
function suitsOneTrip({ path, data, append, isFile }: SmallWrite): boolean {
  if (!hasOneTripCalls || append || /(?:^|\/)(?:dev|proc|sys)\//.test(path)) return false;
  return isFile || data.length <= (isOnLinux(hostDriver) ? 4096 : 512);
}

async function afterFailedTrip({ path, data }: SmallWrite, error: unknown): Promise<Outcome> {
  const syscall = textField(error, "syscall");
  if (syscall === "close") throw withDetails(error, { written: data.length });
  if (syscall === "open" && hasCode(error, "ENOENT")) throw error;
  if (syscall !== "write") return "no effect";
  const status = await runWaiting(ignoreFailure(hostDriver.lstat(path)));
  if (status && typeOf(status) === "fifo" && hasCode(error, "EAGAIN")) return "no effect";
  throw withDetails(error, { written: Math.min(status?.size ?? 0, data.length) });
}

function writeInOneTrip(write: SmallWrite): Promise<Outcome> {
  // A link may lead to a device.
  const options = { flag: flagFor(write) | hostFs.constants.O_NOFOLLOW, mode: write.mode };
  return new Promise((resolve) => {
    callFsThen(hostFs, "writeFile", [toSystemPath(write.path), write.data, options], (error) =>
      resolve(error ? afterFailedTrip(write, error) : "done"),
    );
  });
}

/** Makes a write within the limit on descriptors. It throws for a missing directory, and after an effect. */
export async function writeSmall(write: SmallWrite, signal: Signal): Promise<Outcome> {
  const limit = descriptorLimitOf(hostDriver);
  const isOneTrip = suitsOneTrip(write);
  const turn = limit.acquire(signal, isOneTrip);
  if (turn) await turn;
  try {
    checkSignal(signal);
    return await (isOneTrip ? writeInOneTrip(write) : writeInThreeTrips(write));
  } finally {
    limit.release();
  }
}
