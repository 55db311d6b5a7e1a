/** Lets a schema find a variable under any spelling of its name, as `process.env` does on Windows. */
import { type CodecInfo, fieldsOf } from "../../decode/schema/io-ts-codecs.js";
import { type Accepted, checkFor, type Schema } from "../../decode/schema/schema.js";
import { field } from "../../errors/classify.js";

/** Checks `env`, and adds to it each name that the schema asks for and that it has in another case. */
export async function checkIgnoringCase<T>(
  env: Record<string, string>,
  schema: Schema<T>,
): Promise<Accepted<T>> {
  const check = checkFor(schema);
  const values = new Map(Object.entries(env).map(([name, value]) => [name.toUpperCase(), value]));
  const including = (name: string | symbol): object => {
    const value = typeof name === "string" ? values.get(name.toUpperCase()) : undefined;
    if (value !== undefined) env[String(name)] ??= value;
    return env;
  };
  // io-ts goes on with a plain copy once it has converted a field, so its names are added first.
  // The cast is sound because only a codec of io-ts has a `_tag`, and `fieldsOf` needs no more.
  const fields = field(schema, "_tag") ? fieldsOf(schema as unknown as CodecInfo) : [];
  for (const { key } of fields) including(key);
  const asked = new Proxy(env, {
    get: (_, name): unknown => Reflect.get(including(name), name),
    has: (_, name) => Reflect.has(including(name), name),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(including(name), name),
  });
  const accepted = await check(asked);
  // Some schemas give back their input, and a proxy cannot be cloned. `env` has the same properties.
  return accepted.value === asked ? { value: env as T } : accepted;
}
