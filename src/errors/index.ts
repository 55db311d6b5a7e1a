/**
 * The errors, and combinators for any union tagged by `kind`. Nothing here needs Node.
 * @module kindfs/errors
 */
export { defineErrors } from "../declared/define-errors.js";
export type { DeclaredErrors, InferErrors } from "../declared/declaration-types.js";
export { findCause, toError } from "./printing/causes.js";
export { formatError } from "./printing/format.js";
export { fail } from "./matching/fail.js";
export { forKinds } from "./matching/for-kinds.js";
export { fromNodeError } from "./from-node.js";
export { hasKind, type OfKinds } from "./matching/has-kind.js";
export { kindGroups } from "./kind-groups.js";
export type {
  DecodeError,
  DecodeErrorKind,
  EnvError,
  ErrorFields,
  Exited,
  FsError,
  FsErrorKind,
  FsErrorOf,
  InvalidEncoding,
  InvalidJson,
  InvalidShape,
  Issue,
  Killed,
  Kind,
  KindfsError,
  ProcessError,
  ProcessErrorKind,
  Tagged,
} from "./kinds.js";
export { match, matchSome, recover } from "./matching/match.js";
export type { Covered } from "./matching/matcher.js";
export type {} from "./peer-name.js";
export { definePolicy } from "./matching/policy.js";
export type { Policy } from "./matching/policy-types.js";
export type { Cancelled, Flag, IfExclusive, IfSignal, Op, Row, Signal } from "./rows.js";
export type { ErrorOf, Given, Keep, OfKind, Translated } from "./matching/rule-types.js";
export { keep, translate, translateSome, translator } from "./matching/translate.js";
