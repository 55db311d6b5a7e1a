import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { failingReader, failingWriter } from "kindfs/testing";
import { chunked, chunkings } from "../support/chunks.js";
import { failing } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, seeded, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

describe("bufferedReader", () => {
  test("agrees with a simple model, whatever the chunks and the buffer's size", () => {
    const step = fc.oneof(
      fc.tuple(fc.constantFrom("peek", "skip"), fc.nat(6)),
      fc.tuple(fc.constantFrom("readByte", "unreadByte", "readLine")),
      fc.tuple(fc.constant("readUntil"), fc.constantFrom(",", "\r\n", "ab")),
    );
    const text = fc.string({ unit: fc.constantFrom(..."aab,\r\n"), maxLength: 50 });
    return fc.assert(
      fc.asyncProperty(
        text,
        fc.array(step, { maxLength: 20 }),
        chunkings,
        fc.integer({ min: 1, max: 9 }),
        async (content, steps, sizes, size) => {
          let [at, canUnread] = [0, false];
          const until = (mark) =>
            content.slice(
              at,
              content.includes(mark, at) ? content.indexOf(mark, at) + mark.length : undefined,
            );
          const take = (piece, readable = true) => {
            at += piece.length;
            if (piece || !readable) canUnread = readable;
            return piece || null;
          };
          const model = {
            peek: (count) => take("", false) ?? content.slice(at, at + count),
            skip: (count) => take(content.slice(at, at + count), false)?.length ?? 0,
            readByte: () => take(content.slice(at, at + 1))?.charCodeAt(0) ?? null,
            unreadByte: () =>
              canUnread ? void ([at, canUnread] = [at - 1, false]) : "InvalidArgument",
            readLine: () => take(until("\n"))?.replace(/\r?\n$/, "") ?? null,
            readUntil: (mark) => take(until(mark)),
          };
          const reader = k.bufferedReader(chunked(content, sizes), { size });
          const answers = await Promise.all(
            (steps as any[]).map(([name, arg]) =>
              reader[name](arg).match(
                (got) => got,
                (e) => e.kind,
              ),
            ),
          );
          expect(answers.map((got) => (Buffer.isBuffer(got) ? String(got) : got))).toEqual(
            (steps as any[]).map(([name, arg]) => model[name](arg)),
          );
          expect(String(await value(k.readAll(reader)))).toBe(content.slice(at));
        },
      ),
      seeded(1000),
    );
  });

  test("keeps peeked bytes when it is handed on, and its close reaches the source", async () => {
    const file = await value(k.open(fileWith("a\nb\n")));
    const reader = k.bufferedReader(file);
    expect([
      String(await value(reader.peek(2))),
      reader.buffered,
      await value(k.lines(reader).toArray()),
    ]).toEqual(["a\n", 4, ["a", "b"]]);
    await value(reader.close());
    expect(await Promise.all([file.stat(), reader.readByte(), reader.close()].map(kindOf))).toEqual(
      ["Closed", "Closed", "Closed"],
    );
  });

  test.each([[[1]], [[100]]])("passes over a line that is too long or not text", async (sizes) => {
    const reader = k.bufferedReader(
      chunked(Buffer.from("1234\r\n12345\n123456789\n\xff\nok", "latin1"), sizes),
      { maxLineBytes: 4 },
    );
    const seen = await Promise.all(
      [1, 2, 3, 4, 5, 6].map(() =>
        reader.readLine().match(
          (line) => line,
          (e: any) => `${e.kind}@${e.line}`,
        ),
      ),
    );
    expect(seen).toEqual(["1234", "TooLarge@2", "TooLarge@3", "InvalidEncoding@4", "ok", null]);
  });

  test("keeps what it had read when the source fails", async () => {
    const reader = k.bufferedReader(failingReader(k.bytesReader("abcdef"), 3));
    expect([await kindOf(reader.readLine()), String(await value(reader.peek(3)))]).toEqual([
      "Io",
      "abc",
    ]);
  });

  test("can be closed while a read waits on a pipe", async () => {
    const reader = k.bufferedReader(k.pipe().reader);
    const reading = reader.readByte();
    expect([await kindOf(reader.close()), await kindOf(reading)]).toEqual(["ok", "Closed"]);
  });
});

