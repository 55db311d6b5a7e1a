/** Parses a pattern into a chain of parts, one for each name of a path. */
import { checkPath } from "../../driver/path-argument.js";
import { isWindows, windowsRootLength } from "../../paths/windows.js";
import { withReasonPrefix } from "../../errors/details.js";
import { fault } from "../../errors/fault.js";
import { hasCode } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { BraceExpander } from "./braces.js";
import { type NameTest, nameTest } from "./names.js";
import type { Pacer } from "./pacer.js";

/** What one name of a path must be, and what must follow it. */
export interface Part {
  readonly test: NameTest;
  /** The length of its text, with which the work of a wildcard test grows. */
  readonly size: number;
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
  readonly pacer: Pacer;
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

/** A last part that spells a name out. */
export function lastPart(test: string): Part {
  return { test, size: 0, repeats: false, next: undefined, onlyDirectory: false };
}

/** The parts that take exactly these names, and then go on with `next`. */
export function afterNames(names: readonly string[], next: Part): Part {
  return names.reduceRight<Part>(
    (rest, test) => ({ test, size: 0, repeats: false, next: rest, onlyDirectory: false }),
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
    private readonly pacer: Pacer,
    private readonly settings: { readonly dot: boolean; readonly ignores: boolean },
  ) {}

  /** A mistake in a pattern is a fault that quotes it. */
  *parse(patterns: readonly string[]): Steps<Pattern[]> {
    const parsed: Pattern[] = [];
    for (const pattern of patterns) {
      try {
        for (const one of yield* this.braces.expand(checkPath(pattern))) {
          if (this.pacer.spend(one.length)) yield* this.pacer.pause();
          parsed.push(...this.parseExpanded(one));
        }
      } catch (thrown) {
        if (hasCode(thrown, "ABORT_ERR", "TIMEOUT_ERR")) throw thrown;
        const shown =
          pattern.length > longestQuote ? `${pattern.slice(0, longestQuote)}...` : pattern;
        throw withReasonPrefix(thrown, `the pattern "${shown}"`);
      }
    }
    return parsed;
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
        size: name.length,
        repeats: name === "**",
        next,
        onlyDirectory: false,
      }),
      {
        test: this.testOf(last),
        size: last.length,
        repeats: false,
        next: undefined,
        onlyDirectory,
      },
    );
    // At the end, `**` may stand for no name at all, which leaves the directory before it.
    return last === "**" && before.length > 0 ? [first, ...this.chainsOf(before, true)] : [first];
  }

  private testOf(name: string): NameTest {
    const test = this.tests.get(name) ?? nameTest(name, this.settings.dot, this.pacer);
    if (typeof test !== "string") this.tests.set(name, test);
    return test;
  }
}
