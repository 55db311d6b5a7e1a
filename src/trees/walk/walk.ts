/** The operation that walks a tree. */
import type { FileCall } from "../../driver/file-call.js";
import type { Path } from "../../driver/path-argument.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import type { BlockingProducer } from "../../flow/cursor.js";
import type { GivesMany } from "../../flow/result-stream.js";
import type { SignalOptions } from "../../io/contracts.js";
import { flag, limit, optionalCallback } from "../../operation/arguments.js";
import type { Form, SignalIn } from "../../operation/forms.js";
import { stepsGiving, type Steps } from "../../operation/steps.js";
import { TreeLister } from "./lister.js";
import { type WalkEntry, Walker } from "./walker.js";

/** Options of `walk`. */
export interface WalkOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /**
   * An entry for which this is true is left out, with all below it. It is asked as directories are
   * read, ahead of the loop, so it should go by the entry alone.
   */
  readonly skip?: ((entry: WalkEntry) => boolean) | undefined;
  /** The greatest `depth` to give. */
  readonly maxDepth?: number | undefined;
  /**
   * Give each link the type of what it leads to, and walk into it. A link that dangles, or leads
   * back to a directory that is being walked, stays a `"symlink"` and is not entered.
   */
  readonly followLinks?: boolean | undefined;
}

/** The operation that walks a tree. */
export interface WalkOperation<F extends Form> {
  /**
   * Gives the entries below a directory, depth first, each directory before what it holds, and sorted
   * by the bytes of their names. A directory that cannot be read is its entry and then one `Err`, and
   * a loop may go on. Memory grows with the widest directories, not with the tree.
   */
  walk<S extends SignalIn<F> = undefined>(
    this: void,
    path: Path,
    options?: WalkOptions<S>,
  ): GivesMany<F, WalkEntry, FsError<Row<"walk"> | IfSignal<S>>>;
}

export function walk(
  { driver, signal }: FileCall,
  path: string,
  options?: WalkOptions,
): Steps<BlockingProducer<WalkEntry>> {
  const skip = optionalCallback("skip", options?.skip);
  const maxDepth = limit("maxDepth", options?.maxDepth, Infinity);
  const followLinks = flag("followLinks", options?.followLinks);
  const lister = new TreeLister(driver, { skip, maxDepth, followLinks, signal });
  return stepsGiving(new Walker(lister, [{ path, after: 0, depth: 0, lineage: [] }], signal));
}
