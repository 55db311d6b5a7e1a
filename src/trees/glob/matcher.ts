/** Matches many patterns at once, a name at a time, as a walk goes down. */
import { anyName, type WildcardTest } from "./names.js";
import type { Part } from "./patterns.js";

/** A part that is not one name spelled out. */
type WildcardPart = Part & { readonly test: WildcardTest };

const none: readonly never[] = [];

const isWildcard = (part: Part): part is WildcardPart => typeof part.test !== "string";

/** No listing has `.` or `..`, so only a pattern that spells one out leads to it. */
export const isDots = (name: string): boolean => name === ".." || name === ".";

/** What remains of some patterns in one directory: the parts that its entries are tested against. */
export class Matcher {
  /** The parts that spell a name out, by that name. */
  readonly named = new Map<string, Part[]>();
  /** At most the work of testing one name, as a `Pacer` counts it, apart from that of automata. */
  readonly work: number = 1;
  /** The parts with wildcards: those that end a pattern, those that do not, and `**`. */
  private readonly last: WildcardPart[] = [];
  private readonly inner: WildcardPart[] = [];
  private readonly repeating: WildcardPart[] = [];
  /** What remains below a directory that only `**` takes, which is most of them. */
  private deeper: Matcher | undefined;
  private withoutListing: Matcher | undefined;

  constructor(readonly parts: readonly Part[]) {
    const all = new Set(parts);
    for (const part of all) {
      this.work += part.size;
      if (part.repeats && part.next) all.add(part.next);
      if (!isWildcard(part)) this.addNamed(String(part.test), part);
      else if (part.repeats) this.repeating.push(part);
      else if (part.next) this.inner.push(part);
      else this.last.push(part);
    }
  }

  /** Whether the directory must be listed, and looking its `named` entries up will not do. */
  get needsListing(): boolean {
    return this.last.length + this.inner.length + this.repeating.length > 0;
  }

  /** The parts whose names are looked up. A name just after `**` is only sought in listings. */
  get lookedUp(): Matcher {
    if (!this.needsListing) return this;
    this.withoutListing ??= new Matcher([
      ...this.parts.filter((part) => !isWildcard(part)),
      ...(this.named.get("..") ?? none),
    ]);
    return this.withoutListing;
  }

  /** Whether every entry of the directory matches. */
  get matchesAll(): boolean {
    return this.last.some(({ test, onlyDirectory }) => test === anyName && !onlyDirectory);
  }

  /** Whether a pattern ends at this entry. */
  matches(name: string, isDirectory: boolean): boolean {
    const effort = { steps: 0 };
    for (const { test, onlyDirectory } of this.last)
      if ((isDirectory || !onlyDirectory) && test(name, effort) && !isDots(name)) return true;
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
    if (onlyNamed || isDots(name)) return new Matcher(parts);
    const effort = { steps: 0 };
    for (const { test, next } of this.inner) if (next && test(name, effort)) parts.push(next);
    let allGoOn = true;
    for (const { test } of this.repeating) allGoOn &&= test(name, effort);
    if (parts.length > 0 || !allGoOn)
      return new Matcher([...parts, ...this.repeating.filter(({ test }) => test(name, effort))]);
    if (this.deeper === undefined) {
      this.deeper = new Matcher(this.repeating);
      this.deeper.deeper = this.deeper;
    }
    return this.deeper;
  }

  private addNamed(name: string, part: Part): void {
    const parts = this.named.get(name);
    if (parts) parts.push(part);
    else this.named.set(name, [part]);
  }
}
