import { amend } from "./amend.js";
import { field } from "./classify.js";
import type { Tagged } from "./kinds.js";
import type {
  Keep,
  NewError,
  OnlyKinds,
  Rest,
  Rules,
  Translated,
  TranslatedOr,
} from "./rule-types.js";

/** The rule that lets a kind through as it is. */
export const keep = Symbol.for("kindfs.keep") as Keep; // Sound: the brand is in the type alone.

/** The entry for an error's kind. A kind such as `constructor` does not find `Object`'s. */
export function ruleFor(rules: object, error: unknown): unknown {
  const kind = field(error, "kind");
  return typeof kind === "string" && Object.hasOwn(rules, kind) ? field(rules, kind) : undefined;
}

function apply(rule: unknown, error: unknown): unknown {
  if (typeof rule !== "function") return error;
  const made = (rule as (error: unknown) => unknown)(error);
  return made === error || field(made, "cause") !== undefined
    ? made
    : amend(made, { cause: error });
}

/**
 * Translates every kind, for `mapErr`. Each rule is a function to the new error, or {@link keep}. A
 * missing, impossible or misspelt kind is a compile error that names it. A new error that has no
 * `cause` gets the old one as its `cause`.
 */
export function translate<E extends Tagged, R extends Rules<E> & OnlyKinds<R, E>>(
  rules: R,
): (error: E) => Translated<E, R>;
export function translate(rules: object): (error: unknown) => unknown {
  return (error) => apply(ruleFor(rules, error), error);
}

/**
 * Translates some kinds, for `mapErr`. The others pass through and stay in the type. In all else
 * it is like {@link translate}.
 */
export function translateSome<E extends Tagged, R extends Partial<Rules<E>> & OnlyKinds<R, E>>(
  rules: R,
): (error: E) => Translated<E, R>;
/** Translates some kinds by their rules, and all the others by `otherwise`. */
export function translateSome<
  E extends Tagged,
  R extends Partial<Rules<E>> & OnlyKinds<R, E>,
  O extends NewError,
>(rules: R, otherwise: (error: Rest<E, R>) => O): (error: E) => TranslatedOr<E, R, O>;
export function translateSome(rules: object, otherwise?: unknown): (error: unknown) => unknown {
  return (error) => apply(ruleFor(rules, error) ?? otherwise, error);
}

/**
 * Makes one table of rules for every kind of `E`, to share among operations. Each use of the
 * function that it gives has in its type only the errors that this use can reach.
 */
export function translator<E extends Tagged>(): <R extends Rules<E> & OnlyKinds<R, E>>(
  rules: R,
) => <Reached extends E>(error: Reached) => Translated<Reached, R>;
export function translator(): unknown {
  return translate;
}
