/** Parses a pattern into a chain of parts, one for each name of a path. */
import { checkPath } from "../../driver/path-argument.js";
import { isWindows, windowsRootLength } from "../../paths/windows.js";
import { withReasonPrefix } from "../../errors/details.js";
import { fault } from "../../errors/fault.js";
import { expandBraces } from "./braces.js";
import { type NameTest, nameTest } from "./names.js";

/** What one name of a path must be, and what must follow it. */
export interface Part {
  readonly test: NameTest;
  /** Set for `**`, which takes any number of names. It is never the last part. */
  readonly repeats: boolean;
  readonly next: Part | undefined;
  /** Set on a last part that has a slash after it. */
  readonly onlyDirectory: boolean;
}

/** A pattern without braces. */
export interface Pattern {
  /** As the system spells it, or `""` for a relative pattern. */
  readonly root: string;
  readonly first: Part;
}

/** How much of a pattern an error quotes. */
const longestQuote = 100;

/** The root at the start of a path or a pattern, in one spelling. */
export function rootOf(path: string): string {
  if (!isWindows) return path.startsWith("/") ? "/" : "";
  const root = path.slice(0, windowsRootLength(path)).replaceAll("/", "\\");
  return root.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** The parts that take exactly these names, and then go on with `next`. */
export function afterNames(names: readonly string[], next: Part): Part {
  return names.reduceRight<Part>(
    (rest, test) => ({ test, repeats: false, next: rest, onlyDirectory: false }),
    next,
  );
}

/** Refuses what could only ever match nothing, though its author meant something by it. */
function refuseMistakes(pattern: string): void {
  if (isWindows && /\\(?![()[\]{}!+@,])/.test(pattern))
    throw fault("EINVAL", "write / between names, since a backslash escapes what follows it");
  const groups = pattern.replace(/\\./gs, "_").matchAll(/([@+?*!]?)\(([^()]*)\)/g);
  for (const [, sign, body = ""] of groups) {
    if (body.includes("/") && (sign || body.includes("|")))
      throw fault("EINVAL", "a group cannot hold a /, but braces can");
  }
}

/** The chains of parts for the names of a pattern. */
function chainsOf(names: readonly string[], onlyDirectory: boolean, dot: boolean): Part[] {
  const last = names.at(-1) ?? ".";
  const before = names.slice(0, -1);
  const first = (last === "**" ? names : before).reduceRight<Part>(
    (next, name) => ({
      test: nameTest(name, dot),
      repeats: name === "**",
      next,
      onlyDirectory: false,
    }),
    { test: nameTest(last, dot), repeats: false, next: undefined, onlyDirectory },
  );
  // At the end, `**` may stand for no name at all, which leaves the directory before it.
  return last === "**" && before.length > 0 ? [first, ...chainsOf(before, true, dot)] : [first];
}

function parseExpanded(pattern: string, dot: boolean): Pattern[] {
  if (pattern === "") return [];
  refuseMistakes(pattern);
  const root = pattern.startsWith("\\") ? "" : rootOf(pattern);
  const names = pattern
    .slice(root.length)
    .split("/")
    .filter((name) => name !== "" && name !== ".")
    .filter((name, at, all) => name !== "**" || all[at - 1] !== "**");
  return chainsOf(names, /\/\.?$/.test(pattern), dot).map((first) => ({ root, first }));
}

/** Parses a pattern. A mistake in it is a fault that quotes it. */
export function parsePattern(pattern: string, dot: boolean): Pattern[] {
  try {
    return expandBraces(checkPath(pattern)).flatMap((one) => parseExpanded(one, dot));
  } catch (thrown) {
    const shown = pattern.length > longestQuote ? `${pattern.slice(0, longestQuote)}...` : pattern;
    throw withReasonPrefix(thrown, `the pattern "${shown}"`);
  }
}
