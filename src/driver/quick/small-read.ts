/**
 * The quick way to read a small regular file on the event loop. It looks at the path first, since to
 * open a FIFO and give up on it would lose its bytes. It is written with callbacks: a promise for each
 * call would cost more than the calls do.
 */
import type { Signal } from "../../errors/rows.js";
import { hasCode } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import { runWaiting, type Steps } from "../../operation/steps.js";
import { descriptorLimitOf } from "../descriptor-limit.js";
import { hostDriver } from "../host-driver.js";
import { toSystemPath } from "../../paths/names.js";
import { hasOneTripCalls } from "../node/runtime.js";
import { type Status, typeOf } from "../status.js";
import { hostFs, submit } from "../node/system-call.js";

type Done = (bytes: Buffer | undefined, missing?: unknown) => void;

/** Something else may take the file's place after the look, and must not hold a thread. */
const flag = hostFs.constants.O_NONBLOCK | hostFs.constants.O_NOCTTY;

/**
 * A signal that keeps `fs.readFile` from reading on and on, if a device has taken the file's place.
 * Node looks at it before and after its one trip, and again only between further reads.
 */
class OneTripOnly {
  private looks = 0;
  get aborted(): boolean {
    return ++this.looks > 2;
  }
}

function readInOneTrip(path: unknown, size: number, done: Done): void {
  submit<Buffer>(hostFs, "readFile", [path, { flag, signal: new OneTripOnly() }], (error, bytes) =>
    done(error || bytes.length !== size ? undefined : bytes),
  );
}

function readInThreeTrips(path: unknown, size: number, done: Done): void {
  // Asking for one byte more shows the end without a second read.
  const buffer = Buffer.allocUnsafe(size + 1);
  submit<number>(hostFs, "open", [path, flag], (refusal, fd) => {
    if (refusal) return done(undefined);
    submit<number>(hostFs, "read", [fd, buffer, 0, size + 1, null], (error, count) =>
      submit(hostFs, "close", [fd], (later) =>
        done(error || later || count !== size ? undefined : buffer.subarray(0, size)),
      ),
    );
  });
}

function lookAndRead(given: string, most: number, done: Done): void {
  const path = toSystemPath(given);
  submit<Status>(hostFs, "stat", [path], (error, status) => {
    // The error is the one that `open` would give. A file in /proc or /sys has no blocks.
    if (error)
      done(undefined, hasCode(error, "ENOENT") && Object.assign(error, { syscall: "open" }));
    else if (typeOf(status) !== "file" || !status.blocks || status.size > most) done(undefined);
    else (hasOneTripCalls ? readInOneTrip : readInThreeTrips)(path, status.size, done);
  });
}

/**
 * Reads a file of the host, and gives what `finish` makes of its bytes. For all but a regular file of at
 * most `most` bytes, and after any failure but ENOENT, it has had no effect and runs `otherwise`.
 */
export function readSmall<T>(
  path: string,
  most: number,
  signal: Signal,
  finish: (bytes: Buffer) => T,
  otherwise: () => Steps<T>,
): Promise<T> {
  const limit = descriptorLimitOf(hostDriver);
  return new Promise((resolve, reject) => {
    const done: Done = (bytes, missing) => {
      limit.release();
      try {
        if (missing) return reject(missing);
        checkSignal(signal);
        resolve(bytes ? finish(bytes) : runWaiting(otherwise()));
      } catch (thrown) {
        reject(thrown);
      }
    };
    const turn = limit.acquire(signal, hasOneTripCalls);
    if (turn) turn.then(() => lookAndRead(path, most, done), reject);
    else lookAndRead(path, most, done);
  });
}
