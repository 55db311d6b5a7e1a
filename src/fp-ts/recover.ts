/** Turning some failures into successes, by rules that give tasks. */
import type { Right } from "fp-ts/lib/Either.js";
import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import { err } from "neverthrow";
import type { Tagged } from "../errors/kinds.js";
import type {
  Cases,
  ErrorOf,
  OnlyKinds,
  Rest,
  ReturnedFor,
} from "../errors/matching/rule-types.js";
import { ruleFor } from "../errors/matching/translate.js";
import { resultIn, startIfTask } from "../operation/outcome.js";
import { toEither } from "./convert.js";

/** An `Either` that names no `left`, since `E.right(1)` would adopt that type as its error. */
type Sided = { readonly _tag: "Left" | "Right" };

/** The value of an `Either` or a `TaskEither`. */
type RightOf<Out> =
  Out extends Right<infer T> ? T : Out extends TaskEither<unknown, infer T> ? T : never;

/** The task that `E` becomes under the rules `R`. `extends infer` stops inference from the result. */
type Recovered<E extends Tagged, R> = [ReturnedFor<R, E["kind"]>, Rest<E, R>] extends [
  infer Out,
  infer Left,
]
  ? TaskEither<ErrorOf<Out> | Left, RightOf<Out>>
  : never;

/**
 * Handles some kinds, for `TE.orElseW`. Each rule gives a `TaskEither` or an `Either`, and its kind
 * leaves the type. The other kinds stay errors.
 */
export function recover<
  E extends Tagged,
  R extends Partial<Cases<E, (() => Promise<Sided>) | Sided>> & OnlyKinds<R, E>,
>(rules: R): (error: E) => Recovered<E, R>;
export function recover(rules: object): (error: Tagged) => TaskEither<unknown, unknown> {
  return (error) => {
    const rule = ruleFor(rules, error);
    const outcome: unknown = typeof rule === "function" ? rule.call(rules, error) : undefined;
    return async () => toEither(resultIn(await startIfTask(outcome)) ?? err(error));
  };
}
