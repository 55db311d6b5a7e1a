/** The quick way to write a few bytes over a file, where the runtime can do that in one trip. */
import { textField } from "../../errors/classify.js";
import { withDetails } from "../../errors/details.js";
import { hasCode, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import { hostDriver, isPlainHost } from "../host-driver.js";
import { isOnLinux } from "../linux/proc.js";
import { toSystemPath } from "../../paths/names.js";
import { hasOneTripCalls } from "../node/runtime.js";
import { typeOf } from "../status.js";
import { callFs, hostFs } from "../node/system-call.js";

/** Beyond this, the trips to the thread pool are a small part of a write. */
const largestToFile = 2 ** 16;

/**
 * Whether {@link writeSmall} will do. Node does not say how far a failed write got, which a regular
 * file's size can tell. A pipe takes up to PIPE_BUF bytes whole or not at all, but a terminal may take a
 * part, so devices are kept out.
 */
export function isSmallWrite(
  driver: Driver,
  path: string,
  length: number,
  isFile: boolean,
): boolean {
  if (!hasOneTripCalls || !isPlainHost(driver)) return false;
  if (/(?:^|\/)(?:dev|proc|sys)\//.test(path)) return false;
  const pipeBuffer = isOnLinux(driver) ? 4096 : 512;
  return length <= (isFile ? largestToFile : pipeBuffer);
}

/**
 * Creates or empties a file of the host, and writes to it. It gives false if that failed before it had
 * any effect, so that the usual way can wait, follow a link, or report the failure.
 */
export function* writeSmall(path: string, data: Uint8Array, mode: number): Steps<boolean> {
  const { O_WRONLY, O_CREAT, O_TRUNC, O_NONBLOCK, O_NOCTTY, O_NOFOLLOW } = hostFs.constants;
  const flag = O_WRONLY | O_CREAT | O_TRUNC | O_NONBLOCK | O_NOCTTY | O_NOFOLLOW;
  try {
    yield* callFs(hostFs, "writeFile", toSystemPath(path), data, { flag, mode });
    return true;
  } catch (thrown) {
    const syscall = textField(thrown, "syscall");
    if (syscall === "close") throw withDetails(thrown, { written: data.length });
    if (syscall !== "write") return false;
    const status = yield* ignoreFailure(hostDriver.lstat(path));
    if (status && typeOf(status) === "fifo" && hasCode(thrown, "EAGAIN")) return false;
    // The file was emptied first, so its size is what got through.
    throw withDetails(thrown, { written: Math.min(status?.size ?? 0, data.length) });
  }
}
