/** Turns a Standard Schema's issues into ours, looking inside those of zod's unions. */
import { field } from "../../errors/classify.js";
import { type Refusal, Tally } from "./issues.js";
import { addUnion, type Finding, toIssue } from "./unions.js";

/** One issue, as a Standard Schema reports it. */
export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What zod adds. Version 4 has `errors` and `values`; version 3 has `unionErrors` and `options`. */
interface ZodIssue extends StandardIssue {
  readonly code?: unknown;
  readonly errors?: readonly (readonly ZodIssue[])[];
  readonly unionErrors?: readonly { readonly issues: readonly ZodIssue[] }[];
  readonly expected?: unknown;
  readonly values?: readonly unknown[];
  readonly options?: readonly unknown[];
}

function keysOf({ path }: StandardIssue, base: readonly PropertyKey[]): PropertyKey[] {
  return [...base, ...Array.from(path ?? [], (key) => (typeof key === "object" ? key.key : key))];
}

/** What zod would have accepted, where it says so. */
function expectedBy(issue: ZodIssue): Pick<Finding, "expected" | "isLiteral"> {
  const { code } = issue;
  if (code === "invalid_type") return { expected: [String(issue.expected)] };
  if (code !== "invalid_value" && code !== "invalid_enum_value" && code !== "invalid_literal") {
    return {};
  }
  const expected = (issue.values ?? issue.options ?? [issue.expected]).map((value) =>
    typeof value === "string" ? JSON.stringify(value) : String(value),
  );
  return { expected, isLiteral: true };
}

function collect(
  issues: readonly ZodIssue[],
  base: readonly PropertyKey[],
  value: unknown,
  found: Tally<Finding>,
): Tally<Finding> {
  for (const issue of issues) {
    // "Invalid input" is zod's default, in v3/locales/en.js and v4/locales/en.js. Any other message
    // says more, and is kept.
    if (issue.code === "invalid_union" && issue.message === "Invalid input") {
      const keys = keysOf(issue, base);
      // Version 4's inner paths start at the union, and version 3's at the top.
      const members =
        issue.errors?.map((own) => collect(own, keys, value, new Tally())) ??
        issue.unionErrors?.map((own) => collect(own.issues, [], value, new Tally()));
      if (members && addUnion(members, keys.length, found)) continue;
    }
    found.add(() => {
      const keys = keysOf(issue, base);
      const actual = keys.reduce<unknown>(field, value);
      return { keys, message: issue.message, actual, ...expectedBy(issue) };
    });
  }
  return found;
}

/** The refusal for the issues that a Standard Schema had with a value. */
export function standardRefusal(issues: readonly StandardIssue[], value: unknown): Refusal {
  return collect(issues, [], value, new Tally()).toRefusal(toIssue);
}
