/** Reads all the bytes of a file, a pipe or a device. */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { namesDescriptor } from "../driver/pipes.js";
import { typeOf } from "../driver/status.js";
import type { Signal } from "../errors/rows.js";
import { gather, overLimit } from "../io/gather.js";
import { chunkSize, mostBytes } from "../io/transfer.js";
import { limit } from "../operation/arguments.js";
import { failAfter } from "../operation/recovery.js";
import { checkSignal } from "../operation/signal.js";
import { mapped, type Steps } from "../operation/steps.js";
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

/** Makes a value of the first `length` bytes of a buffer, which may be used again afterwards. */
type Finish<T> = (bytes: Buffer, length: number) => T;

/** Only one blocking call runs at a time, so all of them can share these. */
let scratch: [first: Buffer, second: Buffer] | undefined;

/** The two are parts of one buffer, so neither can pass for a result that has its memory to itself. */
function newScratch(): [Buffer, Buffer] {
  const both = Buffer.alloc(chunkSize + 1);
  return [both.subarray(1), both.subarray(0, 1)];
}

const mayBlock = { read: true, mayBlock: true };

/** Reads twice before it looks at the file. A small one has ended by then, which saves the `fstat`. */
function* readEagerly<T>(
  driver: Driver,
  path: string,
  maxBytes: number,
  finish: Finish<T>,
): Steps<T> {
  const buffers = (scratch ??= newScratch());
  let bytes = buffers[0];
  let length: number;
  const fd = yield* driver.open(path, mayBlock);
  try {
    length = yield* driver.read(fd, bytes, null);
    if (length > 0 && (yield* driver.read(fd, buffers[1], null)) > 0) {
      const head = Buffer.concat([bytes.subarray(0, length), buffers[1]]);
      bytes = yield* readToEnd(new Descriptor(driver, fd), maxBytes, undefined, head);
      length = bytes.length;
    }
  } catch (thrown) {
    return yield* failAfter(thrown, driver.close(fd));
  }
  yield* driver.close(fd);
  return finish(bytes, length);
}

/** Reads a path whole. `given` is the caller's `maxBytes`, and a file that is over it is not read at all. */
export function readBytes<T>(
  { driver, signal, blocks }: FileCall,
  path: string,
  given: unknown,
  usual: number,
  finish: Finish<T>,
): Steps<T> {
  const isPlain = driver.native && !namesDescriptor(path);
  if (blocks && isPlain && given === undefined) return readEagerly(driver, path, usual, finish);
  const maxBytes = Math.min(limit("maxBytes", given, usual), mostBytes);
  const opening = { driver, path, flags: isPlain ? mayBlock : { read: true }, signal };
  const reading = withFile(opening, (file) => readToEnd(file, maxBytes, signal));
  return mapped(reading, (bytes) => finish(bytes, bytes.length));
}
