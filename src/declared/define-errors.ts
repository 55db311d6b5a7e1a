/** Declares a program's own errors. */
import { field } from "../errors/classify.js";
import type { Refuse } from "../errors/matching/refuse.js";
import { printable } from "../errors/message.js";
import type { Declarations, DeclaredErrors, ErrorsFor, MistakesIn } from "./declaration-types.js";
import { checkDeclarations, type DeclaredKind, mapFields } from "./declared-kind.js";
import { decodeError } from "./decode-error.js";
import { encodeError } from "./encode-error.js";
import { isDeclared } from "./is-declared.js";

/** Only the declared fields are taken from `given`, which is a kindfs error when this stands as a rule. */
function construct(declared: DeclaredKind, given: unknown): object {
  const fields = mapFields(declared, ({ name }) => field(given, name));
  return { kind: declared.kind, message: printable(String(declared.message(fields))), ...fields };
}

/**
 * Declares a program's own errors, each with its `fields` and its `message`. It returns a constructor for
 * each kind, `encode` and `decode` to send one as JSON, and the type guard `is`. An error is plain data,
 * with a `kind`, a `message` and its fields. `InferErrors<typeof X>` is the type of their union.
 */
export function defineErrors<FieldsByKind>(
  this: Refuse<MistakesIn<FieldsByKind>>,
  declarations: Declarations<FieldsByKind>,
): DeclaredErrors<ErrorsFor<FieldsByKind>>;
export function defineErrors(declarations: unknown): object {
  const kinds = checkDeclarations(declarations);
  const constructors = [...kinds.values()].map(
    (declared) => [declared.kind, (given: unknown) => construct(declared, given)] as const,
  );
  return {
    ...Object.fromEntries(constructors),
    encode: (error: unknown) => encodeError(kinds, error),
    decode: (value: unknown) => decodeError(kinds, value),
    is: (value: unknown) => isDeclared(kinds, value),
  };
}
