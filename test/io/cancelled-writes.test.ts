// A write that is cancelled before its turn leaves a gap, which must not pass for the whole.
import { PassThrough } from "node:stream";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { failure, kindOf, value } from "../support/results.js";

const fired = { signal: AbortSignal.abort() };

/** Each starts a write that its signal cancels while another write is ahead of it. */
const cancellations = {
  "while it waits": (writer) => {
    const controller = new AbortController();
    queueMicrotask(() => controller.abort());
    return writer.write("BB", { signal: controller.signal });
  },
  "by a signal that had fired": (writer) => writer.write("BB", fired),
};

async function drain(reader) {
  const out = k.bytesWriter();
  const end = await kindOf(k.copy(reader, out));
  return [out.text(), end];
}

describe.each(Object.entries(cancellations))("a write that is cancelled %s", (_, cancelled) => {
  /** Makes every call at once, and reads only after the cancellation. */
  async function overlap(writer, reader) {
    const calls = [
      writer.write("A1"),
      writer.write("A2"),
      cancelled(writer),
      writer.write("CC"),
      writer.close(),
    ];
    expect(await failure(calls[2])).toMatchObject({ kind: "Aborted", written: 0 });
    return { read: await drain(reader), kinds: await Promise.all(calls.map(kindOf)) };
  }

  test.each([1, 3])(
    "fails the later calls of a buffer of %d bytes, and no earlier one",
    async (size) => {
      const { reader, writer } = k.pipe();
      expect(await overlap(k.bufferedWriter(writer, { size }), reader)).toEqual({
        read: ["A1A2", "UnexpectedEof"],
        kinds: ["ok", "ok", "Aborted", "Io", "Io"],
      });
    },
  );

  test("spoils the end of a pipe, if later calls were made before it was reported", async () => {
    const { reader, writer } = k.pipe();
    expect((await overlap(writer, reader)).read).toEqual(["A1A2CC", "UnexpectedEof"]);
  });

  test.each([
    ["Node", (writer) => k.fromNodeWritable(k.toNodeWritable(writer))],
    ["web", (writer) => k.fromWebWritable(k.toWebWritable(writer))],
  ])("fails the close of a %s stream, and breaks it off", async (_, adapt) => {
    const { reader, writer } = k.pipe();
    expect(await overlap(adapt(writer), reader)).toEqual({
      read: ["A1A2CC", "UnexpectedEof"],
      kinds: ["ok", "ok", "Aborted", "ok", "Io"],
    });
  });
});

test("an idle buffer takes nothing after a cancelled write, and still delivers what it had", async () => {
  const out = k.bytesWriter();
  const writer = k.bufferedWriter(out);
  const kinds = [
    await kindOf(writer.write("A")),
    await kindOf(writer.write("B", fired)),
    await kindOf(writer.write("C")),
    await kindOf(writer.flush()),
  ];
  expect([kinds, out.text()]).toEqual([["ok", "Aborted", "Io", "Io"], "A"]);
  expect(await failure(writer.close())).toMatchObject({ kind: "Io", code: "ECANCELED" });
});

test.each([
  ["directly", (writer) => writer],
  ["through a buffer", k.bufferedWriter],
])("a scope that a cancelled write ends still flushes a stream, %s", async (_, wrap) => {
  const stream = new PassThrough();
  const scope = k.bracket(wrap(k.fromNodeWritable(stream)), (out: any) =>
    out.write("kept").andThen(() => out.write("late", fired)),
  );
  expect([await kindOf(scope), await drain(k.fromNodeReadable(stream))]).toEqual([
    "Aborted",
    ["kept", "ok"],
  ]);
});

test("a cancelled write to a pipe can be taken up from its written count", async () => {
  const { reader, writer } = k.pipe();
  const controller = new AbortController();
  const writing = failure(writer.write("abc", { signal: controller.signal }));
  await value(reader.read(Buffer.alloc(1)));
  controller.abort();
  void writer.write("abc".slice((await writing).written)).andThen(() => writer.close());
  expect(await drain(reader)).toEqual(["bc", "ok"]);
});
