/** The checks that keep a table exhaustive when a kind has widened from a literal to `string`. */
import type { Tagged } from "../kinds.js";

/** What the program has switched on. Importing `kindfs/strict` adds `strict`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Settings {}

/** The kinds among `K` that stand for many, such as `string` and `Http${number}`. */
export type Widened<K> = K extends string
  ? Record<never, never> extends Record<K, 1>
    ? K
    : never
  : never;

/** The kinds among `K` that are literals. */
export type Literal<K> = K extends string ? ([Widened<K>] extends [never] ? K : never) : never;

/** `K`, if it is one literal and not a choice of several. */
type Single<K, All = K> = K extends unknown ? ([All] extends [K] ? Literal<K> : never) : never;

/** The fixed places of a tuple. An array has none. */
type Places<List> = keyof List & `${number}`;

/** The kinds that a list is sure to hold. An array may hold any of its kinds, or none. */
export type SureKinds<List> = { [At in Places<List>]: Single<List[At]> }[Places<List>];

/** The kinds of `E` that the compiler can see. In `E["kind"]`, one `string` swallows them all. */
export type VisibleKinds<E> = E extends Tagged ? Literal<E["kind"]> : never;

/** The compiler reports this property as missing, so its name is the message. */
export interface WidenedKind {
  readonly "A kind has widened to string. Where that error is made, write fail({ kind }) or add as const": never;
}

/** The keys that cannot be the entry for a widened kind. Under `kindfs/strict`, none can. */
type Taken<E> = "strict" extends keyof Settings ? PropertyKey : VisibleKinds<E>;

/**
 * Refuses a table `R` that has nothing for a widened kind of `E`. `R` is `unknown` on the compiler's
 * first pass, which must succeed for the entries to get their types.
 */
export type WidenedCovered<R, E> = [Exclude<keyof R, Taken<E>>] extends [never]
  ? unknown extends R
    ? unknown
    : WidenedKind
  : unknown;
