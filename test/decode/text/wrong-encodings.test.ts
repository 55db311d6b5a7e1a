// What every reader of text does with input that is not in the encoding that it expects.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import * as t from "io-ts";
import { ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { execute, inChild, repository } from "../../support/children.js";
import { chunked, chunkings } from "../../support/chunks.js";
import { encoders } from "../../support/encodings.js";
import { needs } from "../../support/needs.js";
import { everything, failure, kindOf, seeded, value } from "../../support/results.js";
import { fileWith, scratch } from "../../support/scratch.js";

const join = (...parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(typeof part === "number" ? [part] : part)));
const utf16 = encoders["utf-16le"];
const noise = join(
  ...Array.from({ length: 99 }, (_, n) => createHash("sha512").update(`${n}`).digest()),
);

async function eachLine(reader) {
  const all: string[] = [];
  for (;;) {
    const line = await reader.readLine();
    if (line.isErr()) return line;
    if (line.value === null) return ok(all);
    all.push(line.value);
  }
}

const lineReaders = {
  readLines: (bytes) => k.readLines(fileWith(bytes)).toArray(),
  lines: (bytes) => k.lines(chunked(bytes, [1])).toArray(),
  readLine: (bytes) => eachLine(k.bufferedReader(chunked(bytes, [3]))),
  splitLines: (bytes) => k.scan(chunked(bytes, [1]), k.splitLines).toArray(),
};
const readers = {
  ...lineReaders,
  readText: (bytes) => k.readText(fileWith(bytes)),
  splitWords: (bytes) => k.scan(chunked(bytes, [2]), k.splitWords).toArray(),
  splitChars: (bytes) => k.scan(k.bytesReader(bytes), k.splitChars).toArray(),
};

describe.each(Object.entries(readers))("%s", (_, read) => {
  const refusal = async (bytes) => {
    const error = await failure(read(bytes));
    expect(error.kind).toBe("InvalidEncoding");
    return error;
  };

  test.each(["utf-16le", "utf-16be", "utf-32le", "utf-32be"])(
    "refuses %s without a mark, and names it",
    async (encoding) => {
      for (const text of ["a", "one two\r\nthree", "Привет\n", "café au lait\n"]) {
        expect((await refusal(encoders[encoding](text))).message, text).toContain("{ encoding: ");
      }
      expect((await refusal(encoders[encoding]("plain\n"))).message).toContain(`"${encoding}"`);
    },
  );

  test.each(["\ufeffone\n", "\ufeffodd \n", "one\n"])(
    "refuses UTF-16 that was appended to %j",
    async (first) => {
      for (const rest of ["second\r\n", "\ufeffsecond\r\n"]) {
        expect(await refusal(join(first, utf16(rest)))).toMatchObject({
          line: 2,
          offset: Buffer.byteLength(first),
          message: expect.stringContaining("mixes encodings"),
        });
      }
    },
  );

  test("calls UTF-8 with a stray byte damaged, and suggests no code page", async () => {
    const error = await refusal(join("one\ncafé ", 0xff, " crème\n"));
    expect(error).toMatchObject({ offset: 10, line: 2 });
    expect(error.message).toMatch(/damaged(?!.*encoding: )/);
  });

  test("places a stray byte far into a line", async () => {
    expect(await refusal(join("one\n", "word ".repeat(300), 0xff, " end"))).toMatchObject({
      offset: 1504,
      line: 2,
    });
  });

  test.each([
    ["gzip", gzipSync("one\ntwo\n"), "compressed with gzip"],
    ["Zstandard", Buffer.from("28b52ffd0458210000", "hex"), "compressed with Zstandard"],
    ["ZIP", Buffer.from("504b0304140000000800e1", "hex"), "ZIP archive"],
    ["PNG", Buffer.from("89504e470d0a1a0a0000000d", "hex"), "binary .an image"],
    ["noise", noise, "binary data"],
  ])("names %s, and suggests no encoding", async (_, bytes, words) => {
    expect((await refusal(bytes)).message).toMatch(new RegExp(`${words}(?!.*encoding: )`));
  });

  test("suggests a code page for what may be one", async () => {
    expect((await refusal(join("caf", 0xe9, " noir\n"))).message).toContain('"windows-1252"');
  });

  test("reads a command line from /proc, and names the way to read any other list", async () => {
    needs("/proc");
    const text = await value(read(Buffer.from("sleep\x005\x001\0")));
    expect([text].flat().join("")).toBe("sleep\x005\x001\0");
    expect((await refusal(Buffer.from("ls\0a\0b\0"))).message).toMatch(/zero bytes.*"utf-8"/);
  });
});

