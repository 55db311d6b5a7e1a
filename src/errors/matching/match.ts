/** Choosing what to do by the kind of an error. */
import { err } from "neverthrow";
import { field } from "../classify.js";
import type { Tagged } from "../kinds.js";
import type { ExhaustiveHere, Matcher } from "./matcher.js";
import { printable } from "../message.js";
import type {
  Anything,
  Cases,
  Exhaustive,
  OnlyKinds,
  Recovered,
  Recovery,
  Rest,
  Returned,
  ReturnedFor,
} from "./rule-types.js";
import { ruleFor } from "./translate.js";

/** The keys of `C` that are not optional. `any` admits `undefined` too, so it is tested for first. */
type SureKeys<C> = {
  [K in keyof C]-?: 0 extends 1 & C[K] ? K : undefined extends C[K] ? never : K;
}[keyof C];

type Case = (error: unknown) => unknown;

/**
 * An exhaustive match as a function of the error, for `.match(onOk, ...)`, `mapErr` and `pipe`. A
 * missing or impossible case is a compile error that names the kind.
 */
export function match<
  E extends Tagged,
  C extends Cases<E> & OnlyKinds<C, E> & ExhaustiveHere<C, E, Seen>,
  Seen = never,
>(cases: C): Matcher<E, Seen, SureKeys<C>, ReturnedFor<C, E["kind"]>>;
/**
 * Not to be called. The compiler infers the earlier steps of a `pipe` first only for a function that
 * has a generic overload that plainly returns a function.
 * @hidden
 */
export function match<E>(this: never): (error: E) => never;
/**
 * Calls the case for the error's kind and returns what it returns. A missing or impossible case is
 * a compile error that names the kind. Code that gets round the compiler and leaves out a case has
 * a bug, and gets a `TypeError` whose `cause` is the error.
 */
export function match<E extends Tagged, C extends Cases<E> & OnlyKinds<C, E> & Exhaustive<C, E>>(
  error: E,
  cases: C,
): ReturnedFor<C, E["kind"]>;
export function match(first?: object, cases?: object): unknown {
  return cases === undefined
    ? (error: unknown) => callCase(error, first ?? {})
    : callCase(first, cases);
}

function callCase(error: unknown, cases: object): unknown {
  const chosen = ruleFor(cases, error);
  if (typeof chosen === "function") return (chosen as Case)(error);
  const kind = printable(String(field(error, "kind")));
  throw new TypeError(`match has no case for the kind ${kind}`, { cause: error });
}

/** The members of `E` that have a kind. */
type WithKind<E> = unknown extends E ? Tagged : Extract<E, Tagged>;
/** Cases for some of the kinds of `E`. */
type SomeCases<C, E> = Partial<Cases<WithKind<E>>> & OnlyKinds<C, WithKind<E>>;
/** The default, for the errors of `E` that the cases `C` may leave. */
type Otherwise<C, E> = (error: E extends Tagged ? Rest<E, C> : E) => Anything | void;

/**
 * A match with a default, as a function of the error. `otherwise` gets each kind that has no case,
 * and each error that has no `kind`. An impossible case is a compile error that names the kind.
 */
export function matchSome<E, C extends SomeCases<C, E>, O extends Otherwise<C, E>>(
  cases: C,
  otherwise: O,
): (error: E) => ReturnedFor<C, WithKind<E>["kind"]> | Returned<O>;
/** Calls the case for the error's kind, or `otherwise` if there is none, and returns what it returns. */
export function matchSome<E, C extends SomeCases<C, E>, O extends Otherwise<C, E>>(
  error: E,
  cases: C,
  otherwise: O,
): ReturnedFor<C, WithKind<E>["kind"]> | Returned<O>;
export function matchSome(...args: unknown[]): unknown {
  const [cases, otherwise] = args.slice(-2);
  if (typeof cases !== "object" || cases === null || typeof otherwise !== "function")
    throw new TypeError("matchSome needs an object of cases, and then a function for the rest");
  const handle: Case = (error) => {
    const chosen = ruleFor(cases, error);
    // The signatures let only functions of this error through.
    return ((typeof chosen === "function" ? chosen : otherwise) as Case)(error);
  };
  return args.length > 2 ? handle(args[0]) : handle;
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
