import type { ResultAsync } from "neverthrow";

/**
 * The forms in which an asynchronous operation can give its outcome. Each signature is written once
 * over this table, because a mapped type would drop its generics. `kindfs/fp-ts` adds a second entry.
 */
export interface Faces<T, E> {
  readonly neverthrow: ResultAsync<T, E>;
}

/** The name of an entry in {@link Faces}. */
export type Face = keyof Faces<never, never>;

/** The outcome of an operation: a `ResultAsync<T, E>`, or in `kindfs/fp-ts` a `TaskEither<E, T>`. */
export type Async<F extends Face, T, E> = Faces<T, E>[F];
