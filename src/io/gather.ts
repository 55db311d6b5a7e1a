/** Collects an input of unknown size in one buffer. */
import { type Fault, fault } from "../errors/fault.js";
import type { Steps } from "../operation/steps.js";

/** The parts of an input double in size, from the first to the largest. */
const firstPartSize = 8 * 1024;
const maxPartSize = 4 * 2 ** 20;

/** The fault for input past `maxBytes`. */
export function overLimit(maxBytes: number): Fault {
  return fault("EFBIG", `larger than the limit of ${maxBytes} bytes (maxBytes)`);
}

/** Joins parts in a buffer that has its memory to itself, which a pooled one has not. */
export function joinBuffers(parts: readonly Uint8Array[], length: number): Buffer {
  const whole = Buffer.allocUnsafeSlow(length);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * Reads to the end an input of unknown size, of which `start` has been read already. It reads at
 * most one byte past the limit. If nothing follows `start`, that very buffer is the result.
 */
export function* gather(
  fill: (buffer: Buffer) => Steps<number>,
  maxBytes: number,
  start?: Buffer,
): Steps<Buffer> {
  const parts = start ? [start] : [];
  let total = start?.length ?? 0;
  let ended = false;
  for (let size = firstPartSize; !ended; size = Math.min(size * 2, maxPartSize)) {
    if (total > maxBytes) throw overLimit(maxBytes);
    const part = Buffer.allocUnsafeSlow(Math.min(size, maxBytes + 1 - total));
    let used = 0;
    while (!ended && used < part.length) {
      const count = yield* fill(part.subarray(used));
      used += count;
      ended = count === 0;
    }
    parts.push(part.subarray(0, used));
    total += used;
  }
  return total === start?.length && start.byteLength === start.buffer.byteLength
    ? start
    : joinBuffers(parts, total);
}
