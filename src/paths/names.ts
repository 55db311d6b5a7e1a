/**
 * A file name is bytes, and need not be UTF-8. As in Python's PEP 383, each byte that is not becomes
 * the lone surrogate U+DC00 plus that byte, so that every path is a string and none is lost.
 */
import { isUtf8 } from "node:buffer";
import { asBuffer } from "../operation/arguments.js";
import { isWindows } from "./windows.js";

/** A byte that is not UTF-8 stands in a name as this code unit plus its value. */
const escapeBase = 0xdc00;

/** A name as a string that {@link nameToBytes} turns back. */
export function nameFromBytes(given: Uint8Array | string): string {
  if (typeof given === "string") return given;
  const name = asBuffer(given);
  if (isUtf8(name)) return name.toString();
  let text = "";
  for (let at = 0; at < name.length;) {
    // A character takes from one to four bytes.
    const length = [1, 2, 3, 4].find((count) => isUtf8(name.subarray(at, at + count)));
    text += length
      ? name.toString("utf8", at, at + length)
      : String.fromCharCode(escapeBase + name.readUInt8(at));
    at += length ?? 1;
  }
  return text;
}

/** The bytes of a name. */
function nameToBytes(name: string): Buffer {
  // The split keeps what it splits at, so every second piece is an escaped byte.
  const pieces = name.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 ? Buffer.of(piece.charCodeAt(0) - escapeBase) : Buffer.from(piece),
    ),
  );
}

/** Whether Node can pass a path on as a string. Windows names are UTF-16, lone surrogates and all. */
export function canPassAsString(path: string): boolean {
  return path.isWellFormed() || isWindows;
}

/** Whether a path is free of lone surrogates, other than those that stand for a byte. */
export function isEncodable(path: string): boolean {
  return canPassAsString(path) || !/[\ud800-\udc7f\udd00-\udfff]/u.test(path);
}

/** A path as node:fs must be given it. */
export function toSystemPath(path: string): string | Buffer {
  return canPassAsString(path) ? path : nameToBytes(path);
}

/** No file system has a longer name than this, even with its accents decomposed. */
const maxNameLength = 1024;

/** What two spellings of a name or a path share on a file system that ignores case and Unicode form. */
export function foldCaseAndForm(text: string): string {
  if (text.length <= maxNameLength) return text.normalize().toLowerCase();
  // `normalize` takes quadratic time on a run of combining marks.
  const normalize = (name: string): string =>
    name.length > maxNameLength ? name : name.normalize();
  return text.replace(/[^\\/]+/g, normalize).toLowerCase();
}

interface Named {
  readonly name: string;
}

/** Whether names are in order already, and free of the U+FFFD that Node puts for a byte that is not UTF-8. */
export function isPlainlySorted(entries: readonly Named[]): boolean {
  let last = "";
  for (const { name } of entries) {
    if (name < last || name.includes("\ufffd")) return false;
    last = name;
  }
  return true;
}

/** Sorts by the bytes of the names, as Go and `LC_ALL=C ls` do. */
export function sortByName<T extends Named>(entries: readonly T[]): T[] {
  const keyed = entries.map((entry) => [nameToBytes(entry.name), entry] as const);
  return keyed.sort(([a], [b]) => a.compare(b)).map(([, entry]) => entry);
}