describe("files that were joined", () => {
  const joined = "\ufeffone\n\ufeff\ufefftwo\r\n\ufeff\nin\ufeffside\n\ufeff";
  const expected = ["one", "two", "", "in\ufeffside"];

  test.each(Object.entries(lineReaders))("lose each mark in %s", async (_, read) => {
    expect(await value(read(Buffer.from(joined)))).toEqual(expected);
  });

  test.each(Object.entries(encoders))("lose each mark in %s", async (_, encode) => {
    expect(await value(lineReaders.readLines(encode(joined)))).toEqual(expected);
  });

  test("lose each mark as words, characters and records", async () => {
    const bytes = Buffer.from("\ufeff1\n\ufeff2\n\ufeff");
    expect(await value(readers.splitWords(bytes))).toEqual(["1", "2"]);
    expect(await value(readers.splitChars(bytes))).toEqual([..."1\n2\n"]);
    expect(await value(k.readJsonLines(fileWith(bytes), t.number).toArray())).toEqual([1, 2]);
  });

  test("keep all but the leading marks as a whole text", async () => {
    expect(await value(readers.readText("\ufeff\ufeffa\n\ufeffb"))).toBe("a\n\ufeffb");
  });

  test.each(["readText", "readLines", "lines"])("as UTF-16, then UTF-8, fail %s", async (name) => {
    expect(await failure(readers[name](join(utf16("\ufeffone\r\n"), "second\r\n")))).toMatchObject({
      kind: "InvalidEncoding",
      offset: 12,
      line: 2,
    });
    for (const text of ["one\nਸਤ", "one\nਸਤਿ ਸ਼", "one\n中文"]) {
      expect([await value(readers[name](utf16(`\ufeff${text}`)))].flat().join("\n")).toBe(text);
    }
  });
});

test.each(["readText", "readLines"])("%s knows UTF-8 by its earlier lines", async (name) => {
  const { message } = await failure(readers[name](join("café\nstray ", 0xe9, " byte\n")));
  expect(message).toMatch(/damaged(?!.*encoding: )/);
});

test("a compressed file is one error, and none of it comes as lines", async () => {
  expect(await everything(k.readLines(fileWith(gzipSync(noise))))).toHaveLength(1);
});

test("readLine gives no part of UTF-16 after its first line", async () => {
  const reader = k.bufferedReader(k.bytesReader(utf16("one\n")));
  const kinds = [await kindOf(reader.readLine()), await kindOf(reader.readLine())];
  expect(kinds).toEqual(["InvalidEncoding", "InvalidEncoding"]);
});

test("naming UTF-8 lets zero bytes through, even after a mark", async () => {
  const path = fileWith("\ufeffa\0b\0");
  expect(await value(k.readText(path, { encoding: "utf-8" }))).toBe("a\0b\0");
});

test("scan gives the same tokens and errors for odd bytes wherever the chunks break", () => {
  const piece = fc.constantFrom<any>(0, 0, 4, 0xe9, 0xff, "\ufeff", "x".repeat(600), ..."\n\n abé");
  return fc.assert(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 12 }),
      chunkings,
      fc.constantFrom(k.splitLines, k.splitWords, k.splitChars),
      async (pieces, sizes, split) => {
        const read = (reader) => everything(k.scan(reader, split));
        const bytes = join(...pieces);
        expect(await read(chunked(bytes, sizes))).toEqual(await read(k.bytesReader(bytes)));
      },
    ),
    seeded(1500),
  );
});

