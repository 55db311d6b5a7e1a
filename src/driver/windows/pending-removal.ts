/** Windows may only mark an entry that is open or watched, and remove it when the last handle closes. */
import { fault } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { hasCode, ignoreFailure, tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { isOnWindows, isWindows } from "../../paths/windows.js";
import type { Driver } from "../driver.js";
import { idOf } from "../status.js";
import { retryWhileShared } from "./sharing.js";

function* requireGone(driver: Driver, path: string, id: string): Steps<void> {
  const now = yield* tolerate(driver.lstat(path), "ENOENT", "ENOTDIR");
  if (now && idOf(now) === id) throw fault("EBUSY", "it is in use, and will go when it is closed");
}

/** Runs the removal of a path and, on Windows, waits until the entry has really gone. */
export function* untilGone(
  driver: Driver,
  path: string,
  removal: Steps<void>,
  signal: Signal,
): Steps<void> {
  const old = isOnWindows(driver) ? yield* ignoreFailure(driver.lstat(path)) : undefined;
  yield* removal;
  if (old) yield* retryWhileShared(() => requireGone(driver, path, idOf(old)), { signal });
}

/** Whether a failure may only mean that the entry is marked, since Windows then refuses all access. */
export function mayBePendingRemoval(thrown: unknown): boolean {
  return isWindows && hasCode(thrown, "EPERM", "EBUSY");
}
