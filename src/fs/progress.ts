import type { FileType } from "../driver/driver.js";

/** A report that one more entry of a tree has been dealt with. */
export interface Progress {
  /** The entry, below the path that the caller gave; for a copy, in the source. */
  readonly path: string;
  readonly type: FileType;
  /** How many entries are done, this one included. */
  readonly entries: number;
}

/** A report from `copyTree`. */
export interface CopyProgress extends Progress {
  /** The size of all the files that are done. */
  readonly bytes: number;
}
