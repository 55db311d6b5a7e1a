/** The quick way to see what is at a path of the host, for the lookup that each overlapping write makes. */
import { hasCode } from "../../operation/recovery.js";
import { toSystemPath } from "../../paths/names.js";
import { callFsThen, hostFs } from "../node/system-call.js";
import { type Status, typeOf } from "../status.js";

/**
 * Calls `found` with the status of what is there, or with none if nothing is. It calls `otherwise` for a
 * link, for a file whose inode number may have been rounded, and after any other failure.
 */
export function lookQuickly(
  path: string,
  found: (status: Status | undefined) => void,
  otherwise: () => void,
): void {
  callFsThen<Status>(hostFs, "lstat", [toSystemPath(path)], (error, status) => {
    if (error) return hasCode(error, "ENOENT") ? found(undefined) : otherwise();
    const isPlain = typeOf(status) !== "symlink" && status.ino <= Number.MAX_SAFE_INTEGER;
    return isPlain ? found(status) : otherwise();
  });
}
