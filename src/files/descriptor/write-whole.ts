/** Opens a path, writes all of some bytes to it, and closes it. */
import { hostDriver, isPlainHost } from "../../driver/host-driver.js";
import { largestSmallWrite, type Unfinished, writeSmall } from "../../driver/quick/small-write.js";
import { withDetails } from "../../errors/details.js";
import type { Signal } from "../../errors/rows.js";
import { andFinally, failAfter, hasCode, mapFailure } from "../../operation/recovery.js";
import { byRunner, runWaiting, type Steps } from "../../operation/steps.js";
import { Descriptor } from "./descriptor.js";
import { type Opening, withFile } from "./with-file.js";
import { writeBytes } from "./write-bytes.js";

function* writeAndMarkDone(
  file: Descriptor,
  data: Uint8Array,
  signal: Signal,
  progress: { done: boolean },
): Steps<void> {
  yield* writeBytes(file, data, null, signal);
  progress.done = true;
}

function* writeAnything(opening: Opening, data: Uint8Array): Steps<void> {
  const progress = { done: false };
  try {
    yield* withFile(opening, (file) => writeAndMarkDone(file, data, opening.signal, progress));
  } catch (thrown) {
    // If only the close failed, all the data was written.
    throw progress.done ? withDetails(thrown, { written: data.length }) : thrown;
  }
}

/** Takes over from a quick write that met a full pipe, a short count or a failure. */
function* finishWrite(begun: Unfinished, data: Uint8Array, signal: Signal): Steps<void> {
  const file = new Descriptor(hostDriver, begun.fd);
  if (begun.error && !hasCode(begun.error, "EAGAIN")) yield* failAfter(begun.error, file.close());
  yield* andFinally(writeBytes(file, data, null, signal, begun.written), () =>
    mapFailure(file.close(), (thrown) => withDetails(thrown, { written: data.length })),
  );
}

/** A failure has `written`. `isFile` is a hint that the path holds a regular file, or nothing. */
export function writeWhole(
  opening: Opening & { readonly mode: number },
  data: Uint8Array,
  isFile: boolean,
): Steps<void> {
  const { driver, path, flags, mode, signal } = opening;
  const usualWay = (): Steps<void> => writeAnything(opening, data);
  if (!isPlainHost(driver) || flags.exclusive || data.length > largestSmallWrite) return usualWay();
  return byRunner(usualWay, async () => {
    const append = flags.append === true;
    const outcome = await writeSmall({ path, data, mode, append, isFile }, signal);
    if (outcome === "done") return;
    await runWaiting(outcome === "no effect" ? usualWay() : finishWrite(outcome, data, signal));
  });
}
