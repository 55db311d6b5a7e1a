/**
 * The quick way to copy a small regular file of the host, with no promise between its two calls.
 * Without it, copying a tree of 10,000 small files takes about a quarter longer on Node 26.
 */
import { SharedAnswers } from "../../async/shared-answers.js";
import { runWaiting } from "../../operation/steps.js";
import { descriptorLimitOf } from "../descriptor-limit.js";
import { hostDriver } from "../host-driver.js";
import { toSystemPath } from "../../paths/names.js";
import type { Status } from "../status.js";
import { callFsThen, hostFs } from "../node/system-call.js";

/**
 * Has the kernel copy a file to a path at which nothing is, if `isPlain` accepts its status. Otherwise,
 * and after any failure, it has left nothing and gives false, so that the usual way can take over.
 */
export function copySmall(
  from: string,
  to: string,
  isPlain: (status: Status) => boolean,
): Promise<boolean> {
  const limit = descriptorLimitOf(hostDriver);
  const source = toSystemPath(from);
  const flags = hostFs.constants.COPYFILE_EXCL | hostFs.constants.COPYFILE_FICLONE;
  return new Promise((resolve) => {
    callFsThen<Status>(hostFs, "lstat", [source], (error, status) => {
      if (error || !isPlain(status) || !limit.tryAcquire(true)) return resolve(false);
      callFsThen(hostFs, "copyFile", [source, toSystemPath(to), flags], (failure) => {
        limit.release();
        resolve(!failure);
      });
    });
  });
}

const directoryStats = /* @__PURE__ */ new SharedAnswers<Status | undefined>();

/** The status of a directory that copies go in, or none after a failure. Those who ask together share one call. */
export function statDirectory(path: string): Promise<Status | undefined> {
  return directoryStats.get(path, () => runWaiting(hostDriver.stat(path)).catch(() => undefined));
}
