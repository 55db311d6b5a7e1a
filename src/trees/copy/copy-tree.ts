/** The operation that copies a tree. */
import { type BookmarkPair, moveBeside, withBookmarkPair } from "../../driver/bookmark.js";
import type { FileCall } from "../../driver/file-call.js";
import type { Path } from "../../driver/path-argument.js";
import { refuseLongPath } from "../../driver/path-length.js";
import { parentOf, splitPath } from "../../paths/syntax.js";
import { permissionModelCodes } from "../../driver/node/permission-model.js";
import { requireDriver } from "../../driver/registry.js";
import { typeOf } from "../../driver/status.js";
import { field } from "../../errors/classify.js";
import { fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import { makeParents } from "../../files/directories.js";
import { onDestination, onSource } from "../../files/sides/blame.js";
import { syncPath } from "../../files/atomic/staging.js";
import { flag, optionalCallback } from "../../operation/arguments.js";
import type { Form, Gives, SignalIn } from "../../operation/forms.js";
import { tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { EntryCopier } from "./entry.js";
import { type CopyingOptions, fidelityOf, type Overwriting } from "./options.js";
import { type CopyProgress, TreeCopier } from "./tree-copier.js";
import { intoItselfFault, isWithin, refuseSameFile } from "../identity.js";
import type { WalkEntry } from "../walk/walker.js";

/** Options of `copyTree`. */
export interface CopyTreeOptions<S extends Signal = Signal> extends CopyingOptions<S> {
  // `into` is added in system/file-system.ts, where its type is.
  /**
   * An entry below the source for which this is false is left out, with all below it. It is not
   * asked about the source itself. In a synchronous call it may not give a promise.
   */
  readonly filter?: ((entry: WalkEntry) => boolean | PromiseLike<boolean>) | undefined;
  /**
   * Leave alone each file or link that is at the destination already, and copy the rest. A directory
   * in the way of a file, or the reverse, is still `AlreadyExists`. It cannot go with `overwrite`.
   */
  readonly skipExisting?: boolean | undefined;
  /**
   * Copy what each link leads to, and not the link. One that dangles, or leads back to a directory
   * that is being copied, is an error. `filter` sees only those as `"symlink"`, so it can leave them out.
   */
  readonly followLinks?: boolean | undefined;
  /** Called after each entry has been copied; for a directory, after all that it holds. */
  readonly onProgress?: ((progress: CopyProgress) => void) | undefined;
}

/** The operation that copies a tree. It uses the kernel's copy or clone, and keeps modes. */
export interface CopyTreeOperation<F extends Form> {
  /** Where `overwrite` is `any` it may be false, so `AlreadyExists` stays in the row. */
  copyTree<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: CopyTreeOptions<S> & { readonly overwrite: true & { readonly "~onlyAny": true } },
  ): Gives<F, void, FsError<Row<"copyTree"> | "AlreadyExists" | IfSignal<S>>>;
  /**
   * Copies a tree over what is at `to`, so it can be repeated. Each old file is replaced whole or not
   * at all, and files that the source lacks stay.
   */
  copyTree<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: CopyTreeOptions<S> & Overwriting,
  ): Gives<F, void, FsError<Row<"copyTree"> | IfSignal<S>>>;
  /**
   * Copies what `from` leads to, and all below it, so that `to` becomes its copy. It makes missing
   * parents, and merges into directories that exist, which keep their modes. Links below the top are
   * copied as written, unless `followLinks` is set. It stops at the first error, which names the entry;
   * what was copied stays.
   */
  copyTree<S extends SignalIn<F> = undefined>(
    this: void,
    from: Path,
    to: Path,
    options?: CopyTreeOptions<S>,
  ): Gives<F, void, FsError<Row<"copyTree"> | "AlreadyExists" | IfSignal<S>>>;
}

function* checkAndCopy(
  bookmarks: BookmarkPair,
  files: EntryCopier,
  copier: TreeCopier,
  from: string,
  to: string,
): Steps<void> {
  const { source: driver, target, signal } = files;
  yield* moveBeside(bookmarks, from, to);
  const status = yield* onSource(driver.stat(from));
  const type = typeOf(status);
  if (to === "") throw fault("ENOENT", undefined, { side: "dest" });
  const source = { driver, path: from, status };
  yield* refuseSameFile(source, target, to);
  if (type === "directory" && (yield* onDestination(isWithin(target, to, source))))
    throw intoItselfFault();
  // Under the permission model, `to` may be the top of what is allowed.
  yield* onDestination(tolerate(makeParents(target, to, signal), ...permissionModelCodes(target)));

  const top = { name: splitPath(from).name, type, path: from, depth: 0 };
  const parent = yield* onDestination(
    tolerate(target.stat(parentOf(to)), ...permissionModelCodes(target)),
  );
  const destination = { path: to, parent };
  yield* copier.copy(top, destination, status);
  if (files.fidelity.durable) yield* onDestination(syncPath(target, parentOf(to)));
}

export function copyTree(
  { driver, signal, overwrite }: FileCall,
  from: string,
  to: string,
  options?: CopyTreeOptions,
): Steps<void> {
  const into = field(options, "into");
  const target = into === undefined ? driver : requireDriver("into", into);
  const fidelity = fidelityOf(options);
  const filter = optionalCallback("filter", options?.filter);
  const onProgress = optionalCallback("onProgress", options?.onProgress);
  const skipExisting = flag("skipExisting", options?.skipExisting);
  const followLinks = flag("followLinks", options?.followLinks);
  if (overwrite && skipExisting) throw fault("EINVAL", "give overwrite or skipExisting, not both");
  refuseLongPath(target, to, { side: "dest" });

  const settings = { overwrite, skipExisting, followLinks, filter, onProgress, withoutLocks: true };
  return withBookmarkPair(driver, target, (bookmarks) => {
    const files = new EntryCopier(bookmarks.source, bookmarks.target, fidelity, signal);
    return checkAndCopy(bookmarks, files, new TreeCopier(files, bookmarks, settings), from, to);
  });
}
