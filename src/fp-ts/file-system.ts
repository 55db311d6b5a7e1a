import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { ResultAsync } from "neverthrow";
import { fileSystemRows, type RowSpec } from "../errors/rows.js";
import { driverOf, register } from "../fs/drivers.js";
import type { FileSystem } from "../fs/file-system.js";
import { lazy } from "./convert.js";

declare module "../fs/face.js" {
  interface Faces<T, E> {
    readonly "fp-ts": TaskEither<E, T>;
  }
}

/** A `FileSystem` whose operations give a `TaskEither`: an environment for `ReaderTaskEither`. */
export type TaskFileSystem = FileSystem<"fp-ts">;

type Operation = (...args: unknown[]) => ResultAsync<unknown, unknown>;

/** The fp-ts face of any `FileSystem`, a `Root` included. Streams are lazy already, and stay as they are. */
export function taskFileSystem(fileSystem: FileSystem): TaskFileSystem {
  // Sound, both ways: the table has exactly the names of FileSystem, which a type test holds it to.
  const operations = fileSystem as unknown as Record<string, Operation>;
  const entries = Object.entries<RowSpec>(fileSystemRows).map(([name, { stream }]) => {
    const call: Operation = (...args) => (operations[name] as Operation)(...args);
    return [name, stream ? call : lazy(call)];
  });
  return register(Object.fromEntries(entries) as TaskFileSystem, driverOf(fileSystem));
}
