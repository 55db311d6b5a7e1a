/** Matches many patterns at once, a name at a time, as a walk goes down. */
import type { Steps } from "../../operation/steps.js";
import { anyName, type WildcardTest } from "./names.js";
import type { Pacer } from "./pacer.js";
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
  /** The parts with wildcards: those that end a pattern, those that do not, and `**`. */
  private readonly last: WildcardPart[] = [];
  private readonly inner: WildcardPart[] = [];
  private readonly repeating: WildcardPart[] = [];
  /** What remains below a directory that only `**` takes, which is most of them. */
  private deeper: Matcher | undefined;
  private withoutListing: Matcher | undefined;
  /** The work of testing one name, apart from what the automata count themselves. */
  private readonly work: number = 1;

  constructor(
    readonly parts: readonly Part[],
    private readonly pacer: Pacer,
  ) {
    const all = new Set(parts);
    for (const part of all) {
      if (part.repeats && part.next) all.add(part.next);
      if (!isWildcard(part)) this.addNamed(String(part.test), part);
      else if (part.repeats) this.repeating.push(part);
      else if (part.next) this.inner.push(part);
      else this.last.push(part);
      if (isWildcard(part)) this.work += part.size;
    }
    pacer.spend(all.size);
  }

  /** Whether the directory must be listed, and looking its `named` entries up will not do. */
  get needsListing(): boolean {
    return this.last.length + this.inner.length + this.repeating.length > 0;
  }

  /** The parts whose names are looked up. A name just after `**` is only sought in listings. */
  get lookedUp(): Matcher {
    if (!this.needsListing) return this;
    this.withoutListing ??= new Matcher(
      [...this.parts.filter((part) => !isWildcard(part)), ...(this.named.get("..") ?? none)],
      this.pacer,
    );
    return this.withoutListing;
  }

  /** Whether every entry of the directory matches. */
  get matchesAll(): boolean {
    return this.last.some(({ test, onlyDirectory }) => test === anyName && !onlyDirectory);
  }

  /** Whether a pattern ends at this entry. */
  *matches(name: string, isDirectory: boolean): Steps<boolean> {
    const { pacer } = this;
    if (pacer.spend(this.work)) yield* pacer.pause();
    const effort = { steps: 0, pacer };
    for (const { test, onlyDirectory } of this.last) {
      const answer = (isDirectory || !onlyDirectory) && test(name, effort);
      if ((typeof answer === "boolean" ? answer : yield* answer) && !isDots(name)) return true;
    }
    if (this.named.size === 0) return false;
    for (const { next, onlyDirectory } of this.named.get(name) ?? none)
      if (next === undefined && (isDirectory || !onlyDirectory)) return true;
    return false;
  }

  /** What remains inside a directory. With `onlyNamed`, no wildcard leads into it. */
  *below(name: string, onlyNamed = false): Steps<Matcher> {
    if (this.parts.length === 0) return this;
    const { pacer } = this;
    if (pacer.spend(this.work)) yield* pacer.pause();
    const parts: Part[] = [];
    for (const { next } of this.named.get(name) ?? none) if (next) parts.push(next);
    if (onlyNamed || isDots(name)) return new Matcher(parts, pacer);
    const effort = { steps: 0, pacer };
    for (const { test, next } of this.inner) {
      const answer = test(name, effort);
      if (next && (typeof answer === "boolean" ? answer : yield* answer)) parts.push(next);
    }
    // The test of `**` always answers at once.
    const repeating = this.repeating.filter(({ test }) => test(name, effort) === true);
    if (parts.length > 0 || repeating.length < this.repeating.length)
      return new Matcher([...parts, ...repeating], pacer);
    if (this.deeper === undefined) {
      this.deeper = new Matcher(this.repeating, pacer);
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
