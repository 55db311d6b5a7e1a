/**
 * Every asynchronous operation as a lazy `TaskEither`, and io-ts codecs for the errors.
 * @module kindfs/fp-ts
 */

import "../index.js"; // See src/index.ts.
export type {} from "../os/index.js";
export type {} from "./peer-names.js";

export {
  findCause,
  forKinds,
  formatError,
  hasKind,
  keep,
  match,
  matchSome,
  toError,
  translate,
  translateSome,
  translator,
} from "../errors/index.js";
export { DecodeErrorCodec, EnvErrorCodec, FsErrorCodec, ProcessErrorCodec } from "./codecs.js";
export { fromEither, fromTaskEither, toEither, toTaskEither } from "./convert.js";
export { host, type TaskFileSystem, taskFileSystem } from "./file-system.js";
export { forEach, reduce, toArray } from "./folds.js";
export * from "./functions.js";
export * from "./host.generated.js";
export { recover } from "./recover.js";
export { bracket, retry, scoped, traverse } from "./lifetimes.js";
