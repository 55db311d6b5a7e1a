/** The asynchronous functions that belong to no file system. Their types are inferred from the originals. */
import * as scope from "../flow/scope.js";
import * as io from "../io/copy.js";
import * as jsonLines from "../io/write-json-lines.js";
import * as os from "../os/index.js";
import { lazy } from "./convert.js";

/** `copy`, as a lazy `TaskEither`. */
export const copy = lazy(io.copy);
/** `readAll`, as a lazy `TaskEither`. */
export const readAll = lazy(io.readAll);
/** `readFull`, as a lazy `TaskEither`. */
export const readFull = lazy(io.readFull);
/** `writeJsonLines`, as a lazy `TaskEither`. */
export const writeJsonLines = lazy(jsonLines.writeJsonLines);
/** `scoped`, as a lazy `TaskEither`. Inside the generator, `yield*` takes what `kindfs` gives. */
export const scoped = lazy(scope.scoped);
/** `readEnv`, as a lazy `TaskEither`. */
export const readEnv = lazy(os.readEnv);
/** `run`, as a lazy `TaskEither`. */
export const run = lazy(os.run);
/** `startProcess`, as a lazy `TaskEither`. */
export const startProcess = lazy(os.startProcess);
