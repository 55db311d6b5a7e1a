/** The operations that remove. */
import type { FileCall } from "../driver/file-call.js";
import type { Path } from "../driver/path-argument.js";
import { untilGone } from "../driver/windows/pending-removal.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { SignalOptions } from "../io/contracts.js";
import { optionalCallback } from "../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../operation/forms.js";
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

export function removeAll(
  { driver, signal }: FileCall,
  path: string,
  options?: RemoveAllOptions,
): Steps<void> {
  const onProgress = optionalCallback("onProgress", options?.onProgress);
  const removal = removeTree(driver, path, { signal, onProgress });
  return untilGone(driver, path, removal, signal);
}
