/** Writes all of some bytes to a descriptor, waiting for room in a pipe. */
import { hasQueuedOutput } from "../../driver/node/pipes.js";
import { isConsole, writeConsole } from "../../driver/windows/console.js";
import { withDetails } from "../../errors/details.js";
import { fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { backOff } from "../../operation/pause.js";
import { hasCode } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Descriptor } from "./descriptor.js";

/** Makes one write. It gives the count, or `undefined` if there is no room yet. */
function* writeSome(
  file: Descriptor,
  data: Uint8Array,
  position: number | null,
): Steps<number | undefined> {
  try {
    // What `console` or `process.stdout` was given earlier must go out first.
    if (file.isStandard && hasQueuedOutput(file.number)) return undefined;
    if (isConsole(file)) return yield* writeConsole(file.number, data);
    return yield* file.driver.write(file.fd, data, position);
  } catch (thrown) {
    // libuv's src/win/error.c turns ERROR_BROKEN_PIPE into EOF.
    if (hasCode(thrown, "EOF")) throw fault("EPIPE");
    if (!hasCode(thrown, "EAGAIN")) throw thrown;
    if (file.type === undefined) yield* file.stat();
    if (!file.isStream) throw thrown;
    return undefined;
  }
}

/**
 * Writes everything, or throws with `written`. The signal ends only a wait for room: a file that
 * has just been emptied would lose more by stopping than by going on.
 */
export function* writeBytes(
  file: Descriptor,
  data: Uint8Array,
  position: number | null,
  signal: Signal,
  writtenAlready = 0,
): Steps<void> {
  let written = writtenAlready;
  try {
    for (let tries = 0; written < data.length;) {
      const at = position === null ? null : position + written;
      const count = yield* writeSome(file, data.subarray(written), at);
      if (count === 0) throw fault("ERR_NO_PROGRESS", "the device took no bytes");
      if (count === undefined) {
        file.source.beforeWaiting?.();
        yield* backOff(tries++, signal);
      } else {
        written += count;
        tries = 0;
      }
    }
  } catch (thrown) {
    throw withDetails(thrown, { written });
  }
}
