// Writes a value in a form that two releases can be compared by.

const isPlain = (value) => [Object.prototype, null].includes(Object.getPrototypeOf(value));

/**
 * Returns the value as text, with its keys sorted. The messages of kindfs's errors are returned apart,
 * because a release may reword them. Of an instance such as an open file, nothing is shown.
 */
export function describeValue(top) {
  const messages = [];

  function describe(value, enclosing, inError) {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "function") return "a function";
    if (typeof value !== "object" || value === null) return String(value);
    if (enclosing.includes(value)) return "a cycle";

    const isError = inError || value instanceof Error || ("kind" in value && "op" in value);
    const inner = (part) => describe(part, [...enclosing, value], isError);
    if (typeof value.isOk === "function")
      return value.isOk() ? `Ok(${inner(value.value)})` : `Err(${inner(value.error)})`;
    if (value instanceof Uint8Array) return `bytes ${inner(Buffer.from(value).toString("latin1"))}`;
    if (value instanceof Date) return `Date ${value.toJSON()}`;
    if (Array.isArray(value) || value instanceof Map || value instanceof Set)
      return `[${Array.from(value, inner).join(", ")}]`;
    if (!isPlain(value) && !(value instanceof Error)) return "an instance";

    const fields = { ...value };
    if (value instanceof Error) {
      const { name, message, cause } = value;
      Object.assign(fields, { name, message }, cause !== undefined && { cause });
    }
    if (isError && typeof fields.message === "string") {
      messages.push(JSON.stringify(fields.message));
      delete fields.message;
    }
    const keys = Object.keys(fields).sort();
    return `{ ${keys.map((key) => `${key}: ${inner(fields[key])}`).join(", ")} }`;
  }

  return { text: describe(top, [], false), messages };
}
