/** Copies entries for a move, and can tell afterwards whether a file has changed since it was copied. */
import type { Driver } from "../../driver/driver.js";
import { type Status, typeOf } from "../../driver/status.js";
import type { Signal } from "../../errors/rows.js";
import { refusalCodes, tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { EntryCopier } from "../copy/entry.js";

/** The inode is left out, since some volumes give a file a new number from time to time. */
function stampOf(status: Status): string {
  return [status.size, status.mtimeMs].join();
}

/** It keeps owners and times where the volume allows, and syncs every copy. */
export class MoveCopier extends EntryCopier {
  /** Each file as it was before it was copied. A volume may refuse, ignore or round the copy's own time. */
  private readonly stamps = new Set<string>();

  constructor(driver: Driver, signal: Signal) {
    super(driver, driver, { times: true, owner: true, durable: true }, signal);
  }

  override keepTimes(to: string, status: Status): Steps<void> {
    if (typeOf(status) === "file") this.stamps.add(stampOf(status));
    return tolerate(super.keepTimes(to, status), ...refusalCodes);
  }

  /** Whether a source file, as it is now, is what its copy was made from. */
  isUnchanged(source: Status, copy: Status): boolean {
    return source.size === copy.size && this.stamps.has(stampOf(source));
  }
}
