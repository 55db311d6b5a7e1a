/** The type guard for declared errors. */
import { field } from "../errors/classify.js";
import type { DeclaredField, DeclaredKind } from "./declared-kind.js";
import { decodeField } from "./decode-error.js";
import { encodeField } from "./encode-error.js";

/** Whether `value` has all that `expected` has. It may have more, since a schema may strip fields. */
function includesAllOf(value: unknown, expected: unknown): boolean {
  if (Object.is(value, expected)) return true;
  if (typeof value !== "object" || typeof expected !== "object" || !value || !expected)
    return false;
  const tagOf = (one: object): string => Object.prototype.toString.call(one);
  return (
    tagOf(value) === tagOf(expected) &&
    Object.entries(expected).every(([key, inner]) => includesAllOf(field(value, key), inner))
  );
}

function passes(test: () => unknown): boolean {
  try {
    return test() === true;
  } catch {
    return false;
  }
}

/**
 * Whether a value has the type that a field decodes to. Only io-ts has a test for that. A Standard Schema
 * checks its input, so the value fits if the schema returns it: from itself, or else from its encoding.
 */
function fits(declared: DeclaredField, value: unknown): boolean {
  const guard = field(declared.schema, "is");
  const isIoTs = field(declared.schema, "~standard") === undefined;
  if (isIoTs && typeof guard === "function")
    return passes(() => guard.call(declared.schema, value));
  const comesFrom = (input: () => unknown): boolean =>
    passes(() => includesAllOf(value, decodeField(declared, input())));
  return comesFrom(() => value) || comesFrom(() => encodeField(declared, value));
}

/** Whether a value has a declared kind, a message, and fields that fit their schemas. It never throws. */
export function isDeclared(kinds: ReadonlyMap<unknown, DeclaredKind>, value: unknown): boolean {
  const declared = kinds.get(field(value, "kind"));
  return (
    declared !== undefined &&
    typeof field(value, "message") === "string" &&
    declared.fields.every((one) => fits(one, field(value, one.name)))
  );
}
