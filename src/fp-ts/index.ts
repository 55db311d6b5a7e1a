/**
 * Every asynchronous operation as a lazy `TaskEither`, and io-ts codecs for the errors.
 * @module kindfs/fp-ts
 */

// A user's declarations can name a type only if the compiler has loaded an entry point that exports it.
// eslint-disable-next-line no-restricted-imports -- Nothing is imported at run time.
export type {} from "../index.js";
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
