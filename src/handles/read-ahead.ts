/** Reads a file one block ahead of a stream, so that the disk works while the caller does. */
import type { Signal } from "../errors/rows.js";
import type { Descriptor } from "../files/descriptor/descriptor.js";
import { chunkSize, type Fill } from "../io/transfer.js";
import { withJointSignal } from "../operation/signal.js";
import { runWaiting } from "../operation/steps.js";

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
    const fill: Fill = (into) =>
      (reading = withJointSignal([signal, closing.signal], (either) => read(into, either)));
    return { fill, close };
  }
  // Blocks are large, to save trips to the thread pool, and are handed on in chunks that stay in the cache.
  // Only a file that fills one of the first size gets the larger.
  const [blockSize, largeBlockSize] = [4 * chunkSize, 16 * chunkSize];
  let [current, spare] = [Buffer.allocUnsafeSlow(blockSize), Buffer.allocUnsafeSlow(blockSize)];
  let [start, end] = [0, 0];
  const fill: Fill = async (into) => {
    if (start === end) {
      end = await (reading ??= read(spare, signal));
      [current, spare, start] = [spare, current, 0];
      if (end === current.length && spare.length < largeBlockSize)
        spare = Buffer.allocUnsafeSlow(largeBlockSize);
      if (end > 0 && !closing.signal.aborted) (reading = read(spare, signal)).catch(() => 0);
    }
    const count = current.copy(into, 0, start, end);
    start += count;
    return count;
  };
  return { fill, close };
}
