/** Picks the member of a union that a refused value was meant to be. */
import type { Issue } from "../../errors/kinds.js";
import { printable } from "../../errors/message.js";
import { fieldPath, mismatchMessage, type Tally } from "./issues.js";

/** The first of the items with the highest score. Scores are compared number by number. */
export function highestScoring<T>(
  items: readonly T[],
  score: (item: T) => readonly number[],
): T | undefined {
  let winner: { item: T; score: readonly number[] } | undefined;
  for (const item of items) {
    const own = score(item);
    const lead = winner?.score.map((top, at) => (own[at] ?? 0) - top).find((gap) => gap !== 0);
    if (winner === undefined || (lead ?? 0) > 0) winner = { item, score: own };
  }
  return winner?.item;
}

/** One thing that is wrong, from a library whose errors do not show its schemas. */
export interface Finding {
  readonly keys: readonly PropertyKey[];
  readonly message: string;
  readonly actual: unknown;
  /** What would have been accepted: a type's name, or fixed values as JSON. */
  readonly expected?: readonly string[] | undefined;
  /** Whether those are fixed values. */
  readonly isLiteral?: boolean;
}

/** The issue for a finding. */
export function toIssue({ keys, message }: Finding): Issue {
  return { path: fieldPath(keys), message: printable(message) };
}

/** One finding in place of several about the same value, if each says what it expected. */
function mergeFindings(findings: readonly (Finding | undefined)[]): Finding | undefined {
  const [first] = findings;
  if (!first || !findings.every((finding) => finding?.expected)) return undefined;
  const expected = [...new Set(findings.flatMap((finding) => finding?.expected ?? []))];
  const isLiteral = findings.every((finding) => finding?.isLiteral);
  return {
    ...first,
    expected,
    isLiteral,
    message: mismatchMessage(expected.join(" or "), first.actual),
  };
}

/** The findings about the direct fields of a value that is `level` keys deep. */
function fieldFindings({ kept }: Tally<Finding>, level: number): Finding[] {
  return kept.filter(({ keys }) => keys.length === level + 1);
}

/** One finding for a field whose fixed values tell the members apart, if it has none of them. */
function unknownTag(members: readonly Tally<Finding>[], level: number): Finding | undefined {
  const wrongTags = members.map((member) =>
    fieldFindings(member, level).filter(({ isLiteral }) => isLiteral),
  );
  for (const tag of wrongTags[0] ?? []) {
    const each = wrongTags.map((own) => own.find(({ keys }) => keys[level] === tag.keys[level]));
    const tellsApart = new Set(each.map((own) => String(own?.expected))).size > 1;
    const merged = tellsApart ? mergeFindings(each) : undefined;
    if (merged) return merged;
  }
  return undefined;
}

/** A member's score: fewest wrong tags, then missing keys, wrong fixed values and findings in all. */
function closeness(member: Tally<Finding>, level: number): number[] {
  const fields = fieldFindings(member, level);
  const literals = fields.filter(({ isLiteral }) => isLiteral);
  const tags = literals.filter(({ expected }) => expected?.length === 1);
  const missing = fields.filter(({ actual }) => actual === undefined);
  return [-tags.length, -missing.length, -literals.length, -member.total];
}

/**
 * Adds what is worth saying of a union that is `level` keys deep, given what each member found. That
 * is a tag which no member has, or else the findings of the member with the fewest wrong tags and
 * missing keys. It gives false if it has nothing better to say than the library has.
 */
export function addUnion(
  members: readonly Tally<Finding>[],
  level: number,
  found: Tally<Finding>,
): boolean {
  const near = members.filter(({ kept }) => kept.some(({ keys }) => keys.length > level));
  const whole =
    near.length === 0 ? mergeFindings(members.map(({ kept }) => kept[0])) : unknownTag(near, level);
  if (whole) {
    found.add(() => whole);
    return true;
  }
  const closest = highestScoring(near, (member) => closeness(member, level));
  if (closest) found.addAll(closest);
  return closest !== undefined;
}
