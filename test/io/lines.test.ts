import fc from "fast-check";
import * as t from "io-ts";
import { err, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as k from "kindfs";
import { failingWriter, oneByteReader } from "kindfs/testing";
import reference from "../reference/text-cases.json" with { type: "json" };
import { chunked, chunkings } from "../support/chunks.js";
import { encoders } from "../support/encodings.js";
import { everything, failure, kindOf, seeded, value } from "../support/results.js";
import { fileWith } from "../support/scratch.js";

const brief = (items) =>
  items.map((item) => (item?.error ? `${item.error.kind}@${item.error.line}` : item));
const endless: k.Reader<never> = { read: (buffer) => okAsync(buffer.fill(97).length) };
const awkward = fc.string({ unit: fc.constantFrom(..."ab é☕𝄞\u2028\u0a0a\r\n\n"), maxLength: 40 });

describe("lines", () => {
  test("end at LF, CRLF or a lone CR, in any encoding, wherever the chunks break", () =>
    fc.assert(
      fc.asyncProperty(
        awkward,
        chunkings,
        fc.constantFrom(...Object.values(encoders)),
        async (text, sizes, encode) => {
          const expected = text.split(/\r\n|\r|\n/);
          if (expected.at(-1) === "") expected.pop();
          expect(await value(k.lines(chunked(encode(`\ufeff${text}`), sizes)).toArray())).toEqual(
            expected,
          );
        },
      ),
      seeded(500),
    ));

  test("give the same errors wherever the chunks break", () => {
    const bytes = fc
      .array(fc.constantFrom(0, 10, 10, 13, 97, 98, 99, 0xc3, 0xa9, 0xfe, 0xff), { maxLength: 40 })
      .map((all) => Buffer.from(all));
    return fc.assert(
      fc.asyncProperty(
        bytes,
        chunkings,
        fc.nat(9),
        fc.constantFrom(undefined, "utf-8", "utf-16le"),
        async (content, sizes, maxLineBytes, encoding) => {
          const read = (reader) => everything(k.lines(reader, { maxLineBytes, encoding }));
          expect(await read(chunked(content, sizes))).toEqual(await read(k.bytesReader(content)));
        },
      ),
      seeded(2000),
    );
  });

  test.each(["\n", "\r\n", "\r"])(
    "of exactly the limit pass; one byte more is TooLarge, and none of it comes later (%j)",
    async (end) => {
      const text = ["éé", "12345", "x".repeat(200_000), "ok", "12345"].join(end);
      for (const stream of [
        k.readLines(fileWith(text), { maxLineBytes: 4 }),
        k.lines(chunked(text, [1, 3, 5000]), { maxLineBytes: 4 }),
      ]) {
        expect(brief(await everything(stream))).toEqual([
          "éé",
          "TooLarge@2",
          "TooLarge@3",
          "ok",
          "TooLarge@5",
        ]);
      }
    },
  );

  test("may be 64 MiB long by default, and an endless one is refused", async () => {
    const most = 64 * 2 ** 20;
    const sizes = await everything(
      k
        .lines(
          k.multiReader(
            k.limitReader(endless, most),
            k.bytesReader("\n"),
            k.limitReader(endless, most + 1),
          ),
        )
        .map((line) => line.length),
    );
    expect(brief(sizes)).toEqual([most, "TooLarge@2"]);
    expect(await kindOf(k.lines(endless, { maxLineBytes: 1e6 }).toArray())).toBe("TooLarge");
  });

  test("are counted and placed across many chunks", async () => {
    const path = fileWith(
      Buffer.concat([Buffer.from("é line\r\n".repeat(50_000)), Buffer.of(97, 0xff)]),
    );
    expect(await failure(k.readLines(path).forEach(() => undefined))).toMatchObject({
      line: 50_001,
      offset: 450_001,
      path,
    });
  });
});

describe("JSON Lines", () => {
  const log =
    '\ufeff{"n":1,"s":"a\u2028b"}\r\n\n  \t\n{"n":\n{"n":"x"}\n{"n":1} {"n":2}\n\ufeff{"n":3}';
  const expected = [
    { n: 1, s: "a\u2028b" },
    "InvalidJson@4",
    "InvalidShape@5",
    "InvalidJson@6",
    { n: 3 },
  ];

  test.each([
    ["io-ts", t.type({ n: t.number })],
    ["an async schema", z.looseObject({ n: z.number() }).refine(async () => true)],
  ])("skip blank lines, and each error has its line, with %s", async (_, schema: any) => {
    expect(brief(await everything(k.readJsonLines(fileWith(log), schema)))).toEqual(expected);
    expect(brief(await everything(k.jsonLines(oneByteReader(k.bytesReader(log)), schema)))).toEqual(
      expected,
    );
  });

  test("may hold null, and comments on request", async () => {
    expect(
      await value(
        k
          .jsonLines(k.bytesReader("null\n// a\n/* b */\n[1,] // c\n"), t.unknown, { jsonc: true })
          .toArray(),
      ),
    ).toEqual([null, [1]]);
  });

  test("close the file when a codec throws", async () => {
    await expect(
      k.readJsonLines(fileWith("1\n"), { decode: () => JSON.parse("{") } as any).toArray(),
    ).rejects.toThrow(SyntaxError);
  });

  test("are read back as they were written", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.jsonValue({ maxDepth: 2, stringUnit: "binary" })),
        chunkings,
        async (values, sizes) => {
          const out = k.bytesWriter();
          expect(await value(k.writeJsonLines(out, values))).toBe(values.length);
          expect(
            await value(k.jsonLines(chunked(out.bytes(), sizes), t.unknown).toArray()),
          ).toEqual(JSON.parse(JSON.stringify(values)));
        },
      ),
      seeded(),
    ));

  test("are written from a stream or a generator, through a codec, up to the first error", async () => {
    const out = k.bytesWriter();
    const codec = { encode: (n: number) => ({ n }) };
    expect(
      await kindOf(
        k.writeJsonLines(out, k.jsonLines(k.bytesReader("1\nx\n2"), t.number), { codec }),
      ),
    ).toBe("InvalidJson");
    let closed = false;
    function* values() {
      try {
        yield* [2, NaN, 3];
      } finally {
        closed = true;
      }
    }
    expect(await failure(k.writeJsonLines(out, values()))).toMatchObject({
      kind: "InvalidArgument",
      line: 2,
      written: 2,
    });
    expect(out.text()).toEqual('{"n":1}\n2\n');
    expect(closed).toBe(true);
    expect(
      await failure(k.writeJsonLines(failingWriter(k.discard, 70_001), Array(50_000).fill(1))),
    ).toMatchObject({ kind: "Io", written: 70_001 });
  });
});

