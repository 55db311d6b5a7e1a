/** Matches many patterns at once, a name at a time, as a walk goes down. */
import { anyName } from "./names.js";
import type { Part } from "./patterns.js";

/** A part that is not one name spelled out. */
type Wild = Part & { readonly test: (name: string) => boolean };

const none: readonly never[] = [];

const isWild = (part: Part): part is Wild => typeof part.test !== "string";

/** No listing has these two, so only a pattern that spells one out leads to it. */
const isDots = (name: string): boolean => name === ".." || name === ".";

/** What remains of some patterns in one directory: the parts that its entries are tested against. */
export class Matcher {
  /** The parts that spell a name out, by that name. */
  readonly named = new Map<string, Part[]>();
  private readonly last: Wild[] = [];
  private readonly inner: Wild[] = [];
  private readonly repeating: Wild[] = [];
  /** What remains below a directory that only `**` takes, which is most of them. */
  private deeper: Matcher | undefined;

  /** With `climbs`, `**` takes `..` too. */
  constructor(
    readonly parts: readonly Part[],
    private readonly climbs = false,
  ) {
    const all = new Set(parts);
    for (const part of all) {
      if (part.repeats && part.next) all.add(part.next);
      if (isWild(part))
        (part.repeats ? this.repeating : part.next ? this.inner : this.last).push(part);
      else {
        const name = String(part.test);
        if (!this.named.get(name)?.push(part)) this.named.set(name, [part]);
      }
    }
  }

  /** Whether the directory must be listed, and looking its `named` entries up will not do. */
  get needsListing(): boolean {
    return this.last.length + this.inner.length + this.repeating.length > 0;
  }

  /** Whether every entry of the directory matches. */
  get matchesAll(): boolean {
    return this.last.some(({ test, onlyDirectory }) => test === anyName && !onlyDirectory);
  }

  /** Whether a pattern ends at this entry. */
  matches(name: string, isDirectory: boolean): boolean {
    for (const { test, onlyDirectory } of this.last)
      if ((isDirectory || !onlyDirectory) && test(name) && !isDots(name)) return true;
    if (this.named.size === 0) return false;
    for (const { next, onlyDirectory } of this.named.get(name) ?? none)
      if (next === undefined && (isDirectory || !onlyDirectory)) return true;
    return false;
  }

  /** What remains inside a directory. With `onlyNamed`, no wildcard leads into it. */
  below(name: string, onlyNamed = false): Matcher {
    if (this.parts.length === 0) return this;
    const parts: Part[] = [];
    for (const { next } of this.named.get(name) ?? none) if (next) parts.push(next);
    if (onlyNamed || (isDots(name) && !this.climbs)) return new Matcher(parts, this.climbs);
    for (const { test, next } of isDots(name) ? none : this.inner)
      if (next && test(name)) parts.push(next);
    let allGoOn = true;
    for (const { test } of this.repeating) allGoOn &&= test(name);
    if (parts.length > 0 || !allGoOn)
      return new Matcher(
        [...parts, ...this.repeating.filter(({ test }) => test(name))],
        this.climbs,
      );
    if (this.deeper === undefined) {
      this.deeper = new Matcher(this.repeating, this.climbs);
      this.deeper.deeper = this.deeper;
    }
    return this.deeper;
  }
}
