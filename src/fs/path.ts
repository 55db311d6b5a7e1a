import type { ResultAsync } from "neverthrow";
import { nameFromBytes } from "../driver/names.js";
import { textField } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import { typeName } from "../errors/message.js";
import type { Op } from "../errors/rows.js";
import { isBytes } from "../flow/arguments.js";
import { attempt, Call, type RowError } from "../flow/call.js";
import type { Producer } from "../flow/cursor.js";
import { type ResultStream, streamOf } from "../flow/result-stream.js";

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
    return textField(given, "href") === undefined ? undefined : fromUrl(given as URL);
  } catch {
    return textField(given, "href");
  }
}

/** The path to give a driver, where `text` is what {@link pathText} made of `given`. */
export function checkPath(given: unknown, text = pathText(given)): string {
  if (typeof given !== "string") {
    if (text === undefined) {
      const reason = `a path must be a string, a file: URL or a Buffer, not ${typeName(given)}`;
      throw fault("ERR_INVALID_PATH", reason);
    }
    if (text === textField(given, "href")) throw fault("ERR_INVALID_PATH", "not a valid file: URL");
  }
  const path = text ?? "";
  if (path.includes("\0")) throw fault("ERR_INVALID_PATH", "a path cannot hold a NUL");
  if (
    !path.isWellFormed() &&
    process.platform !== "win32" &&
    /[\ud800-\udc7f\udd00-\udfff]/u.test(path)
  ) {
    throw fault("ERR_INVALID_PATH", "the path holds half of a surrogate pair");
  }
  return path;
}

/** The edge of an operation on one path. */
export function onPath<O extends Op, T>(
  op: O,
  given: unknown,
  options: unknown,
  work: (path: string, call: Call) => Promise<T>,
): ResultAsync<T, RowError<O>> {
  return attempt(new Call(op, pathText(given)), options, (call) =>
    work(checkPath(given, call.path), call),
  );
}

/** The edge of an operation on two paths. */
export function onPaths<O extends Op, T>(
  op: O,
  from: unknown,
  to: unknown,
  options: unknown,
  work: (from: string, to: string, call: Call) => Promise<T>,
): ResultAsync<T, RowError<O>> {
  return attempt(new Call(op, pathText(from), pathText(to)), options, (call) =>
    work(checkPath(from, call.path), checkPath(to, call.dest), call),
  );
}

/** The edge of an operation that gives a stream from one path. */
export function streamOnPath<O extends Op, T>(
  op: O,
  given: unknown,
  options: unknown,
  open: (path: string, call: Call) => Promise<Producer<T>>,
): ResultStream<T, RowError<O>> {
  return streamOf(op, pathText(given), options, (call) => open(checkPath(given, call.path), call));
}