describe("code pages", () => {
  const read = (bytes, encoding) => k.lines(k.bytesReader(bytes), { encoding }).toArray();

  test("each refuses every byte that it lacks, and reads the others", async () => {
    const tables = createRequire(import.meta.url)("iconv-lite/encodings");
    const pages = Object.keys(tables).filter((name) => /^_[sd]bcs$/.test(tables[name].type));
    expect(pages.length).toBeGreaterThan(70);
    for (const page of pages) {
      for (let byte = 0x80; byte <= 0xff; byte++) {
        const bytes = Buffer.of(0x31, byte);
        const text = iconv.decode(bytes, page);
        const got = (await read(bytes, page)).match(String, (error: any) => error.offset);
        expect(got, `${page} ${byte}`).toBe(text.includes("\ufffd") ? 1 : text);
      }
    }
  });

  test.each([
    ["after a real U+FFFD", "gb18030", "8431a437ff", 4],
    ["after a character that has two spellings", "gb18030", "80ff", 1],
    ["past the end of Unicode", "gb18030", "61fe39fe39", 1],
    ["across a block", "shift_jis", `61${"955c".repeat(4095)}9520`, 8191],
  ])("a bad byte %s is placed", async (_, encoding, hex, offset) => {
    expect(await failure(read(Buffer.from(hex, "hex"), encoding))).toMatchObject({ offset });
  });

  test("UTF-8 that was called windows-1252 is named", async () => {
    expect((await failure(read("“quoted”", "windows-1252"))).message).toContain("valid UTF-8");
  });

  test.each([
    ["utf-8-sig", "utf-8"],
    ["utf_8_sig", "utf-8"],
    ["cp65001", "utf-8"],
    ["UCS-2BE", "utf-16be"],
    ["UCS-4LE", "utf-32le"],
  ])("%s is a name for %s", async (name, encoding) => {
    expect(await value(read(encoders[encoding]("é"), name))).toEqual(["é"]);
  });

  test.each(["iso-2022-jp", "utf-7", "cp037"])("%s is said not to be supported", async (name) => {
    expect((await failure(read("a", name))).message).toContain(`"${name}" is not supported`);
  });

  test("a missing iconv-lite is Io, not NotFound", async () => {
    const { dir, at } = scratch({ "package.json": '{ "type": "module" }', file: "a" });
    needs("the built package", "symbolic links");
    fs.cpSync(`${repository}dist`, at("dist"), { recursive: true });
    fs.mkdirSync(at("node_modules"));
    fs.symlinkSync(`${repository}node_modules/neverthrow`, at("node_modules/neverthrow"));
    const script = `const { readText } = await import("./dist/index.js");
      console.log(JSON.stringify((await readText("file", { encoding: "cp850" })).error));`;
    const args = ["--input-type=module", "-e", script];
    expect(JSON.parse((await execute(process.execPath, args, { cwd: dir })).stdout)).toMatchObject({
      kind: "Io",
      code: "ERR_LOAD_FAILED",
      message: expect.stringContaining("iconv-lite"),
    });
  });

  test("tables that cannot be loaded are not taken for an unknown name", async () => {
    const script = `import fs from "node:fs";
      const read = (encoding) => k.lines(k.bytesReader("a"), { encoding }).toArray();
      await read("cp850");
      const held = [];
      try { for (;;) held.push(fs.openSync(args[0])); } catch {}
      const first = await read("shift_jis");
      held.forEach((fd) => fs.closeSync(fd));
      say([kind(first), first.error.code, kind(await read("shift_jis"))]);`;
    expect(await inChild(script, [fileWith("")], { ulimit: "-n 100" })).toEqual([
      "Io",
      "ERR_LOAD_FAILED",
      "ok",
    ]);
  });
});
