import fs from "node:fs";
import { tmpdir } from "node:os";

/** A place for scratch folders that is on another device than the usual one, if there is one. */
export const otherDevice =
  fs.existsSync("/dev/shm") && fs.statSync("/dev/shm").dev !== fs.statSync(tmpdir()).dev
    ? "/dev/shm"
    : undefined;
