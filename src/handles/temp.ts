/** The operations that make temporary files and directories. */
import type { Driver } from "../driver/driver.js";
import type { FileCall } from "../driver/file-call.js";
import { checkPath, type Path, tempParent } from "../driver/path-argument.js";
import { hasSeparator, prefixOf } from "../paths/syntax.js";
import { afterCleanup } from "../errors/details.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { type ExitCleanup, makeTemporary } from "../files/temporary/exit-cleanup.js";
import { type MakeEntry, withFreshName } from "../files/temporary/fresh-name.js";
import { removeTree } from "../files/remove-tree.js";
import { Closable, type Releasable, releaseResource } from "../flow/resource.js";
import type { Closer } from "../io/contracts.js";
import { text } from "../operation/arguments.js";
import type { Form, Gives } from "../operation/forms.js";
import { valueFrom } from "../operation/outcome.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import type { File } from "./file-interfaces.js";
import { openHandle } from "./open.js";

/** Where to make a temporary file or directory, and what to call it. */
export interface TempOptions {
  /** The directory to make it in. The default is the system's; in a `Root`, the root itself. */
  readonly dir?: Path | undefined;
  /** Its name, in which the last `*` stands for random digits. Without one, they go at the end. */
  readonly pattern?: string | undefined;
}

/** A directory that `close` removes, with all that is in it. */
export interface TempDirectory
  extends
    Closer<FsError<Row<"temp.close">>>,
    Releasable<FsError<Exclude<Row<"temp.close">, "Closed">>> {
  readonly path: string;
}

/** A file that `close` closes and removes. `file` may be closed earlier, to hand `path` to others. */
export interface TempFile extends TempDirectory {
  readonly file: File;
}

/** The operations that make something under a new, random name. An error's `path` is the pattern. */
export interface TempOperations<F extends Form> {
  /** Makes a file of mode `0o600` and opens it to read and write. Its `name` is its path. It stays. */
  createTemp(this: void, options?: TempOptions): Gives<F, File, FsError<Row<"createTemp">>>;
  /** Makes a directory of mode `0o700`, and gives its path. It stays. */
  mkdirTemp(this: void, options?: TempOptions): Gives<F, string, FsError<Row<"mkdirTemp">>>;
  /** Like `createTemp`, as a resource that removes the file when its scope ends. */
  tempFile(this: void, options?: TempOptions): Gives<F, TempFile, FsError<Row<"tempFile">>>;
  /** Like `mkdirTemp`, as a resource that removes the whole directory when its scope ends. */
  tempDirectory(
    this: void,
    options?: TempOptions,
  ): Gives<F, TempDirectory, FsError<Row<"tempDirectory">>>;
}

class Temporary<Held extends File | undefined> extends Closable<"temp.close"> {
  readonly #cleanup: ExitCleanup;

  constructor(
    readonly path: string,
    readonly file: Held,
    cleanup: ExitCleanup,
  ) {
    super("temp.close", path);
    this.#cleanup = cleanup;
  }

  protected async shutDown(): Promise<void> {
    const cleanup = this.#cleanup;
    const remove = (): Promise<void> =>
      runWaiting(removeTree(cleanup.driver, cleanup.path, { unlock: true })).finally(() =>
        cleanup.cancel(),
      );
    try {
      await valueFrom(() => releaseResource(this.file));
    } catch (thrown) {
      throw await afterCleanup(thrown, remove);
    }
    await remove();
  }
}

/** Makes something under a name that fits the pattern, and gives that name with it. */
function makeByPattern<T>(
  driver: Driver,
  options: TempOptions | undefined,
  make: MakeEntry<T>,
): Steps<[path: string, T]> {
  const pattern = text("pattern", options?.pattern ?? "*");
  if (hasSeparator(pattern)) throw fault("EINVAL", "the pattern must not hold a path separator");
  const star = pattern.includes("*") ? pattern.lastIndexOf("*") : pattern.length;
  const start = prefixOf(checkPath(tempParent(driver, options))) + pattern.slice(0, star);
  return withFreshName((digits) => checkPath(start + digits + pattern.slice(star + 1)), make);
}

function newFile(driver: Driver, path: string): Steps<File> {
  const flags = { read: true, write: true, create: true, exclusive: true };
  return openHandle({ driver, path, flags, mode: 0o600 });
}

export function* createTemp({ driver }: FileCall, options?: TempOptions): Steps<File> {
  const [, file] = yield* makeByPattern(driver, options, (path) => newFile(driver, path));
  return file;
}

export function* mkdirTemp({ driver }: FileCall, options?: TempOptions): Steps<string> {
  const [path] = yield* makeByPattern(driver, options, (at) => driver.mkdir(at, 0o700));
  return path;
}

export function* tempFile({ driver }: FileCall, options?: TempOptions): Steps<TempFile> {
  const [path, { value: file, cleanup }] = yield* makeByPattern(driver, options, (at) =>
    makeTemporary(driver, at, newFile(driver, at)),
  );
  return new Temporary(path, file, cleanup);
}

export function* tempDirectory({ driver }: FileCall, options?: TempOptions): Steps<TempDirectory> {
  const [path, { cleanup }] = yield* makeByPattern(driver, options, (at) =>
    makeTemporary(driver, at, driver.mkdir(at, 0o700)),
  );
  return new Temporary(path, undefined, cleanup);
}
