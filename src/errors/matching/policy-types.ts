/**
 * The types of a policy: what each call must cover, what the compiler says if not, and what comes out.
 * `Given` keeps the type that a caller expects of the result from being taken for an input. The cost
 * of these types is measured by benchmarks/instantiations.js.
 */
import type {
  DecodeError,
  EnvError,
  ErrorFields,
  FsErrorKind,
  fsErrorKinds,
  Kind,
  KindfsError,
  ProcessError,
} from "../kinds.js";
import type { Refuse } from "./refuse.js";
import type { Entries, Given, Keep, NewError, Shared } from "./rule-types.js";

/** The errors that a policy translates. `isTranslatable` in policy.ts makes the same test at run time. */
type Translatable =
  | (Pick<ErrorFields, "op" | "path" | "code" | "message"> & { readonly kind: FsErrorKind })
  | DecodeError
  | ProcessError
  | EnvError;

/** `FsError<"Io"> | { kind: "NotFound" } | RangeError` → `"Io"` */
type KindsIn<E> = E extends Translatable ? E["kind"] : never;

/**
 * The members of a union that do not depend on a type parameter: `"Io" | KindsIn<T>` → `"Io"`.
 * A test of such a union waits until `T` is known, but inference from inside an object does not, and a
 * template literal matches only the literals. `Keys` only keeps the compiler from working this out
 * where it is declared, before there is a call.
 */
type Known<Kinds, Keys> = { kinds: Kinds; keys: Keys } extends
  { kinds: `${infer K}`; keys: PropertyKey } | { keys: PropertyKey }
  ? K
  : never;

/** The kinds among `K` whose rules in `Table` did not come from `forKinds`. */
type NotShared<Table, K> = K extends keyof Table ? (Table[K] extends Shared ? never : K) : never;

type AllKinds = readonly [
  ...typeof fsErrorKinds,
  ...["InvalidEncoding", "InvalidJson", "InvalidShape", "Exited", "Killed", "MissingEnv"],
];

/**
 * `("Io" | "Busy", AllKinds, "Text:")` → `"Text: Busy Io"`. The compiler abbreviates a long union, but
 * prints a string whole up to 320 characters. That is enough for every kind, if there are no commas.
 */
type Joined<K, Rest, Text extends string> = Rest extends readonly [
  infer First extends string,
  ...infer Others,
]
  ? First extends K
    ? Joined<K, Others, `${Text} ${First}`>
    : Joined<K, Others, Text>
  : Text;

/** `"Io" | "NotFond"` → `"NotFond is not one of kindfs's kinds"` */
export type MisspeltMessage<Keys> = Keys extends Kind
  ? never
  : `${Keys extends string | number ? Keys : "A symbol"} is not one of kindfs's kinds`;

/** `("Io" | "Busy", "These kinds")` → `"These kinds: Busy Io"` */
type ListMessage<K, Lead extends string> = [K] extends [never]
  ? never
  : Joined<K, AllKinds, `${Lead}:`>;

/** Every object. Naming the usual tags keeps an inline `kind`, `code` or `_tag` a literal. */
type AnyError =
  NewError | { readonly code: NewError["kind"] } | { readonly _tag: NewError["kind"] } | object;

/** Rules for some of kindfs's kinds. An error has a `kind` too, so `.mapErr(policy)` gets that message. */
type Rules = { readonly kind?: "Call the policy, as in policy({})" } & {
  readonly [K in Kind]?: ((error: KindfsError<K>) => AnyError) | Keep;
};

/**
 * The parameter for a table of rules. No entry may be optional, and the rule for a misspelt kind gets a
 * parameter type, so that it is not reported a second time.
 *
 * `Table` is inferred from a branch that is never taken, so it has the rules' types even if one is refused.
 * If a rule has an untyped parameter, `Table` is `unknown` on the compiler's first pass and in a refused
 * call. `Keys` is always inferred.
 */
export type TableArgument<Table, Keys extends PropertyKey> = Rules & {
  readonly [K in Keys]: K extends Kind ? NonNullable<unknown> : (error: KindfsError) => unknown;
} & ([Table] extends [unknown] ? object : Table);

/** `"Io" | "NotFond"` → `FsError<"Io">` */
type ErrorsOf<K> = K extends Kind ? KindfsError<K> : never;

/** `(() => { kind: "Gone" }, "Io")` → `{ kind: "Gone" }`, and `(Keep, "Io")` → `FsError<"Io">` */
type Outcome<Rule, K> = Rule extends (error: never) => infer Made ? Made : ErrorsOf<Given<K>>;

/** What a call's own rules make of the kinds `K`. `Table` may be a union of tables that have different keys. */
type BySpecial<Table, K> = Table extends unknown
  ? { [P in keyof Table]: Outcome<Table[P], P> }[K & keyof Table]
  : never;

/** What the policy's rules make of the errors `E`, less those of the kinds `Skipped`. */
type ByGeneral<E, General, Skipped> = E extends Translatable
  ? ByKind<E, Exclude<E["kind"], Skipped>, General>
  : Given<E>;
type ByKind<E, K, General> = K extends keyof General ? General[K] : Given<E>;

/** What `definePolicy` returns. `General` maps each kind that has a rule to the error that it becomes. */
export interface Policy<General> {
  /**
   * Returns the function for `mapErr` or `TE.mapLeft`. `special` has the rules for this call alone,
   * and may be `{}`. A kind that can reach the call and has no rule is a compile error, and so is a
   * rule in `special` for a kind that cannot.
   */
  <
    Table,
    Keys extends PropertyKey = never,
    E = ErrorsOf<keyof General | Keys>,
    // The rest are never inferred. As defaults they are worked out once, and not at each mention.
    Reached = Known<KindsIn<E>, Keys>,
    Missing = Exclude<Reached, keyof General | Keys>,
    Impossible = NotShared<Table, Exclude<Extract<Keys, Kind>, Reached>>,
  >(
    this: Refuse<
      | ListMessage<Missing, "These kinds have no rule">
      | ListMessage<Impossible, "These kinds cannot occur">
      | MisspeltMessage<Keys>
    >,
    special: TableArgument<Table, Keys>,
  ): (error: E) =>
    // A refused call gets the type that it was meant to have, so that it causes no second error: the
    // missing kinds are left out, and what the refused rules return is put in.
    | ByGeneral<E, General, Keys | Missing>
    | BySpecial<Table, KindsIn<E> | Impossible | Exclude<Keys, Kind>>;
}

/**
 * `{ Io: () => Lost; Busy: Keep }` → `Policy<{ Io: Lost; Busy: FsError<"Busy"> }>`. A table that is
 * refused for a misspelling counts as complete, so that its calls are not refused too.
 */
export type PolicyFor<Table, Keys> =
  Policy<{
    [K in [Keys] extends [Kind] ? Keys : Kind]: Outcome<Entries<Table, K>, K>;
  }> extends infer Plain
    ? Plain
    : never;
