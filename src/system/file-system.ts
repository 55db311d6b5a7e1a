/** The types of a file system and of a root: all the operations, as one value. */
import type { ResultAsync } from "neverthrow";
import type { Path } from "../driver/path-argument.js";
import type { FsError } from "../errors/kinds.js";
import type { Row, Signal } from "../errors/rows.js";
import type { AtomicOperations } from "../files/atomic/atomic.js";
import type { AttributeOperations } from "../files/attributes.js";
import type { DirectoryOperations } from "../files/directories.js";
import type { InspectOperations } from "../files/inspect.js";
import type { LinkOperations } from "../files/links.js";
import type { ReadOperations } from "../files/read.js";
import type { RemoveOperations } from "../files/remove.js";
import type { UpdateOperation } from "../locks/update-json.js";
import type { WriteOperations } from "../files/write.js";
import type { Releasable } from "../flow/resource.js";
import type { LockOperation } from "../locks/lock.js";
import type { OpenOperations } from "../handles/open.js";
import type { StreamOperations } from "../handles/streams.js";
import type { TempOperations } from "../handles/temp.js";
import type { AsyncForm, Form, Gives } from "../operation/forms.js";
import type { CopyFileOperation } from "../trees/copy/copy-file.js";
import type { CopyTreeOperation } from "../trees/copy/copy-tree.js";
import type { FindUpOperation } from "../trees/find-up.js";
import type { GlobOperation } from "../trees/glob/glob.js";
import type { MoveOperations } from "../trees/move/move.js";
import type { WalkOperation } from "../trees/walk/walk.js";
import type { WatchOperations } from "../watch/watch.js";
import type { Stated } from "./stated-types.js";

declare module "../trees/copy/copy-tree.js" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- It must match the other declaration.
  interface CopyTreeOptions<S extends Signal = Signal> {
    /** The file system that `to` is in, if it is not this one. */
    readonly into?: FileSystem<AsyncForm> | undefined;
  }
}

/** Each operation's own signature, except for those in {@link Walks}. */
interface Signatures<F extends Form>
  extends
    ReadOperations<F>,
    WriteOperations<F>,
    AtomicOperations<F>,
    UpdateOperation<F>,
    LockOperation<F>,
    InspectOperations<F>,
    DirectoryOperations<F>,
    RemoveOperations<F>,
    LinkOperations<F>,
    AttributeOperations<F>,
    OpenOperations<F>,
    TempOperations<F>,
    StreamOperations,
    FindUpOperation<F>,
    WatchOperations,
    CopyFileOperation<F>,
    CopyTreeOperation<F>,
    MoveOperations<F> {
  /** Opens a directory as a `Root`, which the caller must close. One inside a root outlives that root. */
  openRoot(this: void, path: Path): Gives<F, Root, FsError<Row<"openRoot">>>;
}

/** The signatures, with the overloads for calls that state a type argument. */
interface Overloaded<F extends Form> extends Signatures<F> {
  readJson: Signatures<F>["readJson"] & Stated<F, "readJson">;
  readAs: Signatures<F>["readAs"] & Stated<F, "readAs">;
  readJsonLines: Signatures<F>["readJsonLines"] & Stated<F, "readJsonLines">;
  writeJson: Signatures<F>["writeJson"] & Stated<F, "writeJson">;
}

/**
 * The operations that give a stream in every form but the blocking one. A `FileSystem<F>` takes them
 * in a fixed form, so that code which is generic in `F` gets a plain `ResultStream`.
 */
interface Walks<F extends Form> extends WalkOperation<F>, GlobOperation<F> {}

/** Every operation, in one of the forms. `kindfs/sync` offers those whose rows say so. */
export interface Operations<F extends Form> extends Overloaded<F>, Walks<F> {}

/**
 * All the operations on paths, as one value to pass around. Its functions need no `this`. It may gain
 * operations in a later release, so get one from kindfs, and ask for a `Pick` of it where that is enough.
 */
export interface FileSystem<F extends AsyncForm = "neverthrow">
  extends Overloaded<F>, Walks<"neverthrow"> {}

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
