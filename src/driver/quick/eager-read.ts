/**
 * The quick way to read a file of the host in a blocking call. It reads twice before it looks at the
 * file. A small one has ended by then, which saves the `fstat`.
 */
import { withErrnoName } from "../../operation/errno-name.js";
import { failAfter } from "../../operation/recovery.js";
import { runBlocking, Step, type Steps } from "../../operation/steps.js";
import { hostDriver } from "../host-driver.js";
import { toSystemPath } from "../../paths/names.js";
import { hostFs } from "../node/system-call.js";

/** Makes a value of the first `length` bytes of a buffer, which may be used again afterwards. */
export type Finish<T> = (bytes: Buffer, length: number) => T;

const size = 65_536;
const { O_NOCTTY } = hostFs.constants;

/** Only one blocking call runs at a time, so all share this. It has a byte to spare, so no file fills it. */
let scratch: Buffer | undefined;

/** One step, with its calls spelled out, since a step for each would add a tenth to its time. */
export class EagerRead<T> extends Step<T> {
  constructor(
    private readonly path: string,
    private readonly maxBytes: number,
    private readonly finish: Finish<T>,
    /** Gives all of a file that has turned out to go on after `head`. */
    private readonly readRest: (fd: number, head: Buffer, maxBytes: number) => Steps<Buffer>,
  ) {
    super();
  }

  block(): T {
    let bytes = (scratch ??= Buffer.alloc(size + 1));
    let length: number;
    let open: number | undefined;
    try {
      const fd = (open = hostFs.openSync(toSystemPath(this.path), O_NOCTTY));
      length = hostFs.readSync(fd, bytes, 0, size, null);
      if (length > 0 && hostFs.readSync(fd, bytes, length, 1, null) > 0) {
        bytes = runBlocking(this.readRest(fd, bytes.subarray(0, length + 1), this.maxBytes));
        length = bytes.length;
      }
      open = undefined;
      hostFs.closeSync(fd);
    } catch (thrown) {
      if (open === undefined) throw withErrnoName(thrown);
      return runBlocking(failAfter(withErrnoName(thrown), hostDriver.close(open)));
    }
    return this.finish(bytes, length);
  }

  wait(): Promise<T> {
    return new Promise((resolve) => resolve(this.block()));
  }
}
