/** The type guard for kinds. */
import { field } from "../classify.js";
import type { Tagged } from "../kinds.js";
import type { OfKind } from "./rule-types.js";
import type { SureKinds } from "./widened.js";

/**
 * The errors of `E` that `hasKind` can pick with a list of kinds. Those that it may not pick get a mark
 * that no error has, so the guard does not take them out of its false branch.
 */
export type OfKinds<E, List extends readonly unknown[]> = [List[number]] extends [SureKinds<List>]
  ? OfKind<E, List[number]>
  : | OfKind<E, SureKinds<List>>
    | (OfKind<E, Exclude<List[number], SureKinds<List>>> & { readonly "~listed": true });

/** Whether a value of unknown type, such as a caught one, has one of the kinds. */
export function hasKind<T, K extends string>(
  error: unknown extends T ? T : never,
  ...kinds: readonly K[]
): error is (unknown extends T ? T : never) & { readonly kind: K };
/**
 * Whether the error has one of the kinds. A kind that it cannot have is a compile error. The false
 * branch loses only the kinds that are sure to be listed: literals, or those of an `as const` array.
 */
export function hasKind<E extends Tagged, const List extends readonly E["kind"][]>(
  error: E,
  ...kinds: List
): error is OfKinds<E, List> & E;
/** Whether the error has one of the kinds, where the type arguments state them. */
export function hasKind<E extends Tagged, K extends E["kind"]>(
  error: E,
  ...kinds: readonly K[]
): error is OfKind<E, K> & E;
export function hasKind(error: unknown, ...kinds: readonly unknown[]): boolean {
  const kind = field(error, "kind");
  return kind !== undefined && kinds.includes(kind);
}
