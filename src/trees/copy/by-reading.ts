/** Copies a file's bytes through this process, where the kernel's copy will not do. */
import type { Driver } from "../../driver/driver.js";
import { chmodOpen } from "../../driver/node/permission-model.js";
import { type Status, typeOf } from "../../driver/status.js";
import { withDetails, writtenBy } from "../../errors/details.js";
import { type Fault, fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { Descriptor } from "../../files/descriptor/descriptor.js";
import { ExitCleanup } from "../../files/temporary/exit-cleanup.js";
import { initialMode, modeOfCopy } from "../../files/atomic/ownership.js";
import { blameDestination, onDestination, onSource } from "../../files/sides/blame.js";
import { writeBytes } from "../../files/descriptor/write-bytes.js";
import {
  andFinally,
  failAfter,
  mapFailure,
  refusalCodes,
  succeeds,
  tolerate,
} from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";

/** The two sides of a copy. */
export interface Sides {
  readonly source: Driver;
  readonly target: Driver;
  readonly signal: Signal;
}

/** The smallest hole that file systems commonly keep. */
const pageSize = 4096;
const largestChunk = 2 ** 20;
/** Room beyond the stated size, which is 0 for the files of /proc. */
const spareRoom = 4 * pageSize;
/** The unit of `Status.blocks`, in bytes. */
const blockSize = 512;

/** The setuid and setgid bits of a mode. */
export const setIdBits = 0o6000;

/** Whether a file takes less room than its size, as one with holes does. */
export function isSparse(status: Status): boolean {
  return status.size - status.blocks * blockSize >= pageSize;
}

/** The fault for a source that is not a regular file. Opening a FIFO could hang, so none is opened. */
export function notCopyableFault(status: Status): Fault {
  const type = typeOf(status);
  return type === "directory"
    ? fault("EISDIR", undefined, { side: "path" })
    : fault("ENOTSUP", `cannot copy a ${type}`, { side: "path" });
}

/** Runs the write of a piece that starts at `offset`, so that `written` counts from the start of the file. */
function startingAt(offset: number, writing: Steps<void>): Steps<void> {
  return mapFailure(writing, (thrown) =>
    withDetails(thrown, { written: offset + writtenBy(thrown) }),
  );
}

/** Writes all but the pages of zeros. Node cannot ask where the holes are, so it reads through them. */
function* writeAroundHoles(output: Descriptor, data: Buffer, offset: number): Steps<void> {
  const zeros = Buffer.alloc(pageSize);
  // `start` is where the bytes that are still to be written begin, and `at` is the page being tested.
  for (let start = 0, at = 0; start < data.length; at += pageSize) {
    const end = Math.min(at + pageSize, data.length);
    const hasData = at < data.length && zeros.compare(data, at, end, 0, end - at) !== 0;
    if (hasData) continue;
    const position = offset + start;
    if (at > start)
      yield* startingAt(
        position,
        writeBytes(output, data.subarray(start, at), position, undefined),
      );
    start = at + pageSize;
  }
}

/** Gives its size to a file that may end in a hole. Where that is refused, writing the last byte does it. */
function* extendTo(output: Descriptor, size: number, lastByte: Buffer): Steps<void> {
  if (yield* succeeds(output.driver.ftruncate(output.fd, size), ...refusalCodes)) return;
  const position = size - lastByte.length;
  yield* startingAt(position, writeBytes(output, lastByte, position, undefined));
}

function* transfer(
  input: Descriptor,
  output: Descriptor,
  to: string,
  status: Status,
  signal: Signal,
): Steps<void> {
  const keepsHoles = input.driver.native && output.driver.native && isSparse(status);
  const buffer = Buffer.allocUnsafeSlow(Math.min(status.size + spareRoom, largestChunk));
  let total = 0;
  let data = buffer.subarray(0, 0);
  for (;;) {
    const count = yield* onSource(input.read(buffer, null, signal));
    if (count === 0) break;
    data = buffer.subarray(0, count);
    yield* keepsHoles
      ? writeAroundHoles(output, data, total)
      : startingAt(total, writeBytes(output, data, null, signal));
    checkSignal(signal);
    total += count;
  }
  if (keepsHoles) yield* extendTo(output, total, data.subarray(-1));
  // The copy's owner matters only to the setuid and setgid bits.
  const copyStatus = status.mode & setIdBits ? yield* output.stat() : status;
  const mode = modeOfCopy(status, copyStatus);
  yield* tolerate(chmodOpen(output, to, mode), ...refusalCodes);
}

/**
 * Copies a regular file to a path at which nothing is. A failure, or an exit, leaves nothing there.
 * With `sync`, each write waits for the device.
 */
export function* copyByReading(
  { source, target, signal }: Sides,
  from: string,
  to: string,
  leave: () => void,
  sync = false,
): Steps<void> {
  const inputFd = yield* onSource(source.open(from, { read: true }, undefined, { signal }));
  const input = new Descriptor(source, inputFd);
  let partial: ExitCleanup | undefined;
  try {
    try {
      const status = yield* onSource(input.stat());
      if (typeOf(status) !== "file") throw notCopyableFault(status);
      const fd = yield* target.open(
        to,
        { write: true, create: true, exclusive: true, sync },
        initialMode(status),
      );
      partial = new ExitCleanup(target, to);
      const output = new Descriptor(target, fd);
      yield* andFinally(transfer(input, output, to, status, signal), () => output.close());
    } catch (thrown) {
      // The steps on the source have marked their own failures.
      yield* failAfter(blameDestination(thrown), onSource(input.close()));
    }
    yield* onSource(input.close());
  } catch (thrown) {
    if (partial === undefined) throw thrown;
    leave(); // The job has had effects, and must not be run again.
    yield* failAfter(thrown, onDestination(tolerate(target.unlink(to), "ENOENT")));
  } finally {
    partial?.cancel();
  }
}
