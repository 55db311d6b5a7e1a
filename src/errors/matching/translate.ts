/** Turning the errors of one layer into those of the next. */
import { field } from "../classify.js";
import type { Tagged } from "../kinds.js";
import type {
  Exhaustive,
  Keep,
  NewError,
  OnlyKinds,
  Rest,
  Rules,
  Translated,
  TranslatedOr,
} from "./rule-types.js";
import { withCause } from "./with-cause.js";

/** The rule that lets a kind through as it is. */
export const keep = Symbol.for("kindfs.keep") as Keep; // The brand exists only in the type.

/** Whether a table has an entry, of its own or from its class. What every object has does not count. */
function hasEntry(table: object, kind: string): boolean {
  if (Object.hasOwn(table, kind)) return true;
  let layer = Reflect.getPrototypeOf(table);
  while (layer !== null && !Object.hasOwn(layer, kind)) layer = Reflect.getPrototypeOf(layer);
  if (layer === null || field(field(layer, kind), "prototype") === layer) return false;
  // Object.prototype is known by a member, since under Jest a table may come from another realm.
  return !Object.hasOwn(layer, "isPrototypeOf");
}

/** The entry for an error's kind. A function is bound to the table, so a method can use `this`. */
export function ruleFor(rules: object, error: unknown): unknown {
  const kind = field(error, "kind");
  const entry = typeof kind === "string" && hasEntry(rules, kind) ? field(rules, kind) : undefined;
  return typeof entry === "function" ? entry.bind(rules) : entry;
}

/** The error that a rule makes, with the old one as its cause. Anything but a function keeps the old one. */
export function applyRule(rule: unknown, error: unknown): unknown {
  if (typeof rule !== "function") return error;
  // The signatures of its callers let only a function of this error be a rule.
  return withCause((rule as (error: unknown) => unknown)(error), error);
}

/**
 * Translates every kind, for `mapErr`. Each rule is a function to the new error, or {@link keep}. A
 * missing, impossible or misspelt kind is a compile error that names it. The new error gets the
 * old one as its `cause`, unless the rule chose another.
 */
export function translate<
  E extends Tagged,
  R extends Rules<E> & OnlyKinds<R, E> & Exhaustive<R, E>,
>(rules: R): (error: E) => Translated<E, R>;
export function translate(rules: object): (error: unknown) => unknown {
  return (error) => applyRule(ruleFor(rules, error), error);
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
  return (error) => applyRule(ruleFor(rules, error) ?? otherwise, error);
}

/**
 * Makes one table of rules for every kind of `E`, to share among operations. Each use of the
 * function that it gives has in its type only the errors that this use can reach.
 */
export function translator<E extends Tagged>(): <
  R extends Rules<E> & OnlyKinds<R, E> & Exhaustive<R, E>,
>(
  rules: R,
) => <Reached extends E>(error: Reached) => Translated<Reached, R>;
export function translator(): unknown {
  return translate;
}
