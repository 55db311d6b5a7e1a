/** Turns what a caller gave as a path into the string that a driver takes and an error shows. */
import { field, textField } from "../errors/classify.js";
import { type Details, fault } from "../errors/fault.js";
import { typeName } from "../errors/message.js";
import { isBytes } from "../operation/arguments.js";
import type { Driver } from "./driver.js";
import { isEncodable, nameFromBytes } from "../paths/names.js";
import { prefixOf } from "../paths/syntax.js";

/** A path: a string, a `file:` URL, or its bytes. */
export type Path = string | URL | Uint8Array;

function fromUrl(url: URL): string {
  return process.getBuiltinModule("node:url").fileURLToPath(url);
}

/** A path as errors show it, or `undefined` for a value that is none. It never throws. */
export function pathText(given: unknown): string | undefined {
  if (typeof given === "string") return given;
  try {
    if (isBytes(given)) return nameFromBytes(given);
    // Sound: `fileURLToPath` throws for anything else.
    return textField(given, "href") === undefined ? undefined : fromUrl(given as URL);
  } catch {
    return textField(given, "href");
  }
}

/**
 * The path to give a driver, where `text` is what {@link pathText} made of `given`. A refusal has
 * `details`.
 */
export function checkPath(given: unknown, text = pathText(given), details?: Details): string {
  if (typeof given !== "string") {
    if (text === undefined) {
      const reason = `a path must be a string, a file: URL or a Buffer, not ${typeName(given)}`;
      throw fault("ERR_INVALID_PATH", reason, details);
    }
    if (text === textField(given, "href"))
      throw fault("ERR_INVALID_PATH", "not a valid file: URL", details);
  }
  const path = text ?? "";
  if (path.includes("\0")) throw fault("ERR_INVALID_PATH", "a path cannot hold a NUL", details);
  if (!isEncodable(path))
    throw fault("ERR_INVALID_PATH", "the path holds half of a surrogate pair", details);
  return path;
}

/** The directory in which the options of a temporary file or directory put it. */
export function tempParent(driver: Driver, options: unknown): unknown {
  const given = field(options, "dir");
  return given === undefined || given === "" ? driver.tempDir() : given;
}

/** The `path` of a failure to make something temporary: its directory and its pattern. */
export function tempTemplate(driver: Driver, options: unknown): string | undefined {
  const shown = pathText(tempParent(driver, options));
  return shown && prefixOf(shown) + (textField(options, "pattern") ?? "*");
}
