/** The forms that an operation takes. Its signature is written once for all of them. */
import type { Result, ResultAsync } from "neverthrow";
import type { Signal } from "../errors/rows.js";

/**
 * What an operation gives in each form. A signature picks from this table, because a mapped type
 * would drop its type parameters. `kindfs/fp-ts` adds a third entry.
 */
export interface Forms<T, E> {
  readonly neverthrow: ResultAsync<T, E>;
  readonly sync: Result<T, E>;
}

/** The name of an entry in {@link Forms}. */
export type Form = keyof Forms<never, never>;
/** The forms that a `FileSystem` can have. */
export type AsyncForm = Exclude<Form, "sync">;

/** A `ResultAsync<T, E>`; in `kindfs/sync` a `Result<T, E>`; in `kindfs/fp-ts` a `TaskEither<E, T>`. */
export type Gives<F extends Form, T, E> = Forms<T, E>[F];

/**
 * `T`, for an argument that a synchronous call cannot take. This and {@link SignalIn} are look-ups
 * because nothing fits a conditional type while `F` is a type parameter of the caller's.
 */
export type IfAsync<F extends Form, T> = T &
  { neverthrow: unknown; "fp-ts": unknown; sync: never }[F];

/** What the `signal` option may be in a form. */
export type SignalIn<F extends Form> = { neverthrow: Signal; "fp-ts": Signal; sync: undefined }[F];
