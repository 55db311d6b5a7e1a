/** Waits out the virus scanners and readers that hold a file on Windows for a moment. */
import { fault } from "../../errors/fault.js";
import { backOff } from "../../operation/pause.js";
import { hasCode } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver, SharingRetry } from "../driver.js";
import { isOnWindows } from "../../paths/windows.js";

/** How long a call waits for another program to let go, unless it is given `retryMs`. */
const defaultRetryMs = 2000;

/** For a call that must not wait. */
export const noRetry: SharingRetry = { retryMs: 0 };

/**
 * Repeats a call while it fails as it would if another program had the file open. That is EBUSY, or
 * for a file that is being replaced or deleted, the same EPERM as a lack of permission. `isFinal` can
 * tell that a failure will not pass, and so end the wait early.
 */
export function* retryWhileShared<T>(
  call: () => Steps<T>,
  { signal, retryMs = defaultRetryMs }: SharingRetry = {},
  isFinal?: () => Steps<boolean>,
): Steps<T> {
  let deadline: number | undefined;
  for (let tries = 0; ; tries++) {
    try {
      return yield* call();
    } catch (thrown) {
      if (!hasCode(thrown, "EBUSY", "EPERM")) throw thrown;
      deadline ??= performance.now() + retryMs;
      if (performance.now() >= deadline || (isFinal && (yield* isFinal()))) throw thrown;
    }
    yield* backOff(tries, signal);
  }
}

/** Makes a call by {@link retryWhileShared} on Windows, and once on a system where open files block nothing. */
export function withSharingRetry<T>(
  driver: Driver,
  call: () => Steps<T>,
  retry?: SharingRetry,
): Steps<T> {
  return isOnWindows(driver) ? retryWhileShared(call, retry) : call();
}

/** Whether a file on Windows is open anywhere, or is a running program. */
export function* isOpenElsewhere(driver: Driver, path: string): Steps<boolean> {
  if (!isOnWindows(driver)) return false;
  // A running program refuses only writers, and a read-only file refuses them for another reason.
  for (const write of [true, false]) {
    try {
      const fd = yield* driver.open(path, { write, alone: true }, undefined, noRetry);
      yield* driver.close(fd);
      return false;
    } catch (thrown) {
      if (!hasCode(thrown, "EPERM")) return hasCode(thrown, "EBUSY");
    }
  }
  return false;
}

/** Renames. A target that stays open is EBUSY, where Windows would blame a lack of permission. */
export function* renameOrBusy(
  driver: Driver,
  from: string,
  to: string,
  retry?: SharingRetry,
): Steps<void> {
  try {
    yield* driver.rename(from, to, retry);
  } catch (thrown) {
    const held = hasCode(thrown, "EPERM") && (yield* isOpenElsewhere(driver, to));
    throw held
      ? fault("EBUSY", "the file that it would replace is in use", { side: "dest" })
      : thrown;
  }
}
