/** Reads the structure of an io-ts codec: its fields, its tags and its name. io-ts is never loaded. */

/** As much of an io-ts codec as the wording needs. */
export interface CodecInfo {
  readonly name: string;
  readonly _tag?: string;
  readonly type?: CodecInfo;
  readonly types?: readonly CodecInfo[];
  readonly props?: Readonly<Record<string, CodecInfo>>;
  readonly keys?: object;
  readonly value?: unknown;
}

const wrappers = new Set(["ExactType", "ReadonlyType", "RecursiveType", "RefinementType"]);

/** The codec inside any that only wrap it. */
export function unwrapped(codec: CodecInfo): CodecInfo {
  return wrappers.has(codec._tag ?? "") && codec.type ? unwrapped(codec.type) : codec;
}

/** The values that a codec accepts, if it accepts only fixed ones. */
function literalsOf(codec: CodecInfo): unknown[] {
  const { _tag, value, keys = {}, types = [] } = unwrapped(codec);
  if (_tag === "LiteralType") return [value];
  if (_tag === "KeyofType") return Object.keys(keys);
  const each = _tag === "UnionType" ? types.map(literalsOf) : [];
  return each.every((own) => own.length > 0) ? each.flat() : [];
}

/** One field of an object codec. */
export interface Field {
  readonly key: string;
  readonly required: boolean;
  /** The fixed values that it accepts; none if it accepts others too. */
  readonly literals: readonly unknown[];
}

const fieldsCache = new WeakMap<CodecInfo, readonly Field[]>();

/** The fields of an object codec, or of all the members of a union or intersection. */
export function fieldsOf(codec: CodecInfo): readonly Field[] {
  const cached = fieldsCache.get(codec);
  if (cached) return cached;
  const { _tag, props = {}, types = [] } = unwrapped(codec);
  const required = _tag !== "PartialType";
  const fields = [
    ...Object.entries(props).map(([key, prop]) => ({ key, required, literals: literalsOf(prop) })),
    ...(_tag === "TupleType" ? [] : types.flatMap(fieldsOf)),
  ];
  fieldsCache.set(codec, fields);
  return fields;
}

/** The members of a union, with those of any union among them in its place. */
function membersOf(codec: CodecInfo): readonly CodecInfo[] {
  const { _tag, types = [] } = unwrapped(codec);
  return _tag === "UnionType" ? types.flatMap(membersOf) : [codec];
}

/** The field that tells a union's objects apart, and the values that it may have. */
export interface Tag {
  readonly key: string;
  readonly values: readonly unknown[];
}

const tagCache = new WeakMap<CodecInfo, Tag | undefined>();

function findTag(codec: CodecInfo): Tag | undefined {
  // Members with no fields, such as null, do not keep the others from having a tag.
  const objects = membersOf(codec)
    .map(fieldsOf)
    .filter((fields) => fields.length > 0);
  if (objects.length < 2) return undefined;
  for (const { key } of objects[0] ?? []) {
    const each = objects.map((fields) => [
      ...new Set(fields.flatMap((own) => (own.key === key && own.required ? own.literals : []))),
    ]);
    const values = each.flat();
    const differ = new Set(values).size === values.length;
    if (differ && each.every((own) => own.length > 0)) return { key, values };
  }
  return undefined;
}

/** The tag of a union, if it has one. */
export function tagOf(codec: CodecInfo): Tag | undefined {
  if (!tagCache.has(codec)) tagCache.set(codec, findTag(codec));
  return tagCache.get(codec);
}

/** A codec's name, unless that spells out a whole structure. */
export function describeExpected(codec: CodecInfo): string {
  const { _tag = "" } = unwrapped(codec);
  if (_tag === "UnionType")
    return [...new Set(membersOf(codec).map(describeExpected))].join(" or ");
  if (!/[{[]/.test(codec.name)) return codec.name;
  if (/Array|Tuple/.test(_tag)) return "an array";
  return /Interface|Partial|Dictionary|Intersection/.test(_tag) ? "an object" : codec.name;
}
