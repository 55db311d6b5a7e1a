/** One rule for several kinds, to spread into any table. */
import type { Kind, KindfsError } from "../kinds.js";
import type { Anything, Keep, ResultLike, Thenable } from "./rule-types.js";
import { keep } from "./translate.js";
import type { Literal, SureKinds, Widened } from "./widened.js";

/** The errors of the kinds `K`. Of a kind that is not kindfs's, only the name is known. */
type ErrorsOf<K> = K extends Kind ? KindfsError<K> : { readonly kind: K };

/** Any value. Naming the results keeps the kind in `err({ kind })` a literal. */
type Returnable = Anything | void | ResultLike | Thenable<{ isErr(): boolean }>;

/** The kinds that a list may hold, and may not. A `string` could be any kind at all. */
type UnsureKinds<List extends readonly string[]> =
  | Exclude<Literal<List[number]>, SureKinds<List>>
  | ([Widened<List[number]>] extends [never] ? never : "~unlisted");

/** The table that gives each kind in `List` the entry `Entry`. */
type Table<List extends readonly string[], Entry> = {
  readonly [K in SureKinds<List>]: Entry;
} & {
  readonly [K in UnsureKinds<List>]?: Entry;
} extends infer Entries
  ? { [K in keyof Entries]: Entries[K] }
  : never;

/**
 * Gives one rule to several kinds. Spread the result into a table for `translate`, `translateSome`,
 * `translator`, `match`, `matchSome` or `recover`, or pass it as the table.
 *
 * The list may hold kinds of kindfs's that cannot occur there, so operations can share it. Declare a
 * shared list `as const`: one whose kinds the compiler cannot see covers none of them. An inline rule
 * knows the fields of kindfs's errors; to use those of your own errors, give its parameter a type.
 */
export function forKinds<
  const List extends readonly (Kind | (string & {}))[],
  Rule extends ((error: never) => Returnable) | Keep = (
    error: ErrorsOf<List[number]>,
  ) => Returnable,
>(kinds: List, rule: Rule): Table<List, Rule & { readonly "~shared": true }>;
export function forKinds(kinds: readonly unknown[], rule: unknown): object {
  if (!Array.isArray(kinds) || kinds.some((kind) => typeof kind !== "string"))
    throw new TypeError("forKinds needs an array of kinds");
  if (typeof rule !== "function" && rule !== keep)
    throw new TypeError("forKinds needs a function, or keep, after its kinds");
  return Object.fromEntries(kinds.map((kind: string) => [kind, rule] as const));
}
