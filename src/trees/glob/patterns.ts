/** Parses a pattern into a chain of parts, one for each name of a path. */
import { checkPath } from "../../driver/path-argument.js";
import { isWindows, windowsRootLength } from "../../paths/windows.js";
import { withReasonPrefix } from "../../errors/details.js";
import { fault } from "../../errors/fault.js";
import type { BraceExpander } from "./braces.js";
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

/** The patterns of one search. */
export interface Search {
  readonly cwd: string | undefined;
  readonly wanted: readonly Pattern[];
  readonly ignored: readonly Pattern[];
}

/** How much of a pattern an error quotes. */
const longestQuote = 100;

/** The root at the start of a path or a pattern, in one spelling. */
export function rootOf(path: string): string {
  if (!isWindows) return path.startsWith("/") ? "/" : "";
  const root = path.slice(0, windowsRootLength(path)).replaceAll("/", "\\");
  return root.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** The first parts of the patterns that start at a root. */
export function partsAt(root: string, patterns: readonly Pattern[]): Part[] {
  return patterns.filter((pattern) => pattern.root === root).map(({ first }) => first);
}

export function lastPart(test: NameTest, onlyDirectory = false): Part {
  return { test, repeats: false, next: undefined, onlyDirectory };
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

/** Parses the patterns of one search that are wanted, or those that are left out. */
export class PatternParser {
  /** The patterns that braces stand for have most of their parts in common. */
  private readonly tests = new Map<string, NameTest>();

  constructor(
    private readonly braces: BraceExpander,
    private readonly settings: { readonly dot: boolean; readonly ignores: boolean },
  ) {}

  /** A mistake in the pattern is a fault that quotes it. */
  parse(pattern: string): Pattern[] {
    try {
      return this.braces.expand(checkPath(pattern)).flatMap((one) => this.parseExpanded(one));
    } catch (thrown) {
      const shown =
        pattern.length > longestQuote ? `${pattern.slice(0, longestQuote)}...` : pattern;
      throw withReasonPrefix(thrown, `the pattern "${shown}"`);
    }
  }

  private parseExpanded(pattern: string): Pattern[] {
    if (pattern === "") return [];
    refuseMistakes(pattern);
    const root = pattern.startsWith("\\") ? "" : rootOf(pattern);
    const written = pattern
      .slice(root.length)
      .split("/")
      .filter((name) => name !== "" && name !== ".");
    const kept = this.settings.ignores ? this.withoutDetours(written) : written;
    const names = kept.filter((name, at) => name !== "**" || kept[at - 1] !== "**");
    const onlyDirectory = /\/\.?$/.test(pattern) || written.at(-1) === "..";
    return this.chainsOf(names, onlyDirectory).map((first) => ({ root, first }));
  }

  /** Nothing is read to find out what is ignored, so after a wildcard `..` just undoes the name before it. */
  private withoutDetours(names: readonly string[]): string[] {
    const kept: string[] = [];
    let wildcards = 0;
    for (const name of names) {
      if (name !== ".." || wildcards === 0) {
        kept.push(name);
        if (typeof this.testOf(name) !== "string") wildcards++;
        continue;
      }
      const undone = kept.pop() ?? "";
      if (undone === "**") throw fault("EINVAL", "what is left out cannot have .. after **");
      if (typeof this.testOf(undone) !== "string") wildcards--;
    }
    return kept;
  }

  /** The chains of parts for the names of a pattern. */
  private chainsOf(names: readonly string[], onlyDirectory: boolean): Part[] {
    const last = names.at(-1) ?? ".";
    const before = names.slice(0, -1);
    const first = (last === "**" ? names : before).reduceRight<Part>(
      (next, name) => ({
        test: this.testOf(name),
        repeats: name === "**",
        next,
        onlyDirectory: false,
      }),
      lastPart(this.testOf(last), onlyDirectory),
    );
    // At the end, `**` may stand for no name at all, which leaves the directory before it.
    return last === "**" && before.length > 0 ? [first, ...this.chainsOf(before, true)] : [first];
  }

  private testOf(name: string): NameTest {
    const test = this.tests.get(name) ?? nameTest(name, this.settings.dot);
    if (typeof test !== "string") this.tests.set(name, test);
    return test;
  }
}
