/**
 * The asynchronous functions that belong to no file system. Their types are inferred from the
 * originals, except where that would write `Buffer` in a form that TypeScript 5.4 cannot read.
 */
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { FsError } from "../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../errors/rows.js";
import type { Reader, SignalOptions } from "../io/contracts.js";
import * as io from "../io/copy.js";
import * as jsonLines from "../io/lines/write-json-lines.js";
import * as os from "../os/index.js";
import { lazy } from "./convert.js";

/** `copy`, as a lazy `TaskEither`. */
export const copy = /* @__PURE__ */ lazy(io.copy);
/** `readAll`, as a lazy `TaskEither`. */
export const readAll: <E, S extends Signal = undefined>(
  reader: Reader<E>,
  options?: io.ReadOptions<S>,
) => TaskEither<E | FsError<Row<"readAll"> | IfSignal<S>>, Buffer> = /* @__PURE__ */ lazy(
  io.readAll,
);
/** `readFull`, as a lazy `TaskEither`. */
export const readFull: <E, S extends Signal = undefined>(
  reader: Reader<E>,
  buffer: Uint8Array,
  options?: SignalOptions<S>,
) => TaskEither<E | FsError<Row<"readFull"> | IfSignal<S>>, number | null> = /* @__PURE__ */ lazy(
  io.readFull,
);
/** `writeJsonLines`, as a lazy `TaskEither`. */
export const writeJsonLines = /* @__PURE__ */ lazy(jsonLines.writeJsonLines);
/** `readEnv`, as a lazy `TaskEither`. */
export const readEnv = /* @__PURE__ */ lazy(os.readEnv);
/** `run`, as a lazy `TaskEither`. */
export const run = /* @__PURE__ */ lazy(os.run);
/** `startProcess`, as a lazy `TaskEither`. */
export const startProcess = /* @__PURE__ */ lazy(os.startProcess);
