import { type Driver, type Status, typeOf } from "../driver/driver.js";
import { splitPath } from "../driver/paths.js";
import { withBlame } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { flag, optionalCallback } from "../flow/arguments.js";
import type { Call } from "../flow/call.js";
import type { SignalOptions } from "../io/contracts.js";
import { requireDriver } from "./drivers.js";
import type { Async, Face } from "./face.js";
import { FileCopier, notCopyable } from "./file-copier.js";
import type { FileSystem } from "./file-system.js";
import { isSame, isWithin, ontoItself } from "./identity.js";
import { blameSide } from "./links.js";
import { onPaths, type Path } from "./path.js";
import type { CopyProgress } from "./progress.js";
import { makeParents, onlyReplaceFiles, type ParentOptions, realTarget } from "./staging.js";
import { intoItself, TreeCopier } from "./tree-copier.js";
import type { WalkEntry } from "./walk.js";

/** The options of an operation that refuses to replace anything unless it is told to. */
export interface OverwriteOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** Replace what is at the destination. `true` takes `AlreadyExists` out of the row. */
  readonly overwrite?: boolean | undefined;
}

/** Options that are sure to overwrite. */
export interface Overwriting {
  readonly overwrite: true;
}

/** The options that `copyFile` and `copyTree` share. */
export interface CopyOptions<S extends Signal = Signal> extends OverwriteOptions<S> {
  /** Give each copy the times of last access and last change that its source has. */
  readonly preserveTimes?: boolean | undefined;
}

/** Options of `copyFile`. */
export interface CopyFileOptions<S extends Signal = Signal> extends CopyOptions<S>, ParentOptions {}

/** Options of `copyTree`. */
export interface CopyTreeOptions<S extends Signal = Signal> extends CopyOptions<S> {
  /** An entry of the source for which this is false is left out, with all below it. */
  readonly filter?: ((entry: WalkEntry) => boolean | PromiseLike<boolean>) | undefined;
  /** Called after each entry has been copied; for a directory, after all that it holds. */
  readonly onProgress?: ((progress: CopyProgress) => void) | undefined;
  /** The file system that `to` is in, if it is not this one. */
  readonly into?: FileSystem<Face> | undefined;
}

/** The operations that copy. They use the kernel's copy or clone, and keep modes. */
export interface CopyOperations<F extends Face> {
  /**
   * Copies a regular file, replacing any that is at `to`, or that a link there leads to. The copy is
   * made under another name first, so a failure leaves the old file whole.
   */
  copyFile<S extends Signal = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: CopyFileOptions<S> & Overwriting,
  ): Async<F, void, FsError<Row<"copyFile"> | IfSignal<S>>>;
  /**
   * Copies a regular file, or the one that a link leads to. A failure leaves nothing at `to`. Copying
   * a file onto itself is `InvalidArgument`, and a FIFO or a device is `Unsupported`.
   */
  copyFile<S extends Signal = undefined>(
    this: void,
    from: Path,
    to: Path,
    options?: CopyFileOptions<S>,
  ): Async<F, void, FsError<Row<"copyFile"> | "AlreadyExists" | IfSignal<S>>>;

  /**
   * Copies a tree over what is at `to`, so it can be repeated. Each old file is replaced whole or not
   * at all, and files that the source lacks stay.
   */
  copyTree<S extends Signal = undefined>(
    this: void,
    from: Path,
    to: Path,
    options: CopyTreeOptions<S> & Overwriting,
  ): Async<F, void, FsError<Row<"copyTree"> | IfSignal<S>>>;
  /**
   * Copies what `from` leads to, and all below it, so that `to` becomes its copy. It makes missing
   * parents, and merges into directories that exist, which keep their modes. Links below the top are
   * copied as written. It stops at the first error, which names the entry; what was copied stays.
   */
  copyTree<S extends Signal = undefined>(
    this: void,
    from: Path,
    to: Path,
    options?: CopyTreeOptions<S>,
  ): Async<F, void, FsError<Row<"copyTree"> | "AlreadyExists" | IfSignal<S>>>;
}

/** The status of what a source leads to. */
function sourceStatus(driver: Driver, from: string): Promise<Status> {
  return driver.stat(from).catch((thrown: unknown) => Promise.reject(withBlame(thrown, "source")));
}

async function refuseSame(files: FileCopier, status: Status, to: string): Promise<void> {
  const old = await files.target.stat(to).catch(() => undefined);
  if (old && isSame({ driver: files.target, status: old }, { driver: files.source, status }))
    throw ontoItself();
}

async function copyFile(
  driver: Driver,
  from: string,
  to: string,
  options: CopyFileOptions | undefined,
  call: Call,
): Promise<void> {
  const times = flag("preserveTimes", options?.preserveTimes);
  const createParents = flag("createParents", options?.createParents);
  const files = new FileCopier(driver, driver, { times, moving: false }, call.signal);
  const status = await sourceStatus(driver, from);
  if (typeOf(status) !== "file") throw notCopyable(status);
  await refuseSame(files, status, to);
  try {
    const { path, old } = call.overwrite
      ? await realTarget(driver, to)
      : { path: to, old: undefined };
    onlyReplaceFiles(old);
    if (createParents && old === undefined) await makeParents(driver, path);
    const create = (at: string): Promise<void> => files.createFile(from, at, status);
    await (call.overwrite ? files.replace(path, create) : create(path));
  } catch (thrown) {
    throw await blameSide(driver, from, thrown);
  }
}

async function copyTree(
  driver: Driver,
  from: string,
  to: string,
  options: CopyTreeOptions | undefined,
  call: Call,
): Promise<void> {
  const target = options?.into === undefined ? driver : requireDriver("into", options.into);
  const times = flag("preserveTimes", options?.preserveTimes);
  const filter = optionalCallback("filter", options?.filter);
  const onProgress = optionalCallback("onProgress", options?.onProgress);
  const files = new FileCopier(driver, target, { times, moving: false }, call.signal);
  const status = await sourceStatus(driver, from);
  const type = typeOf(status);
  if (to === "") throw withBlame(fault("ENOENT"), "destination");
  await refuseSame(files, status, to);
  if (type === "directory" && (await isWithin(target, to, { driver, status }))) throw intoItself();
  await makeParents(target, to);
  const top = { name: splitPath(from).name, type, path: from, depth: 0 };
  await new TreeCopier(files, { overwrite: call.overwrite, filter, onProgress }).copy(
    top,
    to,
    status,
  );
}

/** The operations that copy, over a driver. */
export function copyOperations(driver: Driver): CopyOperations<"neverthrow"> {
  return {
    copyFile: (from: Path, to: Path, options?: CopyFileOptions) =>
      onPaths("copyFile", from, to, options, (a, b, call) => copyFile(driver, a, b, options, call)),
    copyTree: (from: Path, to: Path, options?: CopyTreeOptions) =>
      onPaths("copyTree", from, to, options, (a, b, call) => copyTree(driver, a, b, options, call)),
  };
}
