/** One kind of a declaration, once its names and schemas have been checked. */
import type { Encoder } from "../decode/json/encode.js";
import { type Check, checkFor, type Schema } from "../decode/schema/schema.js";
import { field } from "../errors/classify.js";
import { printable, typeName } from "../errors/message.js";
import { reservedFields, reservedKinds } from "./reserved-names.js";

/** A declared field. */
export interface DeclaredField {
  readonly name: string;
  readonly schema: unknown;
  readonly check: Check<unknown>;
  /** Absent if the schema's library cannot encode, as the Standard Schema itself cannot. */
  readonly encoder: Encoder<unknown> | undefined;
}

/** A declared kind. */
export interface DeclaredKind {
  readonly kind: string;
  readonly fields: readonly DeclaredField[];
  readonly message: (values: object) => unknown;
}

function refuse(mistake: string): never {
  throw new TypeError(printable(`defineErrors: ${mistake}`));
}

function isReserved(name: string, reserved: readonly string[]): boolean {
  return reserved.includes(name) || name in Object.prototype;
}

function entriesOf(what: string, value: unknown): [string, unknown][] {
  if (typeof value === "object" && value !== null && !Array.isArray(value))
    return Object.entries(value);
  return refuse(`${what} must be an object, not ${typeName(value)}`);
}

function checkField(kind: string, name: string, schema: unknown): DeclaredField {
  if (isReserved(name, reservedFields))
    refuse(`${name} is a reserved name, and cannot be a field of ${kind}`);
  // The first cast has just been tested, and checkFor throws for anything but a schema.
  const encoder =
    typeof field(schema, "encode") === "function" ? (schema as Encoder<unknown>) : undefined;
  try {
    return { name, schema, encoder, check: checkFor(schema as Schema<unknown>) };
  } catch {
    return refuse(`the field ${name} of ${kind} must be an io-ts codec or a Standard Schema`);
  }
}

function checkKind(kind: string, declaration: unknown): DeclaredKind {
  if (isReserved(kind, reservedKinds)) refuse(`${kind} is a reserved name, and cannot be a kind`);
  const { fields = {}, message, ...others } = Object.fromEntries(entriesOf(kind, declaration));
  const [stray] = Object.keys(others);
  if (stray !== undefined) refuse(`${kind} can have only fields and message, but has ${stray}`);
  if (typeof message !== "string" && typeof message !== "function")
    refuse(`the message of ${kind} must be a string or a function, not ${typeName(message)}`);
  if (field(fields, "~standard") !== undefined || typeof field(fields, "decode") === "function")
    refuse(`the fields of ${kind} must be a plain object with a schema for each field`);
  return {
    kind,
    fields: entriesOf(`the fields of ${kind}`, fields).map(([name, schema]) =>
      checkField(kind, name, schema),
    ),
    // The signature of defineErrors lets only a function of the fields through.
    message: typeof message === "string" ? () => message : (message as DeclaredKind["message"]),
  };
}

/** Returns each kind by its name. It throws a `TypeError` for what the compiler would have refused. */
export function checkDeclarations(declarations: unknown): ReadonlyMap<unknown, DeclaredKind> {
  const entries = entriesOf("the declaration", declarations);
  return new Map(entries.map(([kind, declaration]) => [kind, checkKind(kind, declaration)]));
}

/** An object with a value for each field. One that is `undefined` is left out, as it is from JSON. */
export function mapFields(
  { fields }: DeclaredKind,
  valueOf: (field: DeclaredField) => unknown,
): Record<string, unknown> {
  const entries = fields.map((one) => [one.name, valueOf(one)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
