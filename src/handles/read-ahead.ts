/** Reads a file one block ahead of a stream, so that the disk works while the caller does. */
import type { Signal } from "../errors/rows.js";
import type { Descriptor } from "../files/descriptor/descriptor.js";
import { chunkSize, type Fill } from "../io/transfer.js";
import { withJointSignal } from "../operation/signal.js";
import { runWaiting } from "../operation/steps.js";

/** Blocks are large, to save trips to the thread pool, and are handed on in chunks that stay in the cache. */
const firstBlockSize = 4 * chunkSize;
/** Only a file that fills a block of the first size gets blocks of this one. */
const largeBlockSize = 16 * chunkSize;

/** A file as a source, and the function that closes it once no read is under way. */
export function readingAhead(
  file: Descriptor,
  signal: Signal,
): { fill: Fill; close: () => Promise<void> } {
  const closing = new AbortController();
  let reading: Promise<number> | undefined;
  const read = async (into: Buffer, until: Signal): Promise<number> =>
    runWaiting(file.read(into, null, until));
  const close = async (): Promise<void> => {
    closing.abort();
    await reading?.catch(() => 0);
    await runWaiting(file.close());
  };
  // What is read from a pipe is gone from it, so a pipe is read only on demand.
  if (file.isStream) {
    const fill: Fill = (into) => {
      reading = withJointSignal([signal, closing.signal], (either) => read(into, either));
      return reading;
    };
    return { fill, close };
  }
  // The bytes of `current` from `start` to `end` are handed on, while the next block is read into `spare`.
  let current = Buffer.allocUnsafeSlow(firstBlockSize);
  let spare = Buffer.allocUnsafeSlow(firstBlockSize);
  let start = 0;
  let end = 0;
  const fill: Fill = async (into) => {
    if (start === end) {
      reading ??= read(spare, signal);
      end = await reading;
      start = 0;
      [current, spare] = [spare, current];
      if (end === current.length && spare.length < largeBlockSize)
        spare = Buffer.allocUnsafeSlow(largeBlockSize);
      if (end > 0 && !closing.signal.aborted) {
        reading = read(spare, signal);
        reading.catch(() => 0); // A failure is reported when the block is needed.
      }
    }
    const count = current.copy(into, 0, start, end);
    start += count;
    return count;
  };
  return { fill, close };
}
