import type { ResultAsync } from "neverthrow";
import type { Driver } from "../driver/driver.js";
import { RootDriver } from "../driver/root.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Row } from "../errors/rows.js";
import { attempt, Call, refused, type RowError } from "../flow/call.js";
import { Closable, type Releasable } from "../flow/resource.js";
import { register } from "./drivers.js";
import type { Async, Face } from "./face.js";
import type { FileSystem } from "./file-system.js";
import { onPath, type Path } from "./path.js";

/**
 * A file system confined to one directory, as Go's `os.Root` is. A path that leads outside, by `..`,
 * by being absolute or through a symbolic link, is `PermissionDenied` with the code `ERR_OUTSIDE_ROOT`.
 */
export interface Root extends FileSystem, Releasable<FsError<Row<"root.close">>> {
  /** The path that it was opened by. */
  readonly name: string;
  /**
   * True where it holds descriptors, which is on Linux with /proc: then no rename or swap by another
   * process can lead a call outside. If false, it checks a path and then uses it, and one could.
   */
  readonly raceFree: boolean;
  /** Lets go of the directory. Later calls are `Io` with the code `EBADF`; open files stay usable. */
  close(): ResultAsync<void, FsError<Row<"root.close">>>;
}

/** The operation that confines. */
export interface RootOperations<F extends Face> {
  /** Opens a directory as a `Root`, which the caller must close. One inside a root outlives that root. */
  openRoot(this: void, path: Path): Async<F, Root, FsError<Row<"openRoot">>>;
}

class RootHandle extends Closable<RowError<"root.close">> {
  readonly raceFree: boolean;
  readonly #driver: RootDriver;

  constructor(
    readonly name: string,
    driver: RootDriver,
  ) {
    super();
    this.#driver = driver;
    this.raceFree = driver.raceFree;
  }

  protected shutDown(): ResultAsync<void, RowError<"root.close">> {
    return attempt(new Call("root.close", this.name), undefined, () => this.#driver.release());
  }

  protected closedAgain(): ResultAsync<void, RowError<"root.close">> {
    return refused(new Call("root.close", this.name), fault("EBADF", "the root is closed"));
  }
}

/** The operation that confines, over a driver. `operationsOver` makes all the operations. */
export function rootOperations(
  driver: Driver,
  operationsOver: (driver: Driver) => FileSystem,
): RootOperations<"neverthrow"> {
  return {
    openRoot: (given) =>
      onPath("openRoot", given, undefined, async (path) => {
        const confined = await RootDriver.open(driver, path);
        return register(
          Object.assign(new RootHandle(path, confined), operationsOver(confined)),
          confined,
        );
      }),
  };
}
