/** The operation that copies one file. */
import { type BookmarkPair, moveBeside, withBookmarkPair } from "../../driver/bookmark.js";
import type { FileCall } from "../../driver/file-call.js";
import type { Path } from "../../driver/path-argument.js";
import { refuseLongPath } from "../../driver/path-length.js";
import { parentOf } from "../../paths/syntax.js";
import { statDirectory } from "../../driver/quick/small-copy.js";
import { typeOf } from "../../driver/status.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import { makeParents, type ParentOptions } from "../../files/directories.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { fileToReplace, syncPath } from "../../files/atomic/staging.js";
import { inCallOrder, type Seen } from "../../files/order/write-order.js";
import { flag } from "../../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../../operation/forms.js";
import { byRunner, runWaiting, type Steps } from "../../operation/steps.js";
import { notCopyableFault } from "./by-reading.js";
import { type CreateCopy, EntryCopier, type Fidelity } from "./entry.js";
import { type CopyingOptions, fidelityOf, type Overwriting } from "./options.js";
import { refuseSameFile } from "../identity.js";

/** Options of `copyFile`. */
export interface CopyFileOptions<S extends Signal = Signal>
  extends CopyingOptions<S>, ParentOptions {}

/** The operation that copies one file. It uses the kernel's copy or clone, and keeps the mode. */
export interface CopyFileOperation<F extends Form> {
  /** Where `overwrite` is `any` it may be false, so `AlreadyExists` stays in the row. */
  copyFile<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: CopyFileOptions<S> & { readonly overwrite: true & { readonly "~onlyAny": true } },
  ): Gives<F, void, FsError<Row<"copyFile"> | "AlreadyExists" | IfSignal<S>>>;
  /**
   * Copies a regular file, replacing any that is at `to`, or that a link there leads to. The copy is
   * made under another name first, so a failure leaves the old file whole.
   */
  copyFile<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: CopyFileOptions<S> & Overwriting,
  ): Gives<F, void, FsError<Row<"copyFile"> | IfSignal<S>>>;
  /**
   * Copies a regular file, or the one that a link leads to. A failure leaves nothing at `to`. Copying
   * a file onto itself is `InvalidArgument`, and a FIFO or a device is `Unsupported`.
   */
  copyFile<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options?: CopyFileOptions<S>,
  ): Gives<F, void, FsError<Row<"copyFile"> | "AlreadyExists" | IfSignal<S>>>;
}

/** The checked options of one copy, and what its lookup saw at the destination. */
interface CopySettings {
  readonly fidelity: Fidelity;
  readonly createParents: boolean;
  readonly seen: Seen;
}

function* copyInTurn(
  call: FileCall,
  bookmarks: BookmarkPair,
  from: string,
  to: string,
  { fidelity, createParents, seen }: CopySettings,
): Steps<void> {
  const { overwrite } = call;
  const driver = bookmarks.source;
  const files = new EntryCopier(driver, driver, fidelity, call.signal);
  yield* moveBeside(bookmarks, from, to);
  const status = yield* onSource(driver.stat(from));
  if (typeOf(status) !== "file") throw notCopyableFault(status);
  // If the source has come to the destination since the lookup, only a copy that overwrites could harm it.
  if (overwrite || seen !== "nothing")
    yield* refuseSameFile({ driver, path: from, status }, driver, to);
  const { path, old } = overwrite
    ? yield* onDestination(fileToReplace(driver, to))
    : { path: to, old: undefined };
  if (createParents && old === undefined)
    yield* onDestination(makeParents(driver, path, call.signal));
  yield* bookmarks.inTarget.moveTo(parentOf(path));
  const parent = yield* onDestination(driver.stat(parentOf(path)));
  const create: CreateCopy = (at, replaces) => files.createFile(from, at, status, parent, replaces);
  yield* overwrite ? files.replace(path, status, create) : create(path, false);
  call.replaced = true;
  if (fidelity.durable ?? overwrite) yield* onDestination(syncPath(driver, parentOf(path)));
}

/** Copies a small file of the host to a path at which nothing is. If it gives false, it has had no effect. */
async function tryQuickCopy(
  call: FileCall,
  from: string,
  to: string,
  fidelity: Fidelity,
): Promise<boolean> {
  const files = new EntryCopier(call.driver, call.driver, fidelity, call.signal);
  if (!files.allowsQuickCopy) return false;
  const parent = await statDirectory(parentOf(to));
  return parent !== undefined && !call.signal?.aborted && files.tryQuickCopy(from, to, parent);
}

export function copyFile(
  call: FileCall,
  from: string,
  to: string,
  options?: CopyFileOptions,
): Steps<void> {
  const fidelity = fidelityOf(options);
  const createParents = flag("createParents", options?.createParents);
  refuseLongPath(call.driver, to, { side: "dest" });
  return inCallOrder(call, to, (seen) => {
    const settings = { fidelity, createParents, seen };
    const usualWay = (): Steps<void> =>
      withBookmarkPair(call.driver, call.driver, (bookmarks) =>
        copyInTurn(call, bookmarks, from, to, settings),
      );
    if (seen !== "nothing" || call.overwrite) return usualWay();
    return byRunner(usualWay, async () => {
      if (!(await tryQuickCopy(call, from, to, fidelity))) await runWaiting(usualWay());
    });
  });
}