describe("bufferedWriter", () => {
  test("delivers every byte in order, whether or not calls wait for each other", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.string({ unit: "binary" }), fc.nat(3))),
        fc.integer({ min: 1, max: 40 }),
        async (writes, size) => {
          const out = k.bytesWriter();
          const writer = k.bufferedWriter(out, { size });
          for (const [text, how] of writes) {
            const writing = value(writer.write(how % 2 ? text : Buffer.from(text)));
            if (how > 1) expect(await writing).toBe(Buffer.byteLength(text));
          }
          await value(writer.close());
          expect(out.text()).toBe(writes.map(([text]) => text).join(""));
        },
      ),
      seeded(500),
    ));

  test("holds short writes until flush, and close reaches the file", async () => {
    const path = scratch().at("a");
    const writer = k.bufferedWriter(await value(k.create(path)));
    await value(writer.write("é"));
    expect([writer.buffered, fs.readFileSync(path, "utf8")]).toEqual([2, ""]);
    await value(writer.flush());
    expect([writer.buffered, fs.readFileSync(path, "utf8")]).toEqual([0, "é"]);
    expect(
      await Promise.all([writer.close(), writer.write("a"), writer.close()].map(kindOf)),
    ).toEqual(["ok", "Closed", "Closed"]);
  });

  test("keeps its first error, and close reports it", async () => {
    const writer = k.bufferedWriter(failingWriter(k.discard, 2), { size: 4 });
    await value(writer.write("abc"));
    const first = await failure(writer.write("def"));
    expect([first.kind, first.written, writer.buffered]).toEqual(["Io", 0, 1]);
    for (const later of [writer.write("g"), writer.flush(), writer.close()])
      expect(await failure(later)).toMatchObject({
        kind: first.kind,
        op: first.op,
        message: first.message,
      });
  });

  test("does not keep a bad argument as its error", async () => {
    const writer = k.bufferedWriter(k.discard);
    expect([
      await kindOf(writer.write(5 as any)),
      await kindOf(writer.write("a")),
      await kindOf(writer.close()),
    ]).toEqual(["Io", "ok", "ok"]);
  });

  test("closes the file even when the last flush fails", async () => {
    needs("/dev/full");
    const writer = k.bufferedWriter(
      await value(failing("close", "EIO").openFile("/dev/full", { write: true })),
    );
    await value(writer.write("a"));
    expect(await failure(writer.close())).toMatchObject({
      kind: "NoSpace",
      path: "/dev/full",
      suppressed: [{ code: "EIO" }],
    });
  });
});

test("a bufferedReader's read times out, and loses nothing, over a source that ignores the signal", async () => {
  const { reader, writer } = k.pipe();
  const buffered = k.bufferedReader({ read: (buffer) => reader.read(buffer) });
  expect(await kindOf(buffered.read(Buffer.alloc(1), { signal: AbortSignal.timeout(10) }))).toBe(
    "TimedOut",
  );
  await value(writer.write("late").andThen(() => writer.close()));
  expect(await value(buffered.readLine())).toBe("late");
});

test("a bufferedWriter counts what got through only once", async () => {
  const counted = k.countingWriter(k.bufferedWriter(failingWriter(k.discard, 5), { size: 2 }));
  expect([
    await kindOf(counted.write("123456789")),
    await kindOf(counted.write("a")),
    counted.count,
  ]).toEqual(["Io", "Io", 5]);
});

test("a bufferedWriter writes what separate writes would, even for the two halves of a pair", async () => {
  const [direct, behind] = [k.bytesWriter(), k.bytesWriter()];
  const pieces = ["\ud83d", "\ude00", ...Array(3000).fill("é,"), Buffer.of(1), "end"];
  const writeAll = (writer) =>
    k.traverse(pieces, (piece) => writer.write(piece), { concurrency: 1 });
  expect(await k.bracket(k.bufferedWriter(behind), writeAll)).toEqual(await writeAll(direct));
  expect(behind.bytes()).toEqual(direct.bytes());
});
