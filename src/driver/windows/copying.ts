/** What a copy must do differently on Windows. Each function serves other systems too. */
import { hasCode, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { isOnWindows } from "../../paths/windows.js";
import type { Driver } from "../driver.js";
import { typeOf } from "../status.js";

/**
 * Makes a link with the given text, of the same type as `original`. A link on Windows is either to a
 * file or to a directory, and what the new one leads to may not be there yet.
 */
export function* symlinkLike(
  original: { readonly driver: Driver; readonly path: string },
  target: Driver,
  text: string,
  to: string,
): Steps<void> {
  if (!isOnWindows(target)) return yield* target.symlink(text, to);
  const found = yield* ignoreFailure(original.driver.stat(original.path));
  if (found === undefined) return yield* target.symlink(text, to);
  if (typeOf(found) !== "directory") return yield* target.symlink(text, to, "file");
  try {
    yield* target.symlink(text, to, "dir");
  } catch (thrown) {
    // A junction needs no privilege, but can hold only a full path on a drive.
    if (!hasCode(thrown, "EPERM") || !/^[a-z]:\\/i.test(text)) throw thrown;
    yield* target.symlink(text, to, "junction");
  }
}

/** The search bits that a directory's mode lacks on Windows. Without them a copy in memory cannot be entered. */
export function impliedSearchBits(source: Driver): number {
  return isOnWindows(source) ? 0o111 : 0;
}

/** Whether `copyFile` gave one of Windows's vague codes. `open` tells those apart, and waits for a held file. */
export function isVagueCopyFailure(driver: Driver, thrown: unknown): boolean {
  return isOnWindows(driver) && hasCode(thrown, "ENOENT", "EPERM", "EBUSY");
}
