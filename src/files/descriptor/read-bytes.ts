/** Reads all the bytes of a file, a pipe or a device. */
import { readEagerly } from "../../driver/quick/eager-read.js";
import type { FileCall } from "../../driver/file-call.js";
import { hostDriver, isPlainHost } from "../../driver/host-driver.js";
import { namesDescriptor } from "../../driver/node/pipes.js";
import { readSmall } from "../../driver/quick/small-read.js";
import { typeOf } from "../../driver/status.js";
import type { Signal } from "../../errors/rows.js";
import { gather, overLimit } from "../../io/gather.js";
import { chunkSize, maxBufferBytes } from "../../io/transfer.js";
import { limit } from "../../operation/arguments.js";
import { checkSignal } from "../../operation/signal.js";
import { byRunner, runWaiting, stepsGiving, type Steps } from "../../operation/steps.js";
import { Descriptor } from "./descriptor.js";
import { withFile } from "./with-file.js";

/** Under a signal, a large file is read in steps of this size. */
const cancellableStep = 8 * 2 ** 20;

/**
 * Reads to the end, after any `head` that has been read already. The size that a file states is only
 * a hint: /proc's state 0, and files grow.
 */
function* readToEnd(
  file: Descriptor,
  maxBytes: number,
  signal: Signal,
  head?: Buffer,
): Steps<Buffer> {
  const status = yield* file.stat();
  let used = head?.length ?? 0;
  const size = Math.max(typeOf(status) === "file" ? status.size : 0, used);
  if (size > maxBytes) throw overLimit(maxBytes);

  // Asking for one byte more shows the end of a small file without a second read.
  const room = size < chunkSize ? size + 1 : size;
  const buffer = size < chunkSize ? Buffer.allocUnsafe(room) : Buffer.allocUnsafeSlow(room);
  if (head) buffer.set(head);
  while (used < size) {
    checkSignal(signal);
    const part = used === 0 && !signal ? buffer : buffer.subarray(used, used + cancellableStep);
    const count = yield* file.read(part, null, signal);
    used += count;
    if (count === 0 || (used === size && room > size)) return buffer.subarray(0, used);
  }
  const fill = (part: Buffer): Steps<number> => {
    checkSignal(signal);
    return file.read(part, null, signal);
  };
  return yield* gather(fill, maxBytes, buffer.subarray(0, used));
}

/**
 * Reads a path whole. `given` is the caller's `maxBytes`, and a file that is over it is not read at all.
 * The bytes may lie in a shared buffer, so copy or decode them before the next step.
 */
export function readBytes(
  { driver, signal }: FileCall,
  path: string,
  given: unknown,
  usual: number,
): Steps<Buffer> {
  const maxBytes = Math.min(limit("maxBytes", given, usual), maxBufferBytes);
  // The quick ways must stay off on Windows, where a look at a named pipe would use it up.
  const hasQuickWay = isPlainHost(driver) && !namesDescriptor(path);

  const readAnything = (mayBlock: boolean): Steps<Buffer> =>
    withFile({ driver, path, flags: { read: true, mayBlock }, signal }, (file) =>
      readToEnd(file, maxBytes, signal),
    );
  const readRest = (fd: number, head: Buffer): Steps<Buffer> =>
    readToEnd(new Descriptor(hostDriver, fd), maxBytes, undefined, head);

  const block = (): Steps<Buffer> =>
    hasQuickWay && given === undefined
      ? stepsGiving(readEagerly(path, readRest))
      : readAnything(driver.native && !namesDescriptor(path));
  const usualWay = (): Promise<Buffer> => runWaiting(readAnything(false));
  const wait = (): Promise<Buffer> =>
    hasQuickWay
      ? readSmall(path, Math.min(maxBytes, chunkSize), signal).then((bytes) => bytes ?? usualWay())
      : usualWay();
  return byRunner(block, wait);
}
