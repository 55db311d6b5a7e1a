/** The type of `match(cases)`, which may be written apart from any error: `const status = match({})`. */
import type { Tagged } from "../kinds.js";
import type { Exhaustive } from "./rule-types.js";
import type { Literal, Settings, VisibleKinds, Widened, WidenedCovered } from "./widened.js";

/**
 * Whether the compiler had no error to infer from. `E` is then `Tagged`, as it also is for an error
 * that is `unknown` or wholly widened; but only then does `Seen` keep its default, `never`.
 */
export type IsApart<E, Seen> = 0 extends 1 & E
  ? false
  : [Tagged, VisibleKinds<E> | Seen] extends [E, never]
    ? true
    : false;

/** {@link Exhaustive}, unless the check has to wait for each use of the cases. */
export type ExhaustiveHere<C, E extends Tagged, Seen> =
  IsApart<E, Seen> extends true ? unknown : Exhaustive<C, E>;

/** The kinds that have a case. Under `kindfs/strict`, an index signature is not one. */
type WithCase<Handled> = "strict" extends keyof Settings ? Literal<Handled> : Handled;

/**
 * Accepts a type parameter `E` whose constraint has only kinds with a case, which {@link Covered}
 * cannot work out. For a known `E` with another kind it is `never`, so it adds nothing to the message.
 */
type Listed<E, Handled> = {
  fits: { readonly kind: WithCase<Handled> };
}[[E] extends [{ readonly kind: Handled }] ? "fits" : never];

/** A match as a function. If its cases were written apart from any error, each use checks them. */
export type Matcher<E extends Tagged, Seen, Handled, Out> =
  IsApart<E, Seen> extends true
    ? <Reached>(
        error: Reached & NoInfer<Covered<Reached, Handled> | Listed<Reached, Handled>>,
      ) => Out
    : [E] extends [unknown]
      ? (error: E) => Out
      : (error: Seen) => Out; // Never taken: it is where the compiler infers `Seen`.

/**
 * Accepts an `E` only if the kinds in `Handled` are enough for it. It appears in the type of a `match`
 * that is held in a variable. It accepts `unknown`, which `TE.mapLeft` passes outside a pipe.
 */
export type Covered<E, Handled> = unknown extends E
  ? unknown
  : [E] extends [Tagged]
    ? [Exclude<VisibleKinds<E>, Handled>] extends [never]
      ? [Widened<E["kind"]>] extends [never]
        ? unknown
        : WidenedCovered<Record<Handled & string, unknown>, E>
      : { readonly [K in Exclude<VisibleKinds<E>, Handled> as `a case for ${K}`]: never }
    : Tagged;
