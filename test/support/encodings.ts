const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)!).buffer);

/** Encoders for the Unicode forms, by the names that the `encoding` option takes. */
export const encoders: Record<string, (text: string) => Buffer> = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32,
  "utf-32be": (text) => utf32(text).swap32(),
};
