import type { Issue } from "../errors/kinds.js";
import { printable, typeName } from "../errors/message.js";
import { fieldPath } from "./issues.js";

/** As much of an io-ts codec as the wording needs. io-ts itself is never loaded. */
interface CodecInfo {
  readonly name: string;
  readonly _tag?: string;
  readonly type?: CodecInfo;
  readonly types?: readonly CodecInfo[];
  readonly props?: Readonly<Record<string, CodecInfo>>;
  readonly value?: unknown;
}

interface Step {
  readonly key: string;
  readonly type: CodecInfo;
  readonly actual?: unknown;
}

/** One of io-ts's validation errors. */
export interface Validation {
  readonly context: readonly Step[];
  readonly message?: string | undefined;
}

/** One thing that is wrong: the steps that lead to it, and any words that the codec had for it. */
type Finding = Validation;

const wrappers = new Set(["ExactType", "ReadonlyType", "RecursiveType", "RefinementType"]);

function unwrapped(codec: CodecInfo): CodecInfo {
  return wrappers.has(codec._tag ?? "") && codec.type ? unwrapped(codec.type) : codec;
}

function groupBy(errors: readonly Validation[], depth: number): Validation[][] {
  const groups = new Map<string | undefined, Validation[]>();
  for (const error of errors) {
    const key = error.context[depth]?.key;
    const group = groups.get(key);
    if (group) group.push(error);
    else groups.set(key, [error]);
  }
  return [...groups.values()];
}

/** The field path. A step that stays on the same value picks a member of a union or intersection. */
function keysOf(context: readonly Step[]): PropertyKey[] {
  return context.flatMap((step, index): PropertyKey[] => {
    const parent = context[index - 1];
    if (parent === undefined || Object.is(parent.actual, step.actual)) return [];
    const tag = unwrapped(parent.type)._tag;
    if (tag === "UnionType" || tag === "IntersectionType") return [];
    return [Array.isArray(parent.actual) && /^\d+$/.test(step.key) ? Number(step.key) : step.key];
  });
}

/**
 * Reduces errors that share their first `depth` steps. io-ts reports every member of a union that
 * failed; a person wants the one member that came closest, or the union as a whole.
 */
function reduce(errors: readonly Validation[], depth: number): readonly Finding[] {
  const [first] = errors;
  if (first === undefined || errors.length === 1) return errors;
  let groups = groupBy(errors, depth);
  const isUnion = (): boolean => {
    const parent = first.context[depth - 1];
    return parent !== undefined && unwrapped(parent.type)._tag === "UnionType";
  };
  // A loop, not recursion, while there is no fork: a value may be thousands of levels deep.
  while (groups.length === 1 && first.context.length > depth) groups = groupBy(errors, ++depth);
  if (groups.length === 1) return errors;

  const reduced = groups.map((group) => reduce(group, depth + 1));
  const here = { context: first.context.slice(0, depth) };
  const level = keysOf(here.context).length;
  const goesDeeper = (finding: Finding): boolean => keysOf(finding.context).length > level;
  if (!isUnion()) {
    // The members of an intersection may each say that the same value is no object.
    const all = reduced.flat();
    const same =
      unwrapped(first.context[depth - 1]?.type ?? { name: "" })._tag === "IntersectionType";
    return same && !all.some(goesDeeper) ? all.slice(0, 1) : all;
  }
  const near = reduced.filter((findings) => findings.some(goesDeeper));
  if (near.length > 0)
    return near.reduce((best, next) => (next.length < best.length ? next : best));
  const worded = errors.find((error) => error.message !== undefined);
  return [worded ?? here];
}

function literalsOf(codec: CodecInfo, key: string): string[] {
  const { _tag, props, types = [] } = unwrapped(codec);
  if (_tag === "IntersectionType" || _tag === "UnionType") {
    return types.flatMap((member) => literalsOf(member, key));
  }
  const prop = props?.[key];
  return prop?._tag === "LiteralType" ? [JSON.stringify(prop.value)] : [];
}

function propNames(codec: CodecInfo): string[] {
  const { props = {}, types = [] } = unwrapped(codec);
  return [...Object.keys(props), ...types.flatMap(propNames)];
}

/** For a tagged union: the tag's name, and the values that it may have. */
function tagOf(codec: CodecInfo): { key: string; values: string[] } | undefined {
  const { _tag, types = [] } = unwrapped(codec);
  if (_tag !== "UnionType" || types[0] === undefined) return undefined;
  for (const key of propNames(types[0])) {
    const each = types.map((member) => literalsOf(member, key));
    const values = [...new Set(each.flat())];
    if (each.every((own) => own.length > 0) && values.length >= each.length) return { key, values };
  }
  return undefined;
}

/** A codec's name, unless that spells out a whole structure. */
function expectation(codec: CodecInfo): string {
  const { _tag = "", types = [] } = unwrapped(codec);
  if (!/[{[]/.test(codec.name) && _tag !== "UnionType") return codec.name;
  if (_tag === "UnionType") return [...new Set(types.map(expectation))].join(" or ");
  if (/Array|Tuple/.test(_tag)) return "an array";
  return /Interface|Partial|Dictionary|Intersection/.test(_tag) ? "an object" : codec.name;
}

function mismatch(expected: string, actual: unknown): string {
  if (actual === undefined) return `expected ${expected}, but it is missing`;
  const rightType = expected.startsWith('"') && typeof actual === "string";
  return `expected ${expected}, found ${rightType ? "another string" : typeName(actual)}`;
}

function word({ context, message }: Finding): Issue {
  const keys = keysOf(context);
  const last = context.at(-1);
  if (message !== undefined || last === undefined) {
    return { path: fieldPath(keys), message: printable(message ?? "refused by the codec") };
  }
  const tag = typeName(last.actual) === "an object" ? tagOf(last.type) : undefined;
  if (tag) {
    // Sound: `typeName` found an object.
    const actual = (last.actual as Record<string, unknown>)[tag.key];
    const words = mismatch(tag.values.join(" or "), actual);
    return { path: fieldPath([...keys, tag.key]), message: printable(words) };
  }
  return {
    path: fieldPath(keys),
    message: printable(mismatch(expectation(last.type), last.actual)),
  };
}

/** io-ts's errors as short issues that hold no value from the input. */
export function ioTsIssues(errors: readonly Validation[]): (() => Issue)[] {
  return reduce(errors, 1).map((finding) => () => word(finding));
}
