/** Keeps track of where an open file is read and written. */
import { descriptorState } from "../driver/linux/proc.js";
import { isTerminal } from "../driver/node/pipes.js";
import { hasInode, idOf, type Status } from "../driver/status.js";
import { canTruncateAppender } from "../driver/windows/abilities.js";
import { fault } from "../errors/fault.js";
import type { Descriptor } from "../files/descriptor/descriptor.js";
import { withFile } from "../files/descriptor/with-file.js";
import type { Whence } from "../io/contracts.js";
import { positionAt } from "../io/position.js";
import { integer } from "../operation/arguments.js";
import { hasCode, tolerate } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";

/** What tells an open file from one that has taken its path. Without an inode, its size and times must do. */
function stampOf(status: Status): string {
  const { size, mtimeMs, birthtimeMs } = status;
  return hasInode(status) ? idOf(status) : [size, mtimeMs, birthtimeMs].join();
}

/** Truncates through a second descriptor, provided that the path still leads to the same file. */
function* truncateByPath(file: Descriptor, path: string, size: number): Steps<void> {
  const id = stampOf(yield* file.stat());
  const opening = { driver: file.driver, path, flags: { write: true } };
  const truncating = withFile(opening, (again) => truncateIfSame(again, id, size));
  if (!(yield* tolerate(truncating, "ENOENT")))
    throw fault("EPERM", "Windows cannot truncate a file that was opened to append and has moved");
}

function* truncateIfSame(file: Descriptor, id: string, size: number): Steps<boolean> {
  if (stampOf(yield* file.stat()) !== id) return false;
  yield* file.driver.ftruncate(file.fd, size);
  return true;
}

/**
 * The position of an open file. Node has no `lseek`, so reads and writes use the kernel's position,
 * which a child process shares, until the first real `seek`; after that they state their own.
 */
export class FilePosition {
  /** It is `undefined` in an adopted descriptor, where it is not known, and `"end"` after an append. */
  private value: number | "end" | undefined;
  /** Whether a `seek` has parted it from the kernel's position. */
  private detached = false;
  /** A path by which to open the file again, if its own descriptor cannot truncate it. */
  private readonly reopenPath: string | undefined;

  /** `appendPath` is the path that the file was opened by, if it was opened to append. */
  constructor(
    private readonly file: Descriptor,
    appendPath: string | undefined,
  ) {
    this.value = file.source.adopted ? undefined : 0;
    if (appendPath !== undefined && !canTruncateAppender(file.driver))
      this.reopenPath = file.driver.lastingPath(appendPath);
  }

  /** The position to give a read or write; `null` for the kernel's. */
  get explicit(): number | null {
    return this.detached && typeof this.value === "number" ? this.value : null;
  }

  advance(count: number): void {
    if (typeof this.value === "number") this.value += count;
  }

  /** An append has put the kernel's position at the end, wherever that is. */
  appended(): void {
    this.value = "end";
    this.detached = false;
  }

  /** Changes the size. Where the last append ended must be fixed before the end is moved. */
  *truncate(size: number): Steps<void> {
    const { file, reopenPath } = this;
    yield* this.resolveEnd();
    try {
      yield* file.driver.ftruncate(file.fd, integer("size", size));
    } catch (thrown) {
      if (reopenPath === undefined || !hasCode(thrown, "EPERM")) throw thrown;
      yield* truncateByPath(file, reopenPath, size);
    }
  }

  *seek(offset: number, whence: Whence): Steps<number> {
    const { type, isStream, driver, number } = this.file;
    // /dev/null and /dev/zero can seek.
    if (type === "charDevice" ? isTerminal(driver, number) : isStream) throw fault("ESPIPE");
    let base = 0;
    if (whence === "end") base = (yield* this.file.stat()).size;
    if (whence === "current") {
      base = yield* this.current();
      if (offset === 0) return base;
    }
    this.value = positionAt(base, offset);
    this.detached = true;
    return this.value;
  }

  /** Turns `"end"` into a number. */
  private *resolveEnd(): Steps<void> {
    if (this.value !== "end") return;
    this.value = (yield* this.kernelPosition()) ?? (yield* this.file.stat()).size;
  }

  private *current(): Steps<number> {
    yield* this.resolveEnd();
    const known = this.value ?? (yield* this.kernelPosition());
    if (typeof known === "number") return known;
    throw fault("ENOTSUP", "the position of an adopted descriptor cannot be read on this system");
  }

  private *kernelPosition(): Steps<number | undefined> {
    return (yield* descriptorState(this.file.driver, this.file.fd))?.position;
  }
}
