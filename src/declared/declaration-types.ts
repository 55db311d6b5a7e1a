/** The types of a declaration of errors, and of the errors that it makes. */
import type { Result } from "neverthrow";
import type { Schema } from "../decode/schema/schema.js";
import type { InvalidShape, Tagged } from "../errors/kinds.js";
import type { reservedFields, reservedKinds } from "./reserved-names.js";

/** `{ a: 1 } & { b: 2 }` → `{ a: 1; b: 2 }`, which is what a hover then shows. */
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** `t.StringC` → `string` */
type Decoded<S> = S extends Schema<infer T> ? T : never;

/** The fields whose schemas accept `undefined`. */
type OptionalKeys<Fields> = {
  [F in keyof Fields]: undefined extends Decoded<Fields[F]> ? F : never;
}[keyof Fields];

/** `{ path: ZodString; line: ZodOptional<ZodNumber> }` → `{ path: string; line?: number | undefined }` */
type Values<Fields> = {
  readonly [F in Exclude<keyof Fields, OptionalKeys<Fields>>]: Decoded<Fields[F]>;
} & { readonly [F in OptionalKeys<Fields>]?: Decoded<Fields[F]> };

/**
 * The argument of `defineErrors`. `FieldsByKind` maps each kind to its `fields`. The compiler infers it
 * backwards through this mapped type, and so can give each `message` the type of its parameter.
 */
export type Declarations<FieldsByKind> = {
  readonly [K in keyof FieldsByKind]: {
    /** A schema for each field: an io-ts codec or any Standard Schema. */
    readonly fields?: FieldsByKind[K];
    /** One line for a person, or a function that makes it from the fields. */
    readonly message: string | ((fields: Flat<Values<FieldsByKind[K]>>) => string);
  };
};

/**
 * `{ Gone: { path: t.StringC } }` → `{ kind: "Gone"; message: string; cause?: unknown; path: string }`.
 * `extends infer` drops this type's name, so that hovers and declarations show the plain union.
 */
export type ErrorsFor<FieldsByKind> = {
  [K in keyof FieldsByKind & string]: Flat<
    { readonly kind: K; readonly message: string; readonly cause?: unknown } & Values<
      FieldsByKind[K]
    >
  >;
}[keyof FieldsByKind & string] extends infer Errors extends Tagged
  ? Errors
  : never;

/** The names that every object inherits. */
type Inherited = keyof typeof Object.prototype | "__proto__";

/** `{ Gone: { cause: t.StringC } }` → `"cause is a reserved name, and cannot be a field of Gone"` */
export type MistakesIn<FieldsByKind> = {
  [K in keyof FieldsByKind]: K extends (typeof reservedKinds)[number] | Inherited
    ? `${K} is a reserved name, and cannot be a kind`
    : K extends string
      ? FieldsByKind[K] extends Schema<unknown>
        ? `The fields of ${K} must be a plain object with a schema for each field`
        : FieldMistakes<K, FieldsByKind[K], keyof FieldsByKind[K]>
      : "A kind must be a string";
}[keyof FieldsByKind] extends infer Messages
  ? Messages
  : never;

type FieldMistakes<K extends string, Fields, F extends keyof Fields> = F extends
  (typeof reservedFields)[number] | Inherited
  ? `${F} is a reserved name, and cannot be a field of ${K}`
  : F extends string
    ? Fields[F] extends Schema<unknown>
      ? never
      : `The field ${F} of ${K} must be an io-ts codec or a Standard Schema`
    : `The name of each field of ${K} must be a string`;

/** The function that makes the error `E`, whose declared fields are `Fields`. */
type Constructor<E, Fields> = [keyof Fields] extends [never]
  ? () => E
  : Record<never, never> extends Fields
    ? (fields?: Fields) => E
    : (fields: Fields) => E;

/** What `defineErrors` returns for the errors `E`: a constructor for each kind, and three functions. */
export type DeclaredErrors<E extends Tagged> = {
  readonly [One in E as One["kind"]]: Constructor<
    One,
    Flat<Omit<One, "kind" | "message" | "cause">>
  >;
} & {
  /**
   * Returns JSON data with the error's kind, its message and its declared fields, and never its cause.
   * It throws a `TypeError` for a field that its codec refuses, or that JSON cannot hold.
   */
  readonly encode: (error: E) => {
    readonly kind: E["kind"];
    readonly message: string;
    readonly [field: string]: unknown;
  };
  /** Returns the error that `encode` was given, less its cause. Any other value is `InvalidShape`. */
  readonly decode: (value: unknown) => Result<E, InvalidShape>;
  /** Whether a value is one of these errors, with fields that fit their schemas. */
  readonly is: (value: unknown) => value is E;
};

/** The union of the errors in a declaration: `type TaskError = InferErrors<typeof TaskError>`. */
export type InferErrors<Declaration extends { readonly is: (value: unknown) => boolean }> =
  Declaration["is"] extends (value: unknown) => value is infer E ? E : never;
