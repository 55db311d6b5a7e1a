/** The types of tables of rules and cases, and of what they make of an error. */
import type { Err, Result, ResultAsync } from "neverthrow";
import type { Kind, Tagged } from "../kinds.js";
import type { Literal, VisibleKinds, Widened, WidenedCovered } from "./widened.js";

/** The members of `E` that can have the kind `K`, narrowed to it. */
export type OfKind<E, K> = E extends Tagged
  ? E["kind"] extends K
    ? E
    : K extends E["kind"]
      ? E & { readonly kind: K }
      : never
  : never;

/** The type of `keep`. A `unique symbol` would widen to `symbol` in a table held in a variable. */
export type Keep = symbol & { readonly "~keep": true };

/** What a rule returns. The odd `kind` makes the compiler keep an inline literal as a literal. */
export interface NewError {
  readonly kind: "" | (string & {});
}

/** Shown by the compiler where a rule or case is given for a kind that cannot occur. */
export interface KindCannotOccur<K> {
  readonly cannotOccur: K;
}

/** The mark on each entry that `forKinds` makes. It is in the type alone. */
export interface Shared {
  readonly "~shared": true;
}

/** The key under which a table's type has the rule for a list whose kinds the compiler cannot see. */
type Unlisted = "~unlisted";

/** The keys of `R` that need not be able to occur. */
type Excused<R> = {
  [K in keyof R & (Kind | Unlisted)]: R[K] extends Shared | undefined ? K : never;
}[keyof R & (Kind | Unlisted)];

/**
 * Refuses the keys of `R` that are not kinds of `E`, except a kind of kindfs's that came from
 * `forKinds`. It belongs in a type parameter's constraint: on the argument itself it stops `E` from
 * being inferred through `mapErr`.
 */
export type OnlyKinds<R, E extends Tagged> = {
  readonly [K in Exclude<keyof R, E["kind"] | Excused<R>>]: KindCannotOccur<K>;
};

/** One rule for each kind of `E`: a function to the new error, or `keep`. */
export type Rules<E extends Tagged> = {
  readonly [K in E["kind"]]: ((error: OfKind<E, K>) => NewError) | Keep;
};

/** Marks a type argument that the compiler took from {@link Anything} for want of a real one. */
export interface Unstated {
  readonly "~unstated": true;
}

/** Accepts every value, as `unknown` does, but keeps an inline `kind` literal as a literal. */
export type Anything = NewError | Unstated | NonNullable<unknown> | null | undefined;

/** One function for each kind of `E`. */
export type Cases<E extends Tagged, T = Anything | void> = {
  readonly [K in E["kind"]]: (error: OfKind<E, K>) => T;
};

/** What the table `R` needs if a kind of `E` has widened, since a mapped type then demands nothing. */
export type Exhaustive<R, E extends Tagged> = [Widened<E["kind"]>] extends [never]
  ? unknown
  : { readonly [K in VisibleKinds<E>]: ((error: E) => Anything | void) | Keep } & WidenedCovered<
      R,
      E
    >;

/** What a rule of `recover` returns. */
export type Recovery = Result<Anything | void, Anything> | ResultAsync<Anything | void, Anything>;

/** Something that `await` turns into a `T`. A `ResultAsync` does not quite fit `PromiseLike`. */
export interface Thenable<T> {
  then(done: (value: T) => never): unknown;
}

/** A `Result`, in a form that keeps the literal in `return err({ kind: "Own" })` from widening. */
export interface ResultLike {
  isErr(): boolean;
  readonly error?: Anything;
}

/** `T`, but not inferred from where it stands. Unlike `NoInfer`, it leaves no trace in a hover. */
export type Given<T> = [T][T extends unknown ? 0 : never];

/** What the functions in the union `F` return. */
export type Returned<F> = F extends (error: never) => infer T ? T : never;

/** The errors of `E` that `R` may have no rule for. */
export type Rest<E, R> = E extends Tagged ? OfKind<E, RestKinds<E["kind"], R>> : never;

/** The errors of `E` that may pass `R` unchanged. */
export type Unhandled<E, R> = E extends Tagged
  ? OfKind<E, RestKinds<E["kind"], R> | KeptKinds<E["kind"], R>>
  : never;

/** The entries of `R` for the keys `K`. `R` may be a union of tables that have different keys. */
export type Entries<R, K = PropertyKey> = R extends unknown ? R[K & keyof R] : never;

/** What the rules of `R` return for errors of the kinds `K`. An error of type `any` may have any kind. */
export type ReturnedFor<R, K> = Returned<Entries<R, (unknown extends K ? string : K) | Unlisted>>;

// An index signature does not promise an entry, so only a literal key takes a kind away.
type RestKinds<K, R> = K extends (0 extends 1 & R ? string : Literal<keyof R>)
  ? undefined extends Entries<R, K>
    ? K
    : never
  : K;
type KeptKinds<K, R> = K extends unknown
  ? Keep & Shared extends Entries<R, K | Unlisted>
    ? K
    : never
  : never;

// `extends infer` is a wall that inference does not cross. Without it, the type that a caller expects
// of the result is taken as a hint about the rules. It also makes a hover show the plain union.

/** The errors that `E` becomes under the rules `R`. */
export type Translated<E extends Tagged, R> =
  ReturnedFor<R, E["kind"]> | Unhandled<E, R> extends infer Errors
  ? Errors
  : never;

/** The errors that `E` becomes under the rules `R`, where the rest become `O`. */
export type TranslatedOr<E extends Tagged, R, O> =
  ReturnedFor<R, E["kind"]> | OfKind<E, KeptKinds<E["kind"], R>> | O extends infer Errors
  ? Errors
  : never;

type Stated<T> = unknown extends T
  ? [Unstated] extends [T extends Unstated ? T : never]
    ? 0 extends 1 & T
      ? T
      : never
    : T
  : T;
type RecoveredValue<X> = X extends { readonly value: infer T }
  ? T
  : X extends ResultAsync<infer T, unknown>
    ? Stated<T>
    : never;
type RecoveredError<X> = X extends { readonly error: infer E }
  ? E
  : X extends ResultAsync<unknown, infer E>
    ? Stated<E>
    : never;
type Outcome<X, T, E> = [Extract<X, Thenable<unknown>>] extends [never]
  ? Result<T, E>
  : Result<T, E> | ResultAsync<T, E>;

/** What the function from `recover` returns. It is a plain `Result` unless a rule is asynchronous. */
export type Recovered<E extends Tagged, R> = [ReturnedFor<R, E["kind"]>, Rest<E, R>] extends [
  infer X,
  infer Left,
]
  ? Outcome<X, RecoveredValue<X>, RecoveredError<X> | Left>
  : never;

/**
 * The error type of a function that returns a `Result`, `ResultAsync`, `Promise<Result>`,
 * `ResultStream` or `TaskEither`. For a kindfs operation it covers every call, so it has the kinds
 * that options can add; `ErrorOf<typeof readFile<undefined>>` is the row without a signal.
 */
export type ErrorOf<F> = F extends (...args: never) => infer R ? ErrorIn<R> : ErrorIn<F>;

/** The error type of a `Result`, or of something that leads to one. */
export type ErrorIn<R> =
  R extends Err<unknown, infer E>
    ? E
    : R extends Thenable<infer Inner>
      ? ErrorIn<Inner>
      : R extends AsyncIterable<infer Item>
        ? ErrorIn<Item>
        : R extends { readonly _tag: "Left"; readonly left: infer E }
          ? E
          : R extends () => infer Task
            ? ErrorIn<Task>
            : never;
