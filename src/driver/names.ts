/**
 * A file name is bytes, and need not be UTF-8. As in Python's PEP 383, each byte that is not becomes
 * the lone surrogate U+DC00 plus that byte, so that every path is a string and none is lost.
 */
import { isUtf8 } from "node:buffer";

/** A name as a string that {@link nameToBytes} turns back. */
export function nameFromBytes(name: Buffer | string): string {
  if (typeof name === "string" || isUtf8(name)) return name.toString();
  let text = "";
  for (let at = 0; at < name.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(name.subarray(at, at + count)));
    text += length
      ? name.toString("utf8", at, at + length)
      : String.fromCharCode(0xdc00 + name.readUInt8(at));
    at += length ?? 1;
  }
  return text;
}

/** The bytes of a name. */
export function nameToBytes(name: string): Buffer {
  const pieces = name.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 ? Buffer.of(piece.charCodeAt(0) & 0xff) : Buffer.from(piece),
    ),
  );
}

/** A path as node:fs must be given it. Windows names are UTF-16, lone surrogates and all. */
export function forSystem(path: string): string | Buffer {
  return path.isWellFormed() || process.platform === "win32" ? path : nameToBytes(path);
}

/** From here up, the order of UTF-16 code units is not that of UTF-8 bytes. U+FFFD is among them. */
export const beyondPlainOrder = /[\ud800-\uffff]/;

/** Sorts by the bytes of the names, as Go and `LC_ALL=C ls` do. */
export function sortByName<T extends { readonly name: string }>(entries: T[], plain: boolean): T[] {
  if (!plain) {
    const keyed = entries.map((entry) => [nameToBytes(entry.name), entry] as const);
    return keyed.sort(([a], [b]) => a.compare(b)).map(([, entry]) => entry);
  }
  // libuv has sorted them already; other back ends have not.
  for (let at = 1; at < entries.length; at++) {
    if ((entries[at - 1]?.name ?? "") > (entries[at]?.name ?? "")) {
      return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    }
  }
  return entries;
}