describe("scan", () => {
  test("splitLines and splitWords do as Go's do", async () => {
    expect(reference.cases.length).toBeGreaterThan(100);
    for (const { text, lines, words } of reference.cases) {
      for (const sizes of [[1], [1000]]) {
        expect(await value(k.scan(chunked(text, sizes), k.splitLines).toArray())).toEqual(lines);
        expect(await value(k.scan(chunked(text, sizes), k.splitWords).toArray())).toEqual(words);
        expect(await value(k.scan(chunked(text, sizes), k.splitChars).toArray())).toEqual([
          ...text,
        ]);
      }
    }
  });

  test("gives the same tokens and errors wherever the chunks break", () =>
    fc.assert(
      fc.asyncProperty(
        awkward,
        fc.nat(60),
        chunkings,
        fc.nat(12),
        fc.constantFrom(k.splitLines, k.splitWords, k.splitChars),
        async (text, cut, sizes, maxLineBytes, split) => {
          const content = Buffer.from(text).subarray(0, cut);
          const read = (reader) => everything(k.scan(reader, split, { maxLineBytes }));
          expect(await read(chunked(content, sizes))).toEqual(await read(k.bytesReader(content)));
        },
      ),
      seeded(2000),
    ));

  test.each([k.splitLines, k.splitWords, k.splitChars])(
    "places input that ends inside a character",
    async (split) => {
      const content = Buffer.from("a\nb\n☕").subarray(0, -1);
      expect(await failure(k.scan(chunked(content, [3]), split).toArray())).toMatchObject({
        kind: "InvalidEncoding",
        op: "scan",
        offset: 4,
        line: 3,
      });
    },
  );

  test("accepts a token of exactly the limit, and ends at one byte more", async () => {
    expect(
      brief(
        await everything(
          k.scan(k.bytesReader("1234\r\n12345\nok"), k.splitLines, { maxLineBytes: 4 }),
        ),
      ),
    ).toEqual(["1234", "TooLarge@2"]);
  });

  test("takes a caller's split function, whose tokens are the caller's to keep", async () => {
    const framed = (data: Buffer, atEnd: boolean) =>
      data.length > data[0]
        ? ok({ advance: data[0] + 1, token: data.subarray(1, data[0] + 1) })
        : atEnd
          ? err("cut")
          : null;
    const frames = Array.from({ length: 3000 }, (_, n) => Buffer.alloc(n % 200, n));
    const content = Buffer.concat([
      ...frames.flatMap((frame) => [Buffer.of(frame.length), frame]),
      Buffer.of(9),
    ]);
    const seen = await everything(k.scan(k.bytesReader(content), framed));
    expect(seen.pop()).toEqual({ error: "cut" });
    expect(seen.length).toBe(3000);
    expect(frames.every((frame, n) => frame.equals(seen[n]))).toBe(true);
  });

  test.each([{ advance: 0, token: "a" }, { advance: 9 }, { advance: -1 }, { advance: 0.5 }])(
    "does not spin on the step %o",
    async (step) => {
      expect(await failure(k.scan(k.bytesReader("ab"), () => step).toArray())).toMatchObject({
        kind: "Io",
        code: "ERR_BAD_SPLIT",
      });
    },
  );
});

