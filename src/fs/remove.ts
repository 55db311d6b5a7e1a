import { type DirEntry, type Driver, type FileType, typeOf } from "../driver/driver.js";
import { hasCode, tolerate } from "../driver/errno.js";
import { prefixOf, splitPath, trimSlashes } from "../driver/paths.js";
import { withDetails } from "../errors/amend.js";
import { isA } from "../errors/classify.js";
import { CallerThrow, callersCode, fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import { optionalCallback } from "../flow/arguments.js";
import { Crew } from "../flow/crew.js";
import { checkSignal } from "../flow/signal.js";
import type { SignalOptions } from "../io/contracts.js";
import type { Async, Face } from "./face.js";
import { listDirectory, lstatIfThere } from "./inspect.js";
import { onPath, type Path } from "./path.js";
import type { Progress } from "./progress.js";

/** Options of `removeAll`. */
export interface RemoveAllOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** Called after each entry has been removed. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** The operations that remove. Neither follows a symbolic link: the link itself goes. */
export interface RemoveOperations<F extends Face> {
  /** Removes a file, a link or an empty directory. */
  remove(this: void, path: Path): Async<F, void, FsError<Row<"remove">>>;
  /**
   * Removes a path and all below it. `Ok` means that it is gone, or never was there. Otherwise it
   * removes all that it can, and gives the first error, whose `path` is the entry that stayed. A
   * path that ends in `.` or `..`, and the root directory, are `InvalidArgument`.
   */
  removeAll<S extends Signal = undefined>(
    this: void,
    path: Path,
    options?: RemoveAllOptions<S>,
  ): Async<F, void, FsError<Row<"removeAll"> | IfSignal<S>>>;
}

/** How the library's own clean-ups differ from a caller's `removeAll`. */
export interface Removal extends RemoveAllOptions {
  /** Make read-only directories writable first. It is for trees that the library made or has copied. */
  readonly unlock?: boolean;
  /** A copy of the tree. Whatever the copy lacks, or has an older form of, is left alone. */
  readonly copy?: string;
}

/** How often a directory is listed, if entries keep appearing in it. */
const mostPasses = 3;

function removeDirectory(driver: Driver, path: string): Promise<void> {
  return driver.rmdir(path).catch((thrown: unknown) => {
    throw hasCode(thrown, "EEXIST") ? fault("ENOTEMPTY") : thrown; // POSIX allows either.
  });
}

async function removeOne(driver: Driver, path: string): Promise<void> {
  try {
    await driver.unlink(path);
  } catch (thrown) {
    // Linux refuses to unlink a directory with EISDIR, and other systems with EPERM.
    if (!hasCode(thrown, "EISDIR", "EPERM")) throw thrown;
    await removeDirectory(driver, path).catch((second: unknown) => {
      throw hasCode(second, "ENOTDIR") ? thrown : second;
    });
  }
}

/** Throws unless a file still has the size and the time that its copy was given. */
async function requireUnchanged(driver: Driver, path: string, copy: string): Promise<void> {
  const [now, copied] = [await driver.lstat(path), await lstatIfThere(driver, copy)];
  // It may have been taken from there already. Some file systems keep only every other second.
  if (copied === undefined) return;
  const tolerance = copied.mtimeMs % 10 === 0 ? 2000 : 1;
  if (now.size === copied.size && Math.abs(now.mtimeMs - copied.mtimeMs) <= tolerance) return;
  throw fault("EBUSY", "it changed while it was being copied, so it was not removed");
}

class TreeRemover {
  private readonly crew = new Crew(32);
  private entries = 0;
  readonly failures: unknown[] = [];

  constructor(
    private readonly driver: Driver,
    private readonly options: Removal,
  ) {}

  /** Says whether the entry is gone. Only a signal or a throw from the caller stops the work. */
  async remove(path: string, type: FileType, copy: string | undefined): Promise<boolean> {
    const { signal, onProgress } = this.options;
    checkSignal(signal);
    try {
      if (type === "directory") {
        if (!(await this.directory(path, copy))) return false;
      } else {
        if (copy !== undefined && type === "file") await requireUnchanged(this.driver, path, copy);
        await removeOne(this.driver, path);
      }
    } catch (thrown) {
      if (isA(thrown, CallerThrow)) throw thrown;
      checkSignal(signal);
      if (hasCode(thrown, "ENOENT")) return true;
      if (this.failures.length === 0) this.failures.push(withDetails(thrown, { path }));
      return false;
    }
    if (onProgress) callersCode(() => onProgress({ path, type, entries: ++this.entries }));
    return true;
  }

  private async directory(path: string, copy: string | undefined): Promise<boolean> {
    const { driver } = this;
    if (this.options.unlock) {
      const { mode } = await driver.lstat(path);
      if ((mode & 0o700) !== 0o700) await driver.chmod(path, (mode & 0o7777) | 0o700);
    }
    for (let pass = 1; ; pass++) {
      let entries: DirEntry[];
      try {
        entries = await this.list(path, copy);
      } catch (thrown) {
        // It may be empty, or no directory any more; if it will not go, the listing is what failed.
        await removeOne(driver, path).catch(() => Promise.reject(thrown));
        return true;
      }
      const prefix = prefixOf(path);
      const left = { any: false };
      await this.crew.each(entries, async ({ name, type }) => {
        if (!(await this.remove(prefix + name, type, copy && prefixOf(copy) + name)))
          left.any = true;
      });
      if (left.any) return false;
      checkSignal(this.options.signal);
      try {
        await removeDirectory(driver, path);
        return true;
      } catch (thrown) {
        if (pass === mostPasses || !hasCode(thrown, "ENOTEMPTY")) throw thrown;
      }
    }
  }

  private async list(path: string, copy: string | undefined): Promise<DirEntry[]> {
    const entries = await listDirectory(this.driver, path, this.options.signal);
    if (copy === undefined) return entries;
    const copied = (await listDirectory(this.driver, copy).catch(tolerate("ENOENT"))) ?? [];
    const names = new Set(copied.map(({ name }) => name));
    return entries.filter(({ name }) => names.has(name));
  }
}

/** Throws for a path that reaches a directory without naming it, which is too easily a mistake. */
export async function requireOwnName(driver: Driver, path: string): Promise<void> {
  if (path === "" || !["", ".", ".."].includes(splitPath(path).name)) return;
  const failure = await driver.lstat(path).then(
    () => undefined,
    (thrown: unknown) => thrown,
  );
  if (hasCode(failure, "ERR_OUTSIDE_ROOT", "EBADF")) throw failure;
  throw fault("EINVAL", "will not act on the root directory, or on a path that ends in . or ..");
}

/** Removes a path and all below it. */
export async function removeTree(
  driver: Driver,
  given: string,
  options: Removal = {},
): Promise<void> {
  if (given === "") return;
  const path = trimSlashes(given);
  await requireOwnName(driver, path);
  const status = await lstatIfThere(driver, path);
  if (status === undefined) return;
  const remover = new TreeRemover(driver, options);
  if (!(await remover.remove(path, typeOf(status), options.copy))) throw remover.failures[0];
}

/** The operations that remove, over a driver. */
export function removeOperations(driver: Driver): RemoveOperations<"neverthrow"> {
  return {
    remove: (given) => onPath("remove", given, undefined, (path) => removeOne(driver, path)),
    removeAll: (given, options) =>
      onPath("removeAll", given, options, (path, { signal }) =>
        removeTree(driver, path, {
          signal,
          onProgress: optionalCallback("onProgress", options?.onProgress),
        }),
      ),
  };
}
