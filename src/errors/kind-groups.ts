/** Every kind, grouped by what a caller can do about the failure. */
import type { Kind } from "./kinds.js";

function freezeLists<const Lists extends Record<string, readonly Kind[]>>(lists: Lists): Lists {
  Object.values(lists).forEach(Object.freeze);
  return Object.freeze(lists);
}

/**
 * Lists of kinds for `forKinds`, grouped by what a caller can do about the failure. Every kind is in
 * exactly one list, so a table that covers them all needs no default.
 */
export const kindGroups = /* @__PURE__ */ freezeLists({
  /** The path does not lead to what was needed. Ask for another path. */
  badPath: ["NotFound", "NotDirectory", "IsDirectory", "InvalidPath"],
  /** The input is damaged, incomplete or too large. Tell whoever supplied it. */
  badContent: [
    "InvalidEncoding",
    "InvalidJson",
    "InvalidShape",
    "TooLarge",
    "UnexpectedEof",
    "MissingEnv",
  ],
  /** Something is in the way. Remove it, or choose another name. */
  conflict: ["AlreadyExists", "NotEmpty"],
  /** The system does not allow it. Change the permissions, or work somewhere else. */
  denied: ["PermissionDenied", "ReadOnly"],
  /** The disk or a quota is full. Free some space. */
  noSpace: ["NoSpace"],
  /** A resource is in use, or is used up for now. Try again. */
  transient: ["Busy", "Exhausted"],
  /** The caller's signal fired, or the other end of a stream has gone. Stop. */
  cancelled: ["Aborted", "TimedOut", "BrokenPipe"],
  /** A child process ran and failed. Show its standard error. */
  childFailed: ["Exited", "Killed"],
  /** A bug, a limit of the platform or a fault of the device. Report it. */
  unexpected: ["InvalidArgument", "Closed", "Unsupported", "CrossDevice", "Io"],
});
