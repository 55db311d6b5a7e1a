/** Refuses a path that is too long for every system, for work that would otherwise go through its names. */
import { type Details, fault } from "../errors/fault.js";
import { componentsOf, trimSlashes } from "../paths/syntax.js";
import { isOnWindows } from "../paths/windows.js";
import type { Driver } from "./driver.js";

/** Windows's limit, which is the highest. Up to this, the system or the root applies its own. */
const maxPathLength = 32_767;

/** At least how long a path is once Node has resolved `.` and `..` in its text, as it does on Windows. */
function resolvedLength(path: string): number {
  const lengths: number[] = [];
  for (const name of componentsOf(path)) {
    if (name === "..") lengths.pop();
    else if (name !== ".") lengths.push(name.length + 1);
  }
  return lengths.reduce((sum, length) => sum + length, -1);
}

/** Throws ENAMETOOLONG if no call of the driver could accept a path. A back end such as memfs has no limit. */
export function refuseLongPath(driver: Driver, path: string, details?: Details): void {
  if (path.length <= maxPathLength || !(driver.native || driver.unconfine)) return;
  // Some operations drop the separators at the end.
  const length = isOnWindows(driver) ? resolvedLength(path) : trimSlashes(path).length;
  if (length > maxPathLength) throw fault("ENAMETOOLONG", undefined, details);
}
