/** An `Err` whose kind stays a literal. */
import { type Err, err } from "neverthrow";
import type { NewError } from "./rule-types.js";

/**
 * neverthrow's `err`, for an error that has a `kind`. `err({ kind: "Empty" })` often has the kind
 * `string`, which no `match` can check; `fail({ kind: "Empty" })` has the kind `"Empty"`.
 */
export function fail<E extends NewError>(error: E): Err<never, E> {
  return err(error);
}
