/** Turns a value into JSON, refusing what JSON would lose or change. */
import { field, isInstance, textField } from "../../errors/classify.js";
import { Fault, fault } from "../../errors/fault.js";
import { typeName } from "../../errors/message.js";
import { badArgument, integer } from "../../operation/arguments.js";
import { classifyCodecThrow } from "../schema/depth.js";
import { describeHiddenContent } from "./hidden-content.js";
import { fieldPath } from "../schema/issues.js";
import { type StandardIssue, standardRefusal } from "../schema/standard-issues.js";

/** The half of an io-ts codec or a zod schema that turns a `T` into what JSON can hold. */
export interface Encoder<T> {
  readonly encode: (value: T) => unknown;
}

/** `instanceof` would miss a Date from another realm. */
function isDate(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Date]";
}

/** What a value is, if JSON would refuse it, drop it or write it as something else. */
function describeUnserializable(
  value: unknown,
  original: unknown,
  required: boolean,
): string | undefined {
  switch (typeof value) {
    case "number":
      return Number.isFinite(value) ? undefined : "NaN or an infinity";
    case "undefined":
      return required ? "undefined" : undefined;
    case "object": {
      if (value === null) return isDate(original) ? "an invalid Date" : undefined;
      if (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype)
        return undefined;
      return describeHiddenContent(value);
    }
    case "bigint":
    case "function":
    case "symbol":
      return typeName(value);
    default:
      return undefined;
  }
}

/** Checks an `indent` option. */
export function checkIndent(indent: unknown): number | string {
  if (typeof indent !== "string") return integer("indent", indent, 0, 10);
  if (/^[ \t]{0,10}$/.test(indent)) return indent;
  throw badArgument("indent", "a number, or up to 10 spaces or tabs", indent);
}

/** Checks an optional encoder. */
export function checkEncoder<T>(codec: Encoder<T> | undefined): Encoder<T> | undefined {
  if (codec === undefined || typeof (codec as Encoder<T> | null)?.encode === "function")
    return codec;
  throw badArgument("codec", "an io-ts codec or a zod schema", codec);
}

/**
 * The fault for a throw that is a library's way to refuse a value, and so no bug in the codec. The
 * messages and names are those of `union` in io-ts 2.2's lib/index.js, and of `$ZodEncodeError` and
 * `$ZodAsyncError` in zod 4.6's v4/core/core.js.
 */
function refusalToEncode(codec: unknown, thrown: unknown, value: unknown): Fault | undefined {
  const message = textField(thrown, "message") ?? "";
  if (field(field(codec, "~standard"), "vendor") !== "zod") {
    if (!message.startsWith("no codec found to encode value in union")) return undefined;
    return fault("EINVAL", "the codec refuses the value: no member of a union fits it");
  }
  const name = textField(thrown, "name");
  const issues = field(thrown, "issues");
  if (name === "ZodError" && Array.isArray(issues)) {
    // zod's issues have the fields of a Standard Schema's.
    const refusal = standardRefusal(issues as StandardIssue[], value);
    return fault("EINVAL", `the codec refuses the value: ${refusal.summary()}`);
  }
  if (name === "ZodEncodeError") {
    return fault(
      "EINVAL",
      "the codec cannot encode, since it has a one-way transform; use z.codec",
    );
  }
  if (!message.startsWith("Encountered Promise during synchronous parse")) return undefined;
  return fault("EINVAL", "the codec cannot encode, since it is asynchronous");
}

/** Runs a codec's `encode`. It throws a fault for a value that the codec refuses. */
export function encodeWith<T>(codec: Encoder<T>, value: T): unknown {
  try {
    return codec.encode(value);
  } catch (thrown) {
    throw refusalToEncode(codec, thrown, value) ?? classifyCodecThrow(thrown, value);
  }
}

/** `JSON.stringify`, except that it throws a fault where that would lose or change data. */
export function encodeJson<T>(
  value: T,
  codec: Encoder<T> | undefined,
  indent: number | string,
): string {
  const encoded = codec ? encodeWith(codec, value) : value;

  // The objects that enclose the value in hand, outermost first, and the key of each.
  const ancestors: unknown[] = [];
  const keys: PropertyKey[] = [];
  function replacer(this: Record<string, unknown>, key: string, item: unknown): unknown {
    while (ancestors.length > 0 && ancestors.at(-1) !== this) ancestors.pop();
    const inArray = Array.isArray(this);
    const isCycle = typeof item === "object" && ancestors.includes(item);
    // An invalid Date has become null by now, through its `toJSON`.
    const original = item === null ? this[key] : item;
    const required = inArray || ancestors.length === 0;
    const what = isCycle ? "a cycle" : describeUnserializable(item, original, required);
    keys[ancestors.length] = inArray ? Number(key) : key;
    if (what !== undefined) {
      const where = fieldPath(keys.slice(1, ancestors.length + 1));
      throw fault("EINVAL", `JSON cannot hold ${what}${where && `, found at ${where}`}`);
    }
    if (typeof item === "object" && item !== null) ancestors.push(item);
    return item;
  }

  try {
    return JSON.stringify(encoded, replacer, indent);
  } catch (thrown) {
    if (isInstance(thrown, Fault)) throw thrown;
    if (/call stack|string length/i.test(textField(thrown, "message") ?? "")) {
      throw fault("EFBIG", "the value is too large or nested too deeply for JSON");
    }
    throw fault("EINVAL", "JSON cannot hold the value: a getter or a toJSON method in it threw");
  }
}
