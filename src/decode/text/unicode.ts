/** The Unicode encodings, and their byte-order marks. */
import { isAscii, isUtf8 } from "node:buffer";

/** One way of turning bytes into text. */
export interface Charset {
  readonly name: string;
  /** The bytes in a code unit, and so in a line feed. */
  readonly width: 1 | 2 | 4;
  readonly bigEndian: boolean;
  /** The text, or `undefined` unless every byte is valid. */
  decode(bytes: Buffer): string | undefined;
  /** The offset of the first bad byte in bytes that `decode` refused. */
  firstBad(bytes: Buffer): number;
}

/** The code unit at an offset. */
export function unitAt(
  bytes: Buffer,
  at: number,
  { width, bigEndian }: Pick<Charset, "width" | "bigEndian">,
): number {
  return bigEndian ? bytes.readUIntBE(at, width) : bytes.readUIntLE(at, width);
}

export const utf8: Charset = {
  name: "UTF-8",
  width: 1,
  bigEndian: false,
  decode(bytes) {
    if (isAscii(bytes)) return bytes.toString("latin1");
    return isUtf8(bytes) ? bytes.toString() : undefined;
  },
  firstBad(bytes) {
    // Lenient decoding puts U+FFFD for each fault; the first that the bytes do not spell is ours.
    const lenient = bytes.toString();
    let offset = 0;
    let from = 0;
    for (let at = lenient.indexOf("\ufffd"); at >= 0; at = lenient.indexOf("\ufffd", from)) {
      offset += Buffer.byteLength(lenient.slice(from, at));
      if (bytes.toString("hex", offset, offset + 3) !== "efbfbd") break;
      offset += 3;
      from = at + 1;
    }
    return offset;
  },
};

function utf16(bigEndian: boolean): Charset {
  const lenient = (bytes: Buffer): string => {
    const whole = bytes.subarray(0, bytes.length & ~1);
    return (bigEndian ? Buffer.from(whole).swap16() : whole).toString("utf16le");
  };
  return {
    name: bigEndian ? "UTF-16BE" : "UTF-16LE",
    width: 2,
    bigEndian,
    decode(bytes) {
      const decoded = lenient(bytes);
      return bytes.length % 2 === 0 && decoded.isWellFormed() ? decoded : undefined;
    },
    firstBad(bytes) {
      const lone = lenient(bytes).search(/\p{Cs}/u);
      return lone < 0 ? bytes.length - 1 : lone * 2;
    },
  };
}

function utf32(bigEndian: boolean): Charset {
  const form = { width: 4, bigEndian } as const;
  const firstBad = (bytes: Buffer): number => {
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const point = unitAt(bytes, at, form);
      if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) break;
    }
    return at;
  };
  return {
    name: bigEndian ? "UTF-32BE" : "UTF-32LE",
    ...form,
    firstBad,
    decode(bytes) {
      if (firstBad(bytes) < bytes.length) return undefined;
      const units = Buffer.allocUnsafe(bytes.length);
      let length = 0;
      for (let at = 0; at < bytes.length; at += 4) {
        length += units.write(String.fromCodePoint(unitAt(bytes, at, form)), length, "utf16le");
      }
      return units.toString("utf16le", 0, length);
    },
  };
}

export const utf16le = /* @__PURE__ */ utf16(false);
export const utf16be = /* @__PURE__ */ utf16(true);
export const utf32le = /* @__PURE__ */ utf32(false);
export const utf32be = /* @__PURE__ */ utf32(true);

export const maxBomBytes = 4;

/** UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
const byteOrderMarks: readonly (readonly [Charset, readonly number[]])[] = [
  [utf8, [0xef, 0xbb, 0xbf]],
  [utf32le, [0xff, 0xfe, 0, 0]],
  [utf16le, [0xff, 0xfe]],
  [utf16be, [0xfe, 0xff]],
  [utf32be, [0, 0, 0xfe, 0xff]],
];

/** The charset that a byte-order mark at the start declares, and the mark's length. */
export function findBom(bytes: Buffer): { charset: Charset; length: number } | undefined {
  const found = byteOrderMarks.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  return found && { charset: found[0], length: found[1].length };
}

/** Whether more input could still change what {@link findBom} says. */
export function mayBecomeBom(bytes: Buffer): boolean {
  return byteOrderMarks.some(
    ([, mark]) => bytes.length < mark.length && bytes.every((b, at) => mark[at] === b),
  );
}

/** Text without the marks at its start. Files that were joined or saved twice have more than one. */
export function stripBoms(text: string): string {
  return text.startsWith("\ufeff") ? text.replace(/^\ufeff+/, "") : text;
}
