/** Reads all the bytes of a file, a pipe or a device. */
import type { Driver } from "../../driver/driver.js";
import { EagerRead, type Finish } from "../../driver/quick/eager-read.js";
import type { FileCall } from "../../driver/file-call.js";
import { hostDriver, isPlainHost } from "../../driver/host-driver.js";
import { namesDescriptor } from "../../driver/node/pipes.js";
import { readSmall } from "../../driver/quick/small-read.js";
import { typeOf } from "../../driver/status.js";
import type { Signal } from "../../errors/rows.js";
import { gather, overLimit } from "../../io/gather.js";
import { chunkSize, mostBytes } from "../../io/transfer.js";
import { limit } from "../../operation/arguments.js";
import { checkSignal } from "../../operation/signal.js";
import { byRunner, mapSteps, type Steps } from "../../operation/steps.js";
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

function readRest(fd: number, head: Buffer, maxBytes: number): Steps<Buffer> {
  return readToEnd(new Descriptor(hostDriver, fd), maxBytes, undefined, head);
}

/** It must stay off on Windows, where a look at a named pipe would use it up. */
function hasQuickWay(driver: Driver, path: string): boolean {
  return isPlainHost(driver) && !namesDescriptor(path);
}

function readWithin<T>(
  { driver, signal }: FileCall,
  path: string,
  maxBytes: number,
  finish: Finish<T>,
): Steps<T> {
  const finishAll = (bytes: Buffer): T => finish(bytes, bytes.length);
  const readAnything = (): Steps<T> => {
    const flags = { read: true, mayBlock: driver.native && !namesDescriptor(path) };
    const opening = { driver, path, flags, signal };
    return mapSteps(
      withFile(opening, (file) => readToEnd(file, maxBytes, signal)),
      finishAll,
    );
  };
  if (!hasQuickWay(driver, path)) return readAnything();
  return byRunner(readAnything, () =>
    readSmall(path, Math.min(maxBytes, chunkSize), signal, finishAll, readAnything),
  );
}

/** Reads a path whole. `given` is the caller's `maxBytes`, and a file that is over it is not read at all. */
export function readBytes<T>(
  call: FileCall,
  path: string,
  given: unknown,
  usual: number,
  finish: Finish<T>,
): Steps<T> {
  return call.blocks && given === undefined && hasQuickWay(call.driver, path)
    ? new EagerRead(path, usual, finish, readRest)
    : readWithin(call, path, Math.min(limit("maxBytes", given, usual), mostBytes), finish);
}
