/** Turns io-ts's errors into short issues that hold no value from the input. */
import { field } from "../../errors/classify.js";
import type { Issue } from "../../errors/kinds.js";
import { printable, typeName } from "../../errors/message.js";
import {
  type CodecInfo,
  describeExpected,
  fieldsOf,
  type Tag,
  tagOf,
  unwrapped,
} from "./io-ts-codecs.js";
import { fieldPath, mismatchMessage, type Refusal, Tally } from "./issues.js";
import { highestScoring } from "./unions.js";

interface ContextEntry {
  readonly key: string;
  readonly type: CodecInfo;
  readonly actual?: unknown;
}

/** One of io-ts's errors: the steps that lead to it, and any words that the codec had for it. */
export interface Validation {
  readonly context: readonly ContextEntry[];
  readonly message?: string | undefined;
}

/** Some of the errors, by index. io-ts gives those of one field or member side by side. */
type Range = readonly [from: number, to: number];

/** Whether a step enters a field. One that stays on the value picks a member of a union or intersection. */
function entersField(context: readonly ContextEntry[], index: number): boolean {
  const parent = context[index - 1];
  if (parent === undefined || Object.is(parent.actual, context[index]?.actual)) return false;
  const tag = unwrapped(parent.type)._tag;
  return tag !== "UnionType" && tag !== "IntersectionType";
}

function keysOf(context: readonly ContextEntry[]): PropertyKey[] {
  return context.flatMap(({ key }, index): PropertyKey[] => {
    if (!entersField(context, index)) return [];
    return [Array.isArray(context[index - 1]?.actual) && /^\d+$/.test(key) ? Number(key) : key];
  });
}

/** The tag of the union at a step, if the object there has none of its values. */
function unknownTag({ type, actual }: ContextEntry): Tag | undefined {
  const tag = typeName(actual) === "an object" ? tagOf(type) : undefined;
  return tag?.values.includes(field(actual, tag.key)) ? undefined : tag;
}

/**
 * How well a value fits a member of a union, most telling first: whether the union's tag names the
 * member, how many fixed values match (a field's only value counts twice), and how many keys it has.
 */
function fit(
  member: ContextEntry | undefined,
  unionTag: Tag | undefined,
): [number, number, number] {
  let [isNamed, tags, keys] = [0, 0, 0];
  for (const { key, literals } of member ? fieldsOf(member.type) : []) {
    const found = field(member?.actual, key);
    if (found !== undefined) keys++;
    if (!literals.includes(found)) continue;
    tags += literals.length === 1 ? 2 : 1;
    if (key === unionTag?.key) isNamed = 1;
  }
  return [isNamed, tags, keys];
}

/** Goes through the errors where they lie. There may be millions, so it keeps no list of them. */
class Reducer {
  constructor(private readonly errors: readonly Validation[]) {}

  /** Adds what is worth saying of errors that share their first `shared` steps. */
  reduce([from, to]: Range, shared: number, found: Tally<Validation>): void {
    const [first, last] = [this.at(from), this.at(to - 1)];
    if (to - from === 1) return found.add(() => first);
    let depth = shared;
    // A loop, not recursion, while there is no fork: a value may be thousands of levels deep.
    while (depth < first.context.length && first.context[depth]?.key === last.context[depth]?.key) {
      depth++;
    }
    const fork = first.context[depth - 1];
    const tag = fork && unwrapped(fork.type)._tag;
    if (depth >= first.context.length && depth >= last.context.length) {
      for (let at = from; at < to; at++) found.add(() => this.at(at));
    } else if (fork && tag === "UnionType") {
      this.reduceUnion([from, to], depth, fork, found);
    } else if (tag === "IntersectionType" && !this.goesDeeper([from, to], depth)) {
      // Each member says that the same value is no object.
      this.reduce([from, this.groupEnd(from, to, depth)], depth + 1, found);
    } else {
      for (let at = from; at < to;) {
        const end = this.groupEnd(at, to, depth);
        this.reduce([at, end], depth + 1, found);
        at = end;
      }
    }
  }

  /** io-ts reports every member. A person wants the one that came closest, or the union as a whole. */
  private reduceUnion(
    [from, to]: Range,
    depth: number,
    union: ContextEntry,
    found: Tally<Validation>,
  ): void {
    const wholeUnion = (): Validation => ({ context: this.at(from).context.slice(0, depth) });
    if (unknownTag(union)) return found.add(wholeUnion);

    const near: { own: Tally<Validation>; score: number[] }[] = [];
    for (let at = from; at < to;) {
      const [isNamed, tags, keys] = fit(this.at(at).context[depth], tagOf(union.type));
      const range: Range = [at, this.groupEnd(at, to, depth)];
      at = range[1];
      if (tags === 0 && !this.goesDeeper(range, depth)) continue;
      const own = new Tally<Validation>();
      this.reduce(range, depth + 1, own);
      near.push({ own, score: [isNamed, tags, keys, -own.total] });
    }
    const closest = highestScoring(near, ({ score }) => score);
    if (closest) return found.addAll(closest.own);
    found.add(() => {
      for (let at = from; at < to; at++) {
        if (this.at(at).message !== undefined) return this.at(at);
      }
      return wholeUnion();
    });
  }

  private at(index: number): Validation {
    return this.errors[index] ?? { context: [] };
  }

  /** Where the errors end that take the same step at `depth` as the first one does. */
  private groupEnd(from: number, to: number, depth: number): number {
    const key = this.at(from).context[depth]?.key;
    let end = from + 1;
    while (end < to && this.at(end).context[depth]?.key === key) end++;
    return end;
  }

  /** Whether any of the errors is about a field of the value at `depth`, not that value itself. */
  private goesDeeper([from, to]: Range, depth: number): boolean {
    for (let at = from; at < to; at++) {
      const { context } = this.at(at);
      for (let step = depth; step < context.length; step++) {
        if (entersField(context, step)) return true;
      }
    }
    return false;
  }
}

function toIssue({ context, message }: Validation): Issue {
  const keys = keysOf(context);
  const last = context.at(-1);
  if (message !== undefined || last === undefined) {
    return { path: fieldPath(keys), message: printable(message ?? "refused by the codec") };
  }
  const tag = unknownTag(last);
  const expected = tag?.values.map((value) => JSON.stringify(value)).join(" or ");
  const actual = tag ? field(last.actual, tag.key) : last.actual;
  return {
    path: fieldPath(tag ? [...keys, tag.key] : keys),
    message: printable(mismatchMessage(expected ?? describeExpected(last.type), actual)),
  };
}

/** Whether the `Left` of a codec holds io-ts's errors. */
export function isValidationList(left: unknown): left is readonly Validation[] {
  return Array.isArray(left) && Array.isArray(field(left[0], "context"));
}

/** The refusal for io-ts's errors. */
export function ioTsRefusal(errors: readonly Validation[]): Refusal {
  const found = new Tally<Validation>();
  new Reducer(errors).reduce([0, errors.length], 1, found);
  return found.toRefusal(toIssue);
}
