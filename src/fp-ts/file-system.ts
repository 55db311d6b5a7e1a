/** A `FileSystem` whose operations give a `TaskEither`. */
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { ResultAsync } from "neverthrow";
import { driverOf, registerDriver } from "../driver/registry.js";
import { fileSystemRows, type RowSpec } from "../errors/rows.js";
import { host as eagerHost } from "../system/assemble.js";
import { asOperation, type Name } from "../system/bind.js";
import type { FileSystem } from "../system/file-system.js";
import { lazy } from "./convert.js";

declare module "../operation/forms.js" {
  interface Forms<T, E> {
    readonly "fp-ts": TaskEither<E, T>;
  }
}

/** A `FileSystem` whose operations give a `TaskEither`: an environment for `ReaderTaskEither`. */
export type TaskFileSystem = FileSystem<"fp-ts">;

type Operation = (...args: unknown[]) => ResultAsync<unknown, unknown>;

/** The fp-ts form of one operation. A stream is lazy already, and stays as it is. */
export function asTask<O extends Name>(op: O, eager: FileSystem[O]): TaskFileSystem[O] {
  const { stream }: RowSpec = fileSystemRows[op];
  const call = eager as Operation; // Sound: the arguments pass through unchanged.
  // Every operation of kindfs/fp-ts was released with a `length` of 0.
  return asOperation(op, 0, stream ? (...args) => call(...args) : lazy(call));
}

/** The fp-ts form of any `FileSystem`, a `Root` included. Streams are lazy already, and stay as they are. */
export function taskFileSystem(fileSystem: FileSystem): TaskFileSystem {
  // Sound, in each cast: the table has exactly the names of FileSystem, which a type test holds it to.
  const entries = (Object.keys(fileSystemRows) as Name[]).map((op) => {
    const call: Operation = (...args) => (fileSystem[op] as Operation)(...args);
    return [op, asTask(op, call as FileSystem[Name])];
  });
  return registerDriver(Object.fromEntries(entries) as TaskFileSystem, driverOf(fileSystem));
}

/** The machine's own file system. The top-level functions of `kindfs/fp-ts` use it, unless `useHost` says otherwise. */
export const host: TaskFileSystem = /* @__PURE__ */ taskFileSystem(eagerHost);
