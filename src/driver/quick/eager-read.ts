/**
 * The quick way to read a file of the host in a blocking call. It reads twice before it looks at the
 * file. A small one has ended by then, which saves the `fstat`.
 */
import { withErrnoName } from "../../operation/errno-name.js";
import { failAfter } from "../../operation/recovery.js";
import { runBlocking, type Steps } from "../../operation/steps.js";
import { toSystemPath } from "../../paths/names.js";
import { hostDriver } from "../host-driver.js";
import { hostFs } from "../node/system-call.js";

const firstRead = 65_536;

/** Only one blocking call runs at a time, so all share this. Its last byte is for the second read. */
const scratch = /* @__PURE__ */ Buffer.allocUnsafeSlow(firstRead + 1);

/**
 * Reads a file whole. The bytes may lie in a shared buffer, so copy or decode them at once. `readRest`
 * gives all of a file that has turned out to go on after `head`.
 */
export function readEagerly(
  path: string,
  readRest: (fd: number, head: Buffer) => Steps<Buffer>,
): Buffer {
  let unclosed: number | undefined;
  try {
    const fd = hostFs.openSync(toSystemPath(path), hostFs.constants.O_NOCTTY);
    unclosed = fd;
    const length = hostFs.readSync(fd, scratch, 0, firstRead, null);
    const goesOn = length > 0 && hostFs.readSync(fd, scratch, length, 1, null) > 0;
    const bytes = goesOn
      ? runBlocking(readRest(fd, scratch.subarray(0, length + 1)))
      : scratch.subarray(0, length);
    unclosed = undefined;
    hostFs.closeSync(fd);
    return bytes;
  } catch (thrown) {
    if (unclosed === undefined) throw withErrnoName(thrown);
    return runBlocking(failAfter(withErrnoName(thrown), hostDriver.close(unclosed)));
  }
}
