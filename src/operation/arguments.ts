/** Checks on the arguments that callers without types can get wrong. */
import { type Fault, fault } from "../errors/fault.js";
import { typeName } from "../errors/message.js";

/** The fault for an argument that is not what it must be. It shows a number, but no other value. */
export function badArgument(name: string, expected: string, value: unknown): Fault {
  const given = typeof value === "number" ? String(value) : typeName(value);
  return fault("EINVAL", `${name} must be ${expected}, not ${given}`);
}

/** Checks for a whole number in a range. */
export function integer(
  name: string,
  value: unknown,
  least = 0,
  most = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) {
    return value + 0; // Makes -0 into 0.
  }
  const range = most === Number.MAX_SAFE_INTEGER ? `from ${least}` : `from ${least} to ${most}`;
  throw badArgument(name, least === -most ? "a whole number" : `a whole number ${range}`, value);
}

/** Checks an optional limit: a whole number, or `Infinity`. */
export function limit(name: string, value: unknown, otherwise: number): number {
  if (value === undefined) return otherwise;
  return value === Infinity ? value : integer(name, value);
}

/** Checks an optional boolean. */
export function flag(name: string, value: unknown, otherwise = false): boolean {
  if (value === undefined) return otherwise;
  if (typeof value === "boolean") return value;
  throw badArgument(name, "true or false", value);
}

/** Checks for a string. */
export function text(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw badArgument(name, "a string", value);
}

/** Checks for a function. */
export function callback<F>(name: string, value: F): F {
  if (typeof value === "function") return value;
  throw badArgument(name, "a function", value);
}

/** Checks for a function or `undefined`. */
export function optionalCallback<F>(name: string, value: F): F {
  return value === undefined ? value : callback(name, value);
}

/** Checks for an object that has the given method. */
export function withMethod<T>(name: string, value: T, method: string): T {
  const found = (value as Record<string, unknown> | null | undefined)?.[method];
  if (typeof found === "function") return value;
  throw badArgument(name, `an object with a ${method} method`, value);
}

/** Checks for a `Uint8Array`, which a `Buffer` is. One from another realm passes too. */
export function bytes(name: string, value: unknown): Uint8Array {
  if (isBytes(value)) return value;
  throw badArgument(name, "a Uint8Array", value);
}

/** Whether a value is a `Uint8Array` of any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** Checks for bytes, or for a string, which it encodes as UTF-8. */
export function data(value: unknown): Uint8Array {
  if (typeof value === "string") return Buffer.from(value);
  if (isBytes(value)) return value;
  throw badArgument("the data", "a string or a Uint8Array", value);
}

/** The same bytes as a `Buffer`, not copied. */
export function asBuffer(view: Uint8Array): Buffer {
  return Buffer.isBuffer(view) ? view : Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}
