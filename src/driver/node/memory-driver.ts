/** The driver over something that only imitates node:fs, with the allowances that memfs needs. */
import { field } from "../../errors/classify.js";
import { hasCode, tolerate } from "../../operation/recovery.js";
import { mapSteps, runBlocking, type Steps } from "../../operation/steps.js";
import type { Driver, OpenFlags } from "../driver.js";
import { toSystemPath, nameFromBytes } from "../../paths/names.js";
import { NodeDriver } from "./node-driver.js";
import { typeOf } from "../status.js";
import { callFs, hostFs } from "./system-call.js";
import { nativeDriver } from "../windows/windows-driver.js";

class MemoryDriver extends NodeDriver {
  override readonly native = false;
  /** memfs can wrap one volume many times. */
  override readonly realm: unknown = field(this.fs, "__vol") ?? this.fs;

  override lastingPath(path: string): string {
    return path;
  }

  /** There are no pipes or terminals to guard against. */
  override open(path: string, flags: OpenFlags, mode = 0o666): Steps<number> {
    return callFs(this.fs, "open", toSystemPath(path), this.bitsOf(flags), mode);
  }

  /** memfs would rename what a link leads to. */
  override *rename(from: string, to: string): Steps<void> {
    if (from === to || typeOf(yield* this.lstat(from)) !== "symlink")
      return yield* super.rename(from, to);
    const text = yield* this.readlink(from);
    yield* tolerate(this.unlink(to), "ENOENT");
    yield* this.symlink(text, to);
    yield* this.unlink(from);
  }

  /** After a rename over one of its entries, memfs counts a directory as never empty again. */
  override *rmdir(path: string): Steps<void> {
    try {
      yield* super.rmdir(path);
    } catch (thrown) {
      if (!hasCode(thrown, "ENOTEMPTY") || !field(this.fs, "__vol")) throw thrown;
      // These two block, so that nothing can be added between them.
      const names = runBlocking(callFs<unknown[]>(this.fs, "readdir", toSystemPath(path)));
      if (names.length > 0) throw thrown;
      runBlocking(this.perform("rm", toSystemPath(path), { recursive: true }));
    }
  }

  override realpath(path: string): Steps<string> {
    return mapSteps(
      callFs<Buffer>(this.fs, "realpath", toSystemPath(path), { encoding: "buffer" }),
      nameFromBytes,
    );
  }
}

/** The driver for anything that has node:fs's functions. */
export function driverOver(fs: unknown): Driver {
  // graceful-fs and other wrappers pass the real class on; memfs has one of its own.
  return field(fs, "Stats") === hostFs.Stats ? nativeDriver(fs) : new MemoryDriver(fs);
}
