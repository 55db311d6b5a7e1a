/**
 * Every asynchronous operation as a lazy `TaskEither`, and io-ts codecs for the errors.
 * @module kindfs/fp-ts
 */
export {
  hasKind,
  keep,
  match,
  matchSome,
  translate,
  translateSome,
  translator,
} from "../errors/index.js";
export { DecodeErrorCodec, EnvErrorCodec, FsErrorCodec, ProcessErrorCodec } from "./codecs.js";
export { fromEither, fromTaskEither, toEither, toTaskEither } from "./convert.js";
export { host, type TaskFileSystem, taskFileSystem } from "./file-system.js";
export * from "./functions.js";
export * from "./host.generated.js";
export { bracket, retry, traverse } from "./lifetimes.js";
