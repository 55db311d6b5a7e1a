import { badArgument, data as toBytes, isBytes } from "../flow/arguments.js";
import type { Reader } from "./contracts.js";

/** Bytes that are all there, or a reader of them. */
export type Content = Uint8Array | Reader<unknown>;

/** Checks for bytes, a string or a reader. A Node stream has a `read` too, and is refused by name. */
export function contentOf(name: string, data: unknown): Content {
  if (typeof data === "string" || isBytes(data)) return toBytes(data);
  const { read, pipe } = (data ?? {}) as { read?: unknown; pipe?: unknown };
  // Sound: a `read` that gives anything but a count is caught when it is called.
  if (typeof read === "function" && pipe === undefined) return data as Content;
  throw badArgument(
    name,
    "a string, a Uint8Array or a Reader (fromNodeReadable makes one of a stream)",
    data,
  );
}
