import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesReader, lines, readLines, readText } from "kindfs";
import { oneByteReader } from "kindfs/testing";
import { failure, seeded, value } from "../../support/results.js";
import { fileWith } from "../../support/scratch.js";
import { encoders } from "../../support/encodings.js";

const hex = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");

/** The readers of text, which must all agree. Each gives lines joined by LF. */
const readers = {
  readText: (bytes, options?) =>
    readText(fileWith(bytes), options).map((text) =>
      text.replace(/\r\n?/g, "\n").replace(/\n$/, ""),
    ),
  readLines: (bytes, options?) =>
    readLines(fileWith(bytes), options)
      .toArray()
      .map((all) => all.join("\n")),
  "lines, a byte at a time": (bytes, options?) =>
    lines(oneByteReader(bytesReader(bytes)), options)
      .toArray()
      .map((all) => all.join("\n")),
};

describe.each(Object.entries(readers))("%s", (_, read) => {
  const text = "première ligne\n上 𝄞 \ufffd \u0a0d\u0d0a ☕";

  test.each(Object.entries(encoders))(
    "reads %s with a mark, whatever encoding is named",
    async (_, encode) => {
      expect(await value(read(encode(`\ufeff${text}`)))).toBe(text);
      expect(await value(read(encode(`\ufeff${text}`), { encoding: "windows-1252" }))).toBe(text);
      expect(await value(read(encode("\ufeff")))).toBe("");
    },
  );

  test.each(Object.entries(encoders))(
    "reads %s without a mark when it is named",
    async (encoding, encode) => {
      expect(await value(read(encode(text), { encoding }))).toBe(text);
    },
  );

  test.each(["utf-16le", "utf-16be", "utf-32le", "utf-32be"])(
    "never misreads %s without a mark",
    async (encoding) => {
      for (const sample of [
        "a",
        "{}",
        "plain text\r\nmore",
        "\nafter a blank line",
        "Привет",
        "中文\n中文",
        "é\n",
        text,
      ]) {
        expect(await failure(read(encoders[encoding](sample))), sample).toMatchObject({
          kind: "InvalidEncoding",
          message: expect.stringContaining("{ encoding: "),
        });
      }
      expect((await failure(read(encoders[encoding]("plain text\n")))).message).toContain(
        `{ encoding: "${encoding}" }`,
      );
    },
  );

  test("notices UTF-16 that was appended to UTF-8", async () => {
    const error = await failure(
      read(Buffer.concat([Buffer.from("first\n"), encoders["utf-16le"]("second\r\n")])),
    );
    expect(error).toMatchObject({ kind: "InvalidEncoding", line: 2, offset: 6 });
  });

  test.each(["a\0b", "a\0b\nc", "a padded field\0\nnext", "./one\0./two\0", "\0\0\0\0\0\0"])(
    "keeps the NULs of %j",
    async (sample) => {
      expect(await value(read(Buffer.from(sample)))).toBe(sample);
    },
  );

  test.each([
    ["windows-1252", "80 93 e9 94 85", "€“é”…"],
    ["CP1252", "9c", "œ"],
    ["latin1", "e9 a4", "é¤"],
    ["iso-8859-15", "a4", "€"],
    ["windows-1251", "cf f0 e8", "При"],
    ["cp850", "82 9c", "é£"],
    ["macintosh", "8e", "é"],
    ["shift_jis", "95 5c 0a 8e a6", "表\n示"],
    ["cp949", "8c 63", "똠"],
    ["gb18030", "d6 d0 84 31 a4 37", "中\ufffd"],
  ])("reads the code page %s", async (encoding, bytes, expected) => {
    expect(await value(read(hex(bytes), { encoding }))).toBe(expected);
  });

  test.each([
    ["a legacy byte", "61 0d 0a 62 0d 63 e9 64", undefined, 6, 3],
    ["a byte after a real U+FFFD", "ef bf bd ff", undefined, 3, 1],
    ["an end inside a character", "61 0a e2 82", undefined, 2, 2],
    ["an overlong form", "c0 af", undefined, 0, 1],
    ["an encoded surrogate", "61 ed a0 80", undefined, 1, 1],
    ["a bad byte after a mark", "ef bb bf 61 ff", undefined, 4, 1],
    ["half a UTF-16 unit", "ff fe 61 00 0a 00 62", undefined, 6, 2],
    ["a lone surrogate", "fe ff 00 61 d8 00 00 62", undefined, 4, 1],
    ["a code point past Unicode", "ff fe 00 00 00 00 11 00", undefined, 4, 1],
    ["a byte that the code page lacks", "61 0a e9 81", "windows-1252", 3, 2],
    ["half a double-byte character", "95 5c 95", "shift_jis", 2, 1],
    ["a high byte in ASCII", "61 e9", "ascii", 1, 1],
  ])("says where there is %s", async (_, bytes, encoding, offset, line) => {
    expect(await failure(read(hex(bytes), { encoding }))).toMatchObject({
      kind: "InvalidEncoding",
      offset,
      line,
    });
  });

  test.each(["klingon", "hex", "base64", "", "constructor", 8])(
    "refuses the encoding %j",
    async (encoding) => {
      expect(await failure(read(Buffer.from("a"), { encoding }))).toMatchObject({
        kind: "Io",
        code: "EINVAL",
      });
    },
  );
});

test("readText leaves line ends as they are, and suggests an option", async () => {
  expect(await value(readText(fileWith("a\r\nb\r")))).toBe("a\r\nb\r");
  expect((await failure(readText(fileWith(hex("e9 61"))))).message).toContain(
    '{ encoding: "windows-1252" }',
  );
});

test("readText gives exactly what a strict decoder does, or refuses", async () => {
  const path = fileWith("");
  const piece = fc.oneof(
    fc.string({ unit: "binary", maxLength: 3 }).map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 1 }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece), async (pieces) => {
      const bytes = Buffer.concat([Buffer.from("a"), ...pieces]);
      fs.writeFileSync(path, bytes);
      const result = await readText(path, { encoding: "utf-8" });
      const valid = Buffer.from(bytes.toString()).equals(bytes);
      expect(result.unwrapOr(undefined)).toBe(valid ? bytes.toString() : undefined);
    }),
    seeded(),
  );
});
