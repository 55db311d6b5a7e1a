/** An argument that may be bytes, a string or a reader. */
import { field } from "../errors/classify.js";
import { badArgument, data as toBytes, isBytes } from "../operation/arguments.js";
import type { Reader } from "./contracts.js";
import { checkStream } from "./transfer.js";

/** Bytes that are all there, or a reader of them. */
export type Content = Uint8Array | Reader<unknown>;

/** Checks for bytes, a string or a reader. */
export function checkContent(name: string, data: unknown): Content {
  if (typeof data === "string" || isBytes(data)) return toBytes(data);
  // What `read` gives is checked when it is called.
  if (typeof field(data, "read") === "function")
    return checkStream(data as Reader<unknown>, "read");
  throw badArgument(name, "a string, a Uint8Array or a Reader", data);
}
