/**
 * Codecs that bring an error back typed after JSON or a worker's message. They read format 1, in
 * which an error is its own fields. Fields that they do not know are kept.
 */
import * as t from "io-ts";
import {
  type DecodeError,
  type EnvError,
  type FsError,
  fsErrorKinds,
  type ProcessError,
} from "../errors/kinds.js";

function variant(kind: string, required: t.Props = {}, optional: t.Props = {}): t.Mixed {
  return t.intersection([
    t.type({
      kind: t.literal(kind),
      op: t.string,
      path: t.string,
      code: t.string,
      message: t.string,
      ...required,
    }),
    // `side` is not checked: format 1 is older than that field, so a stored one may be a program's own.
    t.partial({ dest: t.string, cause: t.unknown, suppressed: t.UnknownArray, ...optional }),
  ]);
}

function family<E>(name: string, variants: t.Mixed[]): t.Type<E> {
  // There are always two or more variants, and each lists the fields of its kind's interface.
  return t.union(variants as [t.Mixed, t.Mixed], name);
}

/** The io-ts codec of {@link FsError}. */
export const FsErrorCodec: t.Type<FsError> = family(
  "FsError",
  fsErrorKinds.map((kind) =>
    variant(kind, {}, { written: t.number, replaced: t.boolean, line: t.number }),
  ),
);

/** The io-ts codec of {@link DecodeError}. */
export const DecodeErrorCodec: t.Type<DecodeError> = family("DecodeError", [
  variant("InvalidEncoding", { offset: t.number, line: t.number }),
  variant("InvalidJson", { line: t.number, column: t.number }),
  variant(
    "InvalidShape",
    { issues: t.array(t.type({ path: t.string, message: t.string })), total: t.number },
    { line: t.number },
  ),
]);

/** The io-ts codec of {@link ProcessError}. */
export const ProcessErrorCodec: t.Type<ProcessError> = family("ProcessError", [
  variant("Exited", { exitCode: t.number, stderr: t.string }),
  variant("Killed", { signal: t.string, stderr: t.string }),
]);

/** The io-ts codec of {@link EnvError}. */
export const EnvErrorCodec: t.Type<EnvError> = variant("MissingEnv", { variable: t.string });