test("scan drops a byte-order mark for text alone, and names a wide one", async () => {
  const marked = () => chunked("\ufeffa", [1]);
  for (const split of [k.splitLines, k.splitWords, k.splitChars])
    expect(await value(k.scan(marked(), split).toArray())).toEqual(["a"]);
  expect(
    await value(k.scan(marked(), (data) => ({ advance: 1, token: data[0] })).toArray()),
  ).toHaveLength(4);
  expect(
    (await failure(k.scan(k.bytesReader(encoders["utf-16le"]("\ufeffa")), k.splitLines).toArray()))
      .message,
  ).toMatch(/UTF-16LE.*readLines/);
});

test("scan gives a split function's own error as it is", async () => {
  const own = { kind: "BadFrame", op: "split" };
  expect(await failure(k.scan(k.bytesReader("a"), () => err(own)).toArray())).toBe(own);
});

test("JSON Lines that are one value over many lines are named as that", async () => {
  expect(
    (await failure(k.jsonLines(k.bytesReader("[\n  1\n]"), t.unknown).toArray())).message,
  ).toContain("use readJson");
});

test.each([
  '{\n  "a": [\n    {\n      "b": 1\n    },\n    "c",\n    []\n  ]\n}',
  '[{\n  "a": 1\n}, {\n  "a": 2 }]',
  '{ "items": [\n  { "a": 1 },\n  { "a": 2 }\n] }',
  '{ "a": 1\n, "b": 2\n}',
])("every error in the pretty JSON %j names the cause", async (text) => {
  const seen = await everything(k.jsonLines(k.bytesReader(text), t.unknown));
  expect(seen[0].error.kind).toBe("InvalidJson");
  for (const { error } of seen) if (error) expect(error.message).toContain("use readJson");
});
