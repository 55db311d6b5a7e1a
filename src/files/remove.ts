/** The operations that remove. */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { idOf } from "../driver/status.js";
import { retryWhileShared } from "../driver/windows/sharing.js";
import { isOnWindows } from "../paths/windows.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { SignalOptions } from "../io/contracts.js";
import { optionalCallback } from "../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../operation/forms.js";
import { ignoreFailure, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { type Progress, removeEntry, removeTree } from "./remove-tree.js";

/** Options of `removeAll`. */
export interface RemoveAllOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** Called after each entry has been removed. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** The operations that remove. Neither follows a symbolic link: the link itself goes. */
export interface RemoveOperations<F extends Form> {
  /** Removes a file, a link or an empty directory. */
  remove(this: void, path: Path): Gives<F, void, FsError<Row<"remove">>>;
  /**
   * Removes a path and all below it. `Ok` means that it is gone, or never was there. Otherwise it
   * removes all that it can, and gives the first error, whose `path` is the entry that stayed. A
   * path that ends in `.` or `..`, and the root directory, are `InvalidArgument`.
   */
  removeAll<S extends SignalIn<F> = undefined>(
    this: void,
    path: Path,
    options?: RemoveAllOptions<S>,
  ): Gives<F, void, FsError<Row<"removeAll"> | IfSignal<S>>>;
}

export function remove({ driver }: FileCall, path: string): Steps<void> {
  return removeEntry(driver, path);
}

/** Windows may only mark an entry that is open or watched, and remove it when the last handle closes. */
function* untilGone(
  driver: Driver,
  path: string,
  removal: Steps<void>,
  signal: Signal,
): Steps<void> {
  const old = yield* ignoreFailure(driver.lstat(path));
  yield* removal;
  if (old) yield* retryWhileShared(() => requireGone(driver, path, idOf(old)), { signal });
}

function* requireGone(driver: Driver, path: string, id: string): Steps<void> {
  const now = yield* tolerate(driver.lstat(path), "ENOENT", "ENOTDIR");
  if (now && idOf(now) === id) throw fault("EBUSY", "it is in use, and will go when it is closed");
}

export function removeAll(
  { driver, signal }: FileCall,
  path: string,
  options?: RemoveAllOptions,
): Steps<void> {
  const onProgress = optionalCallback("onProgress", options?.onProgress);
  const removal = removeTree(driver, path, { signal, onProgress });
  return isOnWindows(driver) ? untilGone(driver, path, removal, signal) : removal;
}
