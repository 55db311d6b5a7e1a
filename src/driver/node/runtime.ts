/** Where Bun, Deno and the versions of libuv differ. */
import type { Status } from "../status.js";
import { hostFs } from "./system-call.js";
import { isWindows } from "../../paths/windows.js";

const isBun = (): boolean => "bun" in process.versions;

function libuvHas(minor: number): boolean {
  const [major = 1, own = 0] = String(process.versions.uv).split(".").map(Number);
  return !isWindows && (major > 1 || own >= minor);
}

/** The encoding in which to list names without losing a byte. Asked for buffers, Bun gives no types. */
export const rawEncoding: "latin1" | "buffer" = /* @__PURE__ */ isBun() ? "latin1" : "buffer";

/**
 * Whether `fs.readFile` and `fs.writeFile` open, transfer and close in one trip to the thread pool, as
 * Node 26's do. Only speed depends on the answer, which is no if they had been wrapped by then.
 */
export const hasOneTripCalls: boolean = /* @__PURE__ */ /new ReadFileJob\(/.test(
  /* @__PURE__ */ String(hostFs.readFile),
);

const copyCallsChown = /* @__PURE__ */ libuvHas(49);

/**
 * Makes the test of whether libuv's copy of a file into a directory would have another owner or group
 * than a new file. It asks who this process is only once, since that takes two system calls.
 */
export function copyChangesOwnerTest(): (source: Status, directory: Status) => boolean {
  if (!copyCallsChown) return () => false;
  const [uid, gid] = [process.geteuid?.(), process.getegid?.()];
  return (source, directory) => {
    // It asks for the source's owner and group in one call, which fails whole unless it is root's.
    if (source.uid !== uid) return uid === 0;
    const inheritsGroup = (directory.mode & 0o2000) !== 0 || process.platform !== "linux";
    return source.gid !== (inheritsGroup ? directory.gid : gid);
  };
}

/** Whether `utimes` keeps what is finer than a microsecond, and does not cut it off. */
export const keepsNanoseconds: boolean = /* @__PURE__ */ libuvHas(52);

/** Whether a `net.Socket` can be lent a descriptor, to watch it and in the end to close it. */
export function canLendDescriptors(): boolean {
  if (isWindows || isBun() || "deno" in process.versions) return false;
  // A Worker that ends closes each descriptor that did not go through `fs.close`. By then the number
  // of one that a socket has closed may be another thread's.
  return process.getBuiltinModule("node:worker_threads").isMainThread;
}
