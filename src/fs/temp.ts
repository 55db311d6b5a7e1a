import type { ResultAsync } from "neverthrow";
import type { Driver } from "../driver/driver.js";
import { hasCode } from "../driver/errno.js";
import { currentDirectory } from "../driver/node-fs.js";
import { hasSeparator, isAbsolute, prefixOf } from "../driver/paths.js";
import { afterCleanup } from "../errors/amend.js";
import { field, textField } from "../errors/classify.js";
import { Fault, fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Op, Row } from "../errors/rows.js";
import { text } from "../flow/arguments.js";
import { attempt, Call, refused, type RowError } from "../flow/call.js";
import { valueFrom } from "../flow/outcome.js";
import { Closable, type Releasable, releaseOf } from "../flow/resource.js";
import type { Closer } from "../io/contracts.js";
import type { Async, Face } from "./face.js";
import type { File } from "./file-types.js";
import { openHandle } from "./open.js";
import { checkPath, type Path, pathText } from "./path.js";
import { removeTree } from "./remove.js";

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
export interface TempOperations<F extends Face> {
  /** Makes a file of mode `0o600` and opens it to read and write. Its `name` is its path. It stays. */
  createTemp(this: void, options?: TempOptions): Async<F, File, FsError<Row<"createTemp">>>;
  /** Makes a directory of mode `0o700`, and gives its path. It stays. */
  mkdirTemp(this: void, options?: TempOptions): Async<F, string, FsError<Row<"mkdirTemp">>>;
  /** Like `createTemp`, as a resource that removes the file when its scope ends. */
  tempFile(this: void, options?: TempOptions): Async<F, TempFile, FsError<Row<"tempFile">>>;
  /** Like `mkdirTemp`, as a resource that removes the whole directory when its scope ends. */
  tempDirectory(
    this: void,
    options?: TempOptions,
  ): Async<F, TempDirectory, FsError<Row<"tempDirectory">>>;
}

/** Calls `make` with fresh random digits until it meets no `EEXIST`. It must create exclusively. */
export async function withFreshName<T>(make: (digits: string) => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await make(String(Math.floor(Math.random() * 1e12)).padStart(12, "0"));
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      // Not AlreadyExists, which would speak of the caller's path.
      if (tries === 100) throw new Fault("Io", "EEXIST", "found no unused temporary name");
    }
  }
}

function directoryFor(driver: Driver, options: unknown): unknown {
  const given = field(options, "dir");
  return given === undefined || given === "" ? driver.tempDir() : given;
}

/** The `path` of a failure to make something temporary: its directory and its pattern. */
export function tempTemplate(driver: Driver, options: unknown): string | undefined {
  const shown = pathText(directoryFor(driver, options));
  return shown && prefixOf(shown) + (textField(options, "pattern") ?? "*");
}

type CloseError = FsError<Exclude<Row<"temp.close">, "Closed">>;

class Temporary<Held extends File | undefined> extends Closable<
  CloseError,
  RowError<"temp.close">
> {
  readonly #driver: Driver;
  readonly #lasting: string;

  constructor(
    driver: Driver,
    readonly path: string,
    readonly file: Held,
  ) {
    super();
    this.#driver = driver;
    // The working directory may have changed by the time that it is removed.
    const relative = driver.native && !driver.unconfine && !isAbsolute(path);
    this.#lasting = relative ? prefixOf(currentDirectory()) + path : path;
  }

  protected shutDown(): ResultAsync<void, CloseError> {
    const remove = (): Promise<void> => removeTree(this.#driver, this.#lasting, { unlock: true });
    const outcome = attempt(new Call("temp.close", this.path), undefined, () =>
      valueFrom(() => releaseOf(this.file)).then(remove, async (thrown: unknown) => {
        throw await afterCleanup(thrown, remove);
      }),
    );
    // Sound: only a second close is `Closed`.
    return outcome as ResultAsync<void, CloseError>;
  }

  protected closedAgain(): ResultAsync<void, RowError<"temp.close">> {
    return refused(new Call("temp.close", this.path), fault("ERR_CLOSED"));
  }
}

/** The operations that make temporary things, over a driver. */
export function tempOperations(driver: Driver): TempOperations<"neverthrow"> {
  const inTemp = <O extends Op, T>(
    op: O,
    options: TempOptions | undefined,
    make: (path: string) => Promise<T>,
  ): ResultAsync<T, RowError<O>> => {
    return attempt(new Call(op, tempTemplate(driver, options)), options, () => {
      const pattern = text("pattern", options?.pattern ?? "*");
      if (hasSeparator(pattern))
        throw fault("EINVAL", "the pattern must not hold a path separator");
      const star = pattern.includes("*") ? pattern.lastIndexOf("*") : pattern.length;
      const start = prefixOf(checkPath(directoryFor(driver, options))) + pattern.slice(0, star);
      return withFreshName((digits) => make(checkPath(start + digits + pattern.slice(star + 1))));
    });
  };
  const file = (path: string): Promise<File> =>
    openHandle(
      driver,
      path,
      { read: true, write: true, create: true, exclusive: true },
      0o600,
      undefined,
    );
  const directory = (path: string): Promise<string> => driver.mkdir(path, 0o700).then(() => path);

  return {
    createTemp: (options) => inTemp("createTemp", options, file),
    mkdirTemp: (options) => inTemp("mkdirTemp", options, directory),
    tempFile: (options) =>
      inTemp("tempFile", options, async (path) => new Temporary(driver, path, await file(path))),
    tempDirectory: (options) =>
      inTemp(
        "tempDirectory",
        options,
        async (path) => new Temporary(driver, await directory(path), undefined),
      ),
  };
}
