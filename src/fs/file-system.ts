import type { Driver } from "../driver/driver.js";
import { NodeDriver } from "../driver/node-fs.js";
import { type AtomicOperations, atomicOperations } from "./atomic.js";
import { type AttributeOperations, attributeOperations } from "./attributes.js";
import { type CopyOperations, copyOperations } from "./copy.js";
import { type DirectoryOperations, directoryOperations } from "./directories.js";
import { register } from "./drivers.js";
import type { Face } from "./face.js";
import { type InspectOperations, inspectOperations } from "./inspect.js";
import { type LinkOperations, linkOperations } from "./links.js";
import { type MoveOperations, moveOperations } from "./move.js";
import { type OpenOperations, openOperations } from "./open.js";
import { type ReadOperations, readOperations } from "./read.js";
import { type RemoveOperations, removeOperations } from "./remove.js";
import { type RootOperations, rootOperations } from "./root.js";
import { type StreamOperations, streamOperations } from "./streams.js";
import { type TempOperations, tempOperations } from "./temp.js";
import { type WalkOperations, walkOperations } from "./walk.js";
import { type WatchOperations, watchOperations } from "./watch.js";
import { type WriteOperations, writeOperations } from "./write.js";

/**
 * All the operations on paths, as one value to pass around. Its functions need no `this`. It may gain
 * operations in a later release, so get one from kindfs, and ask for a `Pick` of it where that is enough.
 */
export interface FileSystem<F extends Face = "neverthrow">
  extends
    ReadOperations<F>,
    WriteOperations<F>,
    AtomicOperations<F>,
    InspectOperations<F>,
    DirectoryOperations<F>,
    RemoveOperations<F>,
    LinkOperations<F>,
    AttributeOperations<F>,
    OpenOperations<F>,
    TempOperations<F>,
    StreamOperations,
    WalkOperations,
    WatchOperations,
    CopyOperations<F>,
    MoveOperations<F>,
    RootOperations<F> {}

/** Every operation, over a driver. */
export function operationsOver(driver: Driver): FileSystem {
  const operations: FileSystem = {
    ...readOperations(driver),
    ...writeOperations(driver),
    ...atomicOperations(driver),
    ...inspectOperations(driver),
    ...directoryOperations(driver),
    ...removeOperations(driver),
    ...linkOperations(driver),
    ...attributeOperations(driver),
    ...openOperations(driver),
    ...tempOperations(driver),
    ...streamOperations(driver),
    ...walkOperations(driver),
    ...watchOperations(driver),
    ...copyOperations(driver),
    ...moveOperations(driver),
    ...rootOperations(driver, operationsOver),
  };
  return register(operations, driver);
}

/**
 * Builds a `FileSystem` on anything that has node:fs's callback API, such as memfs or graceful-fs. An
 * operation that needs a function which it lacks is an `Err` with the code `ENOSYS`.
 */
export function fileSystem(nodeFsLike: object): FileSystem {
  return operationsOver(new NodeDriver(nodeFsLike));
}
