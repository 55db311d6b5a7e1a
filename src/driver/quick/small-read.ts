/**
 * The quick way to read a small regular file on the event loop. It looks at the path first, since to
 * open a FIFO and give up on it would lose its bytes. It is written with callbacks: a promise for each
 * call would cost more than the calls do.
 */
import type { Signal } from "../../errors/rows.js";
import { hasCode } from "../../operation/recovery.js";
import { cancellation } from "../../operation/signal.js";
import { descriptorLimitOf } from "../descriptor-limit.js";
import { hostDriver } from "../host-driver.js";
import { toSystemPath } from "../../paths/names.js";
import { hasOneTripCalls } from "../node/runtime.js";
import { type Status, typeOf } from "../status.js";
import { callFsThen, hostFs } from "../node/system-call.js";

type Done = (bytes: Buffer | undefined, missing?: unknown) => void;

/** Something else may take the file's place after the look, and must not hold a thread. */
const flag = hostFs.constants.O_NONBLOCK | hostFs.constants.O_NOCTTY;

const looksInOneTrip = 2;

/**
 * A signal that counts how often it is looked at. It keeps `fs.readFile` from reading on and on, if a
 * device has taken the file's place. Node 26 (`readFile` in lib/fs.js) looks before and after its one trip,
 * and again only between further reads.
 */
class OneTripOnly {
  private looks = 0;
  get aborted(): boolean {
    return ++this.looks > looksInOneTrip;
  }
}

function readInOneTrip(path: unknown, size: number, done: Done): void {
  callFsThen<Buffer>(
    hostFs,
    "readFile",
    [path, { flag, signal: new OneTripOnly() }],
    (error, bytes) => done(error || bytes.length !== size ? undefined : bytes),
  );
}

function readInThreeTrips(path: unknown, size: number, done: Done): void {
  // Asking for one byte more shows the end without a second read.
  const buffer = Buffer.allocUnsafe(size + 1);
  callFsThen<number>(hostFs, "open", [path, flag], (refusal, fd) => {
    if (refusal) return done(undefined);
    callFsThen<number>(hostFs, "read", [fd, buffer, 0, size + 1, null], (error, count) =>
      callFsThen(hostFs, "close", [fd], (later) =>
        done(error || later || count !== size ? undefined : buffer.subarray(0, size)),
      ),
    );
  });
}

function lookAndRead(given: string, most: number, done: Done): void {
  const path = toSystemPath(given);
  callFsThen<Status>(hostFs, "stat", [path], (error, status) => {
    // The error is the one that the usual way, which starts with `open`, would give.
    if (error && hasCode(error, "ENOENT"))
      return done(undefined, Object.assign(error, { syscall: "open" }));
    // A file in /proc or /sys has no blocks, and its size says nothing of its content.
    const isSmall = !error && typeOf(status) === "file" && status.blocks > 0 && status.size <= most;
    if (!isSmall) done(undefined);
    else if (hasOneTripCalls) readInOneTrip(path, status.size, done);
    else readInThreeTrips(path, status.size, done);
  });
}

/**
 * Reads a file of the host. For all but a regular file of at most `most` bytes, and after any failure but
 * ENOENT, it has had no effect and gives `undefined`.
 */
export function readSmall(path: string, most: number, signal: Signal): Promise<Buffer | undefined> {
  const limit = descriptorLimitOf(hostDriver);
  // With `await`, ENOENT would be thrown once more here, and a throw costs as much as the failed call.
  return new Promise((resolve, reject) => {
    const end: Done = (bytes, missing) => {
      limit.release();
      if (missing) reject(missing);
      else if (signal?.aborted) reject(cancellation(signal));
      else resolve(bytes);
    };
    const turn = limit.acquire(signal, hasOneTripCalls);
    if (turn) turn.then(() => lookAndRead(path, most, end), reject);
    else lookAndRead(path, most, end);
  });
}
