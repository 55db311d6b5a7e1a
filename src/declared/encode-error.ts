/** Writes a declared error in its stored format, which docs/reference/formats.md describes. */
import { encodeJson, encodeWith } from "../decode/json/encode.js";
import { classify, field, isInstance } from "../errors/classify.js";
import { withReasonPrefix } from "../errors/details.js";
import { CallerThrow } from "../errors/fault.js";
import { printable } from "../errors/message.js";
import { type DeclaredField, type DeclaredKind, mapFields } from "./declared-kind.js";

/** A field's value as JSON data, or `undefined` if it is absent. It throws a fault if it cannot be encoded. */
export function encodeField({ name, encoder }: DeclaredField, value: unknown): unknown {
  try {
    const encoded = encoder ? encodeWith(encoder, value) : value;
    return encoded === undefined ? undefined : JSON.parse(encodeJson(encoded, undefined, 0));
  } catch (thrown) {
    throw withReasonPrefix(thrown, name);
  }
}

/** The kind, the message and the declared fields of an error, as JSON data. */
export function encodeError(kinds: ReadonlyMap<unknown, DeclaredKind>, error: unknown): object {
  const refusal = (reason: string): TypeError =>
    new TypeError(printable(`encode cannot send this error: ${reason}`), { cause: error });
  const declared = kinds.get(field(error, "kind"));
  const message = field(error, "message");
  if (declared === undefined)
    throw refusal("its kind is not in the declaration; translate it first");
  if (typeof message !== "string") throw refusal("it has no message; make it with its constructor");
  try {
    const fields = mapFields(declared, (one) => encodeField(one, field(error, one.name)));
    return { kind: declared.kind, message, ...fields };
  } catch (thrown) {
    throw isInstance(thrown, CallerThrow) ? thrown.thrown : refusal(classify(thrown).reason);
  }
}
