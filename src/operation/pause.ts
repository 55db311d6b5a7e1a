/** Waiting for time to pass, under either runner. */
import type { Signal } from "../errors/rows.js";
import { checkSignal, sleep } from "./signal.js";
import { byRunner, stepsGiving, type Steps } from "./steps.js";

/** Holds up this thread for some milliseconds. */
export function blockFor(ms: number): void {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  } catch {
    // A browser's main thread may not sleep, and may have no shared memory.
    const end = process.uptime() + ms / 1000;
    while (process.uptime() < end);
  }
}

/** Waits some milliseconds, or throws when the signal fires. */
export function pause(ms: number, signal?: Signal): Steps<void> {
  return byRunner(
    () => stepsGiving(blockFor(ms)),
    () => sleep(ms, signal),
  );
}

/** The wait before the next try at something that gives no event when it is ready. */
export function* backOff(tries: number, signal: Signal): Steps<void> {
  checkSignal(signal);
  if (tries >= 2) yield* pause(Math.min(2 ** (tries - 2), 20), signal);
}
