/** Tells bytes that are not text from text in another encoding, once they have been refused. */
import type { Charset } from "./unicode.js";

const compressed = (format: string): string => `is compressed with ${format}; decompress it first`;
const binary = (format: string): string => `is binary (${format}), not text`;

/** How each format starts, in hex. None goes past a line end, so a first line is enough to tell. */
const signatures: readonly (readonly [RegExp, string])[] = [
  [/^1f8b/, /* @__PURE__ */ compressed("gzip")],
  [/^28b52ffd/, /* @__PURE__ */ compressed("Zstandard")],
  [/^fd377a585a00/, /* @__PURE__ */ compressed("xz")],
  [/^425a683[1-9]314159265359/, /* @__PURE__ */ compressed("bzip2")],
  [/^04224d18/, /* @__PURE__ */ compressed("LZ4")],
  [/^377abcaf271c/, /* @__PURE__ */ compressed("7-Zip")],
  [/^504b0304/, "is a compressed ZIP archive, as .xlsx and .docx files are, not text"],
  [/^d0cf11e0a1b11ae1/, /* @__PURE__ */ binary("an Office document")],
  [/^255044462d/, /* @__PURE__ */ binary("a PDF document")],
  [/^(?:89504e47|ffd8ff|474946383[79]61)/, /* @__PURE__ */ binary("an image")],
  [/^7f454c46/, /* @__PURE__ */ binary("a program")],
  [/^53514c69746520666f726d6174203300/, /* @__PURE__ */ binary("an SQLite database")],
];

/** What an input is, if it starts as a well-known binary format does: "is compressed with ...". */
export function knownFormat(start: Buffer): string | undefined {
  const longestSignature = 16;
  const hex = start.toString("hex", 0, longestSignature);
  return signatures.find(([signature]) => signature.test(hex))?.[1];
}

/** Control characters other than white space, escape and Ctrl-Z, which text files do have. */
// eslint-disable-next-line no-control-regex
const controlCharacters = /[\0-\x08\x0e-\x19\x1c-\x1f\x7f]/g;

/** Whether over one byte in 32 is a control character, which is more than text in a code page has. */
export function looksBinary(sample: Buffer): boolean {
  return (sample.toString("latin1").match(controlCharacters)?.length ?? 0) * 32 > sample.length;
}

/** Blocks that chance gives far more often than writers do: private use, and rare ideographs and syllables. */
const rareCharacters =
  /[\u1400-\u1cff\u3400-\u4dff\ua000-\uabff\ue000-\ufaff\uffff\u{f0000}-\u{10ffff}]/u;

/** Whether bytes that start at `offset` of the input make plausible text in a wide encoding. */
export function readsAs(charset: Charset, sample: Buffer, offset: number): boolean {
  const { width } = charset;
  const aligned = sample.subarray((width - (offset % width)) % width);
  const whole = aligned.subarray(0, aligned.length - (aligned.length % width));
  // The sample may end between the halves of a surrogate pair.
  const text = charset.decode(whole) ?? charset.decode(whole.subarray(0, -width));
  return text !== undefined && !rareCharacters.test(text) && text.search(controlCharacters) < 0;
}
