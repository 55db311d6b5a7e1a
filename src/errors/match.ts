import { err } from "neverthrow";
import { field } from "./classify.js";
import type { Tagged } from "./kinds.js";
import { printable } from "./message.js";
import type { Cases, OfKind, OnlyKinds, Recovered, Recovery, Returned } from "./rule-types.js";
import { ruleFor } from "./translate.js";

type Case = (error: unknown) => unknown;

/**
 * An exhaustive match as a function of the error, for `.match(onOk, ...)`, `mapErr` and `pipe`. A
 * missing or impossible case is a compile error that names the kind.
 */
export function match<E extends Tagged, C extends Cases<E> & OnlyKinds<C, E>>(
  cases: C,
): (error: E) => Returned<C[keyof C]>;
/**
 * Calls the case for the error's kind and returns what it returns. A missing or impossible case is
 * a compile error that names the kind. Code that gets round the compiler and leaves out a case has
 * a bug, and gets a `TypeError` whose `cause` is the error.
 */
export function match<E extends Tagged, C extends Cases<E> & OnlyKinds<C, E>>(
  error: E,
  cases: C,
): Returned<C[keyof C]>;
export function match(first: object, cases?: object): unknown {
  return cases === undefined ? (error: unknown) => choose(error, first) : choose(first, cases);
}

function choose(error: unknown, cases: object): unknown {
  const chosen = ruleFor(cases, error);
  if (typeof chosen === "function") return (chosen as Case)(error);
  const kind = printable(String(field(error, "kind")));
  throw new TypeError(`match has no case for the kind ${kind}`, { cause: error });
}

/**
 * Handles some kinds, for `orElse`. Each rule returns a `Result` or `ResultAsync`, and its kind
 * leaves the type. The other kinds stay errors.
 */
export function recover<E extends Tagged, R extends Partial<Cases<E, Recovery>> & OnlyKinds<R, E>>(
  rules: R,
): (error: E) => Recovered<E, R>;
export function recover(rules: object): Case {
  return (error) => {
    const rule = ruleFor(rules, error);
    return typeof rule === "function" ? (rule as Case)(error) : err(error);
  };
}

/** Whether the error has one of the kinds. A kind that it cannot have is a compile error. */
export function hasKind<E extends Tagged, K extends E["kind"]>(
  error: E,
  ...kinds: readonly K[]
): error is OfKind<E, K> & E;
/** Whether a value of unknown type, such as a caught one, has one of the kinds. */
export function hasKind<T, K extends string>(
  error: unknown extends T ? T : never,
  ...kinds: readonly K[]
): error is (unknown extends T ? T : never) & { readonly kind: K };
export function hasKind(error: unknown, ...kinds: readonly unknown[]): boolean {
  const kind = field(error, "kind");
  return kind !== undefined && kinds.includes(kind);
}
