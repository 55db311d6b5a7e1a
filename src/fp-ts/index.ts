/**
 * Every asynchronous operation as a lazy `TaskEither`, and io-ts codecs for the errors.
 * @module kindfs/fp-ts
 */

import "../index.js"; // See src/index.ts.
export type {} from "../os/index.js";
export type {} from "./peer-names.js";

export {
  type DeclaredErrors,
  defineErrors,
  definePolicy,
  findCause,
  forKinds,
  formatError,
  hasKind,
  type InferErrors,
  keep,
  kindGroups,
  match,
  matchSome,
  type Policy,
  toError,
  translate,
  translateSome,
  translator,
} from "../errors/index.js";
export { DecodeErrorCodec, EnvErrorCodec, FsErrorCodec, ProcessErrorCodec } from "./codecs.js";
export { errorCodec } from "./error-codec.js";
export { fromEither, fromTaskEither, toEither, toTaskEither } from "./convert.js";
export { host, type TaskFileSystem, taskFileSystem } from "./file-system.js";
export { forEach, reduce, toArray } from "./folds.js";
export * from "./functions.js";
export * from "./host.generated.js";
export { recover } from "./recover.js";
export { bracket, partition, retry, scoped, traverse } from "./lifetimes.js";
