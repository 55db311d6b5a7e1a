import { randomBytes } from "node:crypto";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { err, errAsync, okAsync, ResultAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import {
  failingReader,
  failingWriter,
  halfReader,
  halfWriter,
  oneByteReader,
  oneByteWriter,
} from "kindfs/testing";
import { failure, kindOf, value } from "../support/results.js";
import { fileWith } from "../support/scratch.js";

const text = (reader) => value(k.readAll(reader).map(String));
const never = () => new ResultAsync<never, never>(new Promise(() => undefined));
const content = "0123456789";

/** Every sort of reader, each over the same content. */
const readers: Record<string, () => any> = {
  bytesReader: () => k.bytesReader(content),
  file: () => value(k.open(fileWith(content))),
  limitReader: () => k.limitReader(k.bytesReader(`${content}more`), 10),
  sectionReader: () => k.sectionReader(k.bytesReader(`ab${content}cd`), 2, 10),
  teeReader: () => k.teeReader(k.bytesReader(content), k.discard),
  multiReader: () =>
    k.multiReader(k.bytesReader("0123"), k.bytesReader(""), k.bytesReader("456789")),
  bufferedReader: () => k.bufferedReader(k.bytesReader(content), { size: 4 }),
  node: () => k.fromNodeReadable(k.toNodeReadable(k.bytesReader(content))),
  web: () => k.fromWebReadable(k.toWebReadable(k.bytesReader(content))),
  oneByteReader: () => oneByteReader(k.bytesReader(content)),
  halfReader: () => halfReader(k.bytesReader(content)),
  pipe() {
    const { reader, writer } = k.pipe();
    void writer.write(content).andThen(() => writer.close());
    return reader;
  },
};

test.each(Object.entries(readers))("%s keeps the contract of a reader", async (_, make) => {
  const reader = await make();
  expect(await value(reader.read(Buffer.alloc(0)))).toBe(0);
  const buffers = [1, 2, 3].map(() => new Uint8Array(1));
  await Promise.all(buffers.map((buffer) => value(reader.read(buffer))));
  expect(String(Buffer.concat(buffers)) + (await text(reader))).toBe(content);
  for (const size of [1, 1, 0])
    expect(await value(reader.read(Buffer.alloc(size)))).toBe(size ? null : 0);
  expect(await kindOf(reader.read("no buffer"))).not.toBe("ok");
  await reader.close?.();
});

describe("copy", () => {
  test("moves everything, through awkward readers and writers", async () => {
    const data = randomBytes(200_000);
    const out = k.bytesWriter();
    expect(await value(k.copy(halfReader(k.bytesReader(data)), halfWriter(out)))).toBe(data.length);
    expect(out.bytes().equals(data)).toBe(true);
  });

  test("says how much arrived, whichever side fails", async () => {
    const source = () => k.bytesReader(Buffer.alloc(200_000));
    expect(await failure(k.copy(source(), failingWriter(k.discard, 70_000)))).toMatchObject({
      kind: "Io",
      written: 70_000,
    });
    expect(await failure(k.copy(failingReader(source(), 70_000), k.discard))).toMatchObject({
      kind: "Io",
      written: 70_000,
    });
  });

  test.each([0, 1, 65_536, 100_000])(
    "takes a maxBytes of %d, and not one more",
    async (maxBytes) => {
      const source = (extra: number) => k.bytesReader(Buffer.alloc(maxBytes + extra));
      expect(await value(k.copy(source(0), k.discard, { maxBytes }))).toBe(maxBytes);
      const [from, to] = [source(5), k.bytesWriter()];
      expect(await failure(k.copy(from, to, { maxBytes }))).toMatchObject({
        kind: "TooLarge",
        op: "copy",
        written: maxBytes,
      });
      expect([to.length, (await text(from)).length]).toEqual([maxBytes, 4]);
    },
  );

  test.each([-1, 1.5, NaN, "1", null])("refuses a maxBytes of %j", async (maxBytes: any) => {
    expect(await failure(k.copy(k.bytesReader("a"), k.discard, { maxBytes }))).toMatchObject({
      kind: "Io",
      code: "EINVAL",
      written: 0,
    });
  });

  test("gives a caller's own error as it is, and lets a throw out", async () => {
    const own = { kind: "Own" };
    expect(await failure(k.copy(k.bytesReader("a"), { write: () => errAsync(own) }))).toBe(own);
    await expect(k.copy({ read: () => JSON.parse("{") }, k.discard)).rejects.toThrow(SyntaxError);
  });

  test.each([
    ["gives 0 for ever", { read: () => okAsync(0) }, k.discard, "ERR_NO_PROGRESS"],
    ["claims too much", { read: () => okAsync(1e9) }, k.discard, "ERR_BAD_COUNT"],
    ["gives no count", k.bytesReader("ab"), { write: () => okAsync(NaN) }, "ERR_SHORT_WRITE"],
    ["takes only part", k.bytesReader("ab"), { write: () => okAsync(1) }, "ERR_SHORT_WRITE"],
  ])("is an error when one side %s", async (_, from, to, code) => {
    expect(await failure(k.copy(from, to))).toMatchObject({ kind: "Io", code });
  });

  test("does not take a Node stream, or an answer that is no Result, for an empty input", async () => {
    const wrong: any[][] = [
      [new PassThrough(), k.discard],
      [k.bytesReader("a"), new PassThrough()],
      [{ read: () => null }, k.discard],
      [k.bytesReader("a"), { write: () => false }],
    ];
    const messages = await Promise.all(
      wrong.map(async ([from, to]) => (await failure(k.copy(from, to))).message),
    );
    expect(messages).toEqual(
      ["fromNodeReadable", "fromNodeWritable", "a Result", "a Result"].map((words) =>
        expect.stringContaining(words),
      ),
    );
  });

  test.each([
    ["never answers", { read: never }, k.discard],
    ["never takes", k.bytesReader("a"), { write: never }],
    ["never ends or yields", { read: () => okAsync(1) }, k.discard],
  ])("times out when one side %s", async (_, from, to) => {
    expect(await kindOf(k.copy(from, to, { signal: AbortSignal.timeout(20) }))).toBe("TimedOut");
  });
});

test("readAll accepts its limit, and reads only one byte past it", async () => {
  expect(await text(k.bytesReader(""))).toBe("");
  expect(await kindOf(k.readAll(k.bytesReader("abc"), { maxBytes: 3 }))).toBe("ok");
  const source = k.bytesReader(content);
  expect([await kindOf(k.readAll(source, { maxBytes: 3 })), await text(source)]).toEqual([
    "TooLarge",
    "456789",
  ]);
});

test("readFull tells a clean end from one in the middle", async () => {
  const source = oneByteReader(k.bytesReader("abcde"));
  const buffer = Buffer.alloc(3);
  expect([await value(k.readFull(source, buffer)), String(buffer)]).toEqual([3, "abc"]);
  expect(await failure(k.readFull(source, buffer))).toMatchObject({
    kind: "UnexpectedEof",
    written: 2,
  });
  expect([
    await value(k.readFull(source, buffer)),
    await value(k.readFull(source, Buffer.alloc(0))),
  ]).toEqual([null, 0]);
});

test.each(["bytesReader", "file", "sectionReader"])(
  "%s seeks and reads at offsets",
  async (name) => {
    const reader = await readers[name]();
    const buffer = Buffer.alloc(4);
    expect([
      await value(reader.readAt(buffer, 8)),
      buffer.toString("utf8", 0, 2),
      await value(reader.readAt(buffer, 10)),
    ]).toEqual([2, "89", null]);
    expect([
      await value(reader.seek(-4, "end")),
      await value(reader.seek(1, "current")),
      await text(reader),
    ]).toEqual([6, 7, "789"]);
    expect([await kindOf(reader.seek(-1)), await kindOf(reader.readAt(buffer, -1))]).toEqual([
      "InvalidArgument",
      "InvalidArgument",
    ]);
    await reader.close?.();
  },
);

test("teeReader, multiWriter and countingWriter pass everything on", async () => {
  const [a, b] = [k.bytesWriter(), k.bytesWriter()];
  const counted = k.countingWriter(k.multiWriter(a, oneByteWriter(b)));
  expect([
    await text(k.teeReader(k.bytesReader("café"), counted)),
    a.text(),
    b.text(),
    counted.count,
  ]).toEqual(["café", "café", "café", 5]);
  const partial = k.countingWriter(failingWriter(k.discard, 2));
  expect([await kindOf(partial.write("abc")), partial.count]).toEqual(["Io", 2]);
  expect(await k.readAll(k.teeReader(k.bytesReader("a"), failingWriter(a, 0, "own")))).toEqual(
    err("own"),
  );
});

test("teeReader does not read on past the bytes that a failed write cost it", async () => {
  const answers = [okAsync(1), errAsync("own")];
  const tee = k.teeReader(oneByteReader(k.bytesReader("ab")), { write: () => answers.pop()! });
  expect([await k.readAll(tee), await k.readAll(tee)]).toEqual([err("own"), err("own")]);
});

describe("pipe", () => {
  test("holds a write back until all of it has been read", async () => {
    const { reader, writer } = k.pipe();
    let done = false;
    const writing = writer.write("abc").map(() => (done = true));
    const closing = writer.close();
    await value(reader.read(Buffer.alloc(2)));
    expect(await sleep(10).then(() => done)).toBe(false);
    expect(await text(reader)).toBe("c");
    expect(await value(writing)).toBe(true);
    expect(await kindOf(closing)).toBe("ok");
    expect(await kindOf(writer.write("d"))).toBe("Closed");
  });

  test("breaks a pending write when the reader closes", async () => {
    const { reader, writer } = k.pipe();
    const writing = writer.write("abc");
    await value(reader.read(Buffer.alloc(1)).andThen(() => reader.close()));
    expect(await failure(writing)).toMatchObject({ kind: "BrokenPipe", written: 1 });
    expect([await kindOf(reader.read(Buffer.alloc(1))), await kindOf(writer.write(""))]).toEqual([
      "Closed",
      "BrokenPipe",
    ]);
  });

  test("hands an error from either end to the other, and does not wait to", async () => {
    const [a, b, c] = [k.pipe<string>(), k.pipe<string>(), k.pipe<string>()];
    const pending = [
      k.readAll(a.reader),
      b.writer.write("x"),
      c.writer.write("x").mapErr((error: any) => error.kind),
    ];
    await Promise.all([
      a.writer.close("gave up"),
      b.reader.close("had enough"),
      c.writer.close("gave up"),
    ]);
    expect(await Promise.all(pending)).toEqual([err("gave up"), err("had enough"), err("Closed")]);
  });

  test("loses nothing to a read that timed out", async () => {
    const { reader, writer } = k.pipe();
    expect(
      await kindOf(k.readAll(k.limitReader(reader, 5), { signal: AbortSignal.timeout(10) })),
    ).toBe("TimedOut");
    void writer.write("abc").andThen(() => writer.close());
    expect(await text(reader)).toBe("abc");
  });
});
