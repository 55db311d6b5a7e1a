/** Opens a path within the limit on descriptors: for one piece of work, or to keep. */
import { descriptorLimitOf } from "../../driver/descriptor-limit.js";
import type { Driver, OpenFlags } from "../../driver/driver.js";
import { namesDescriptor } from "../../driver/node/pipes.js";
import { typeOf } from "../../driver/status.js";
import type { Signal } from "../../errors/rows.js";
import { backOff } from "../../operation/pause.js";
import {
  andFinally,
  failAfter,
  hasCode,
  ignoreFailure,
  onFailure,
} from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";
import { Descriptor } from "./descriptor.js";

/** What to open, and how. */
export interface Opening {
  readonly driver: Driver;
  readonly path: string;
  readonly flags: OpenFlags;
  readonly mode?: number;
  readonly signal?: Signal;
}

/** Opens a path, and waits for a FIFO to get a reader. `leave` gives up its place in the limit on descriptors. */
function* openWaiting(opening: Opening, leave: () => void): Steps<Descriptor> {
  const { driver, path, flags, mode, signal } = opening;
  for (let tries = 0; ; tries++) {
    checkSignal(signal);
    try {
      const fd = yield* driver.open(path, flags, mode, opening);
      return new Descriptor(driver, fd, {
        awaitsWriter: !namesDescriptor(path),
        beforeWaiting: leave,
      });
    } catch (thrown) {
      const status = hasCode(thrown, "ENXIO") ? yield* ignoreFailure(driver.stat(path)) : undefined;
      if (status === undefined || typeOf(status) !== "fifo") throw thrown;
    }
    leave();
    yield* backOff(tries, signal);
  }
}

function* openAndUse<T>(
  opening: Opening,
  work: (file: Descriptor) => Steps<T>,
  leave: () => void,
): Steps<T> {
  const file = yield* openWaiting(opening, leave);
  let closing = false;
  try {
    const value = yield* work(file);
    closing = true;
    yield* file.close();
    return value;
  } catch (thrown) {
    if (closing) throw thrown;
    return yield* failAfter(thrown, file.close());
  } finally {
    leave(); // The job has had effects, and must not be run again.
  }
}

/** Opens a path, runs `work` on it, and closes it. A failed close is a failure. */
export function withFile<T>(opening: Opening, work: (file: Descriptor) => Steps<T>): Steps<T> {
  return descriptorLimitOf(opening.driver).run(opening.signal, (leave) =>
    openAndUse(opening, work, leave),
  );
}

function* openAndStat(opening: Opening, leave: () => void): Steps<Descriptor> {
  const file = yield* openWaiting(opening, leave);
  const { driver, path, flags } = opening;
  // An exclusive open has made the file, and the caller may never learn its name.
  const undo = (): Steps<void> =>
    flags.exclusive ? andFinally(file.close(), () => driver.unlink(path)) : file.close();
  yield* onFailure(file.stat(), undo);
  return file;
}

/** Opens a path to keep. The descriptor knows its type. */
export function openToKeep(opening: Opening): Steps<Descriptor> {
  return descriptorLimitOf(opening.driver).run(opening.signal, (leave) =>
    openAndStat(opening, leave),
  );
}
