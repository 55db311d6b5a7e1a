/** Reads a set in brackets, such as `[!a-c[:digit:]]`. */
import { fault } from "../../errors/fault.js";

/** Whether a code point is in a set. */
export type CharacterTest = (code: number) => boolean;

/** The named classes, which take in all of Unicode as they do in a UTF-8 locale. */
const classes: Readonly<Record<string, RegExp>> = {
  "[:alnum:]": /[\p{Alphabetic}\p{Nd}]/u,
  "[:alpha:]": /\p{Alphabetic}/u,
  "[:ascii:]": /\p{ASCII}/u,
  "[:blank:]": /[\t\p{Zs}]/u,
  "[:cntrl:]": /\p{Cc}/u,
  "[:digit:]": /\d/,
  "[:graph:]": /[^\p{White_Space}\p{Cc}\p{Cs}]/u,
  "[:lower:]": /\p{Lowercase}/u,
  "[:print:]": /[^\p{Cc}\p{Cs}]/u,
  "[:punct:]": /[^\p{Alphabetic}\p{Nd}\p{White_Space}\p{Cc}\p{Cs}]/u,
  "[:space:]": /\p{White_Space}/u,
  "[:upper:]": /\p{Uppercase}/u,
  "[:word:]": /[\p{Alphabetic}\p{Nd}_]/u,
  "[:xdigit:]": /[\da-fA-F]/,
};

/** A named class, or a character that may start a range. `[.a.]`, `[=a=]` and `\a` are all `a`. */
const member = /(\[:\w+:\])|(?:\[[.=](.)[.=]\]|\\?(.))(?:-(?:\[\.(.)\.\]|\\?(.)))?/gsu;

/** A code point above this takes two places in a string. */
export const lastSingleUnit = 0xffff;

export const codeOf = (char: string): number => char.codePointAt(0) ?? 0;

const isNegated = (set: string): boolean => /^\[[!^]/.test(set);

/** Whether a set has a letter outside its ranges and classes, as `[user-id]` has and `[a-z]` has not. */
function hasLoneLetter(set: string): boolean {
  for (const found of set.slice(isNegated(set) ? 2 : 1, -1).matchAll(member)) {
    const isRange = (found[4] ?? found[5]) !== undefined;
    if (!isRange && /\p{L}/u.test(found[2] ?? found[3] ?? "")) return true;
  }
  return false;
}

/**
 * Whether a set could be text in a file's name, as `[id]`, `[2024]` and `[...slug]` could. A negation,
 * a set of ranges such as `[0-9]`, and an escape such as `[*]` are only ever meant as sets.
 */
export function isPlainSet(set: string): boolean {
  return !isNegated(set) && (!/[-*+?.^$\\|()[\]{}]/.test(set.slice(1, -1)) || hasLoneLetter(set));
}

/** The test for a set, which is given with its brackets. */
export function setTest(set: string): CharacterTest {
  const negated = isNegated(set);
  const named: RegExp[] = [];
  const ranges: { readonly low: number; readonly high: number }[] = [];
  for (const found of set.slice(negated ? 2 : 1, -1).matchAll(member)) {
    const [, className] = found;
    if (className !== undefined) {
      const expression = classes[className];
      if (!expression) throw fault("EINVAL", "a set in brackets names a class that does not exist");
      named.push(expression);
      continue;
    }
    const first = found[2] ?? found[3] ?? "";
    const last = found[4] ?? found[5];
    ranges.push({ low: codeOf(first), high: codeOf(last ?? first) });
  }
  // `[z-a]` is a mistake, but `[user-id]` is words with a hyphen, in which `r-i` matches nothing.
  if (ranges.some(({ low, high }) => low > high) && !hasLoneLetter(set))
    throw fault("EINVAL", "a set in brackets has a range that runs backwards");
  return (code) => {
    for (const { low, high } of ranges) if (code >= low && code <= high) return !negated;
    for (const expression of named)
      if (expression.test(String.fromCodePoint(code))) return !negated;
    return negated;
  };
}
