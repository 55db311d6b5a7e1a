/** Picks the member of a union that a refused value was meant to be. */
import type { Issue } from "../../errors/kinds.js";
import { printable } from "../../errors/message.js";
import { fieldPath, mismatch, type Tally } from "./issues.js";

/** The first of the items with the highest score. Scores are compared number by number. */
export function best<T>(items: readonly T[], score: (item: T) => readonly number[]): T | undefined {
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
function merged(findings: readonly (Finding | undefined)[]): Finding | undefined {
  const [first] = findings;
  if (!first || !findings.every((finding) => finding?.expected)) return undefined;
  const expected = [...new Set(findings.flatMap((finding) => finding?.expected ?? []))];
  const isLiteral = findings.every((finding) => finding?.isLiteral);
  return { ...first, expected, isLiteral, message: mismatch(expected.join(" or "), first.actual) };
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
  const ownFields = ({ kept }: Tally<Finding>): Finding[] =>
    kept.filter(({ keys }) => keys.length === level + 1);
  const wrongTags = near.map((member) => ownFields(member).filter(({ isLiteral }) => isLiteral));

  const candidates =
    near.length === 0
      ? [members.map(({ kept }) => kept[0])]
      : (wrongTags[0] ?? [])
          .map((tag) =>
            wrongTags.map((own) => own.find(({ keys }) => keys[level] === tag.keys[level])),
          )
          // Members that all expect the same values there are not told apart by them.
          .filter((each) => new Set(each.map((tag) => String(tag?.expected))).size > 1);
  const whole = candidates.map(merged).find(Boolean);
  if (whole) {
    found.add(() => whole);
    return true;
  }
  const closest = best(near, (member) => {
    const count = (test: (finding: Finding) => boolean | undefined): number =>
      ownFields(member).filter(test).length;
    return [
      -count(({ isLiteral, expected }) => isLiteral && expected?.length === 1),
      -count(({ actual }) => actual === undefined),
      -count(({ isLiteral }) => isLiteral),
      -member.total,
    ];
  });
  if (closest) found.addAll(closest);
  return closest !== undefined;
}
