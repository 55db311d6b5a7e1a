// Atomic writes whose content comes in time: from a callback or a reader, and under a limit.
import fs from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { err, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { failing } from "../../support/faulty.js";
import { failure, kindOf, value } from "../../support/results.js";
import { scratch, snapshot } from "../../support/scratch.js";

const old = { a: "file 640 old" };

describe("a callback", () => {
  test("gets a buffered writer, and its Ok replaces the file", async () => {
    const { dir, at } = scratch(old);
    await value(
      k.writeFileAtomic(at("a"), (out) =>
        out.write("one ").andThen(() => k.copy(k.bytesReader("two"), out)),
      ),
    );
    expect(snapshot(dir)).toEqual({ a: "file 640 one two" });
  });

  test("that fails, throws or gives no Result leaves the old file", async () => {
    const { dir, at } = scratch(old);
    const after = (end) =>
      k.writeFileAtomic(at("a"), (out) =>
        out
          .write("part")
          .andThen(() => out.flush())
          .andThen(end),
      );
    expect(await failure(after(() => err({ kind: "Own" })))).toEqual({ kind: "Own" });
    await expect(after(() => JSON.parse("{"))).rejects.toThrow(SyntaxError);
    expect(
      await failure(
        k.writeFileAtomic(at("a"), (async (out) => void (await out.write("part"))) as any),
      ),
    ).toMatchObject({
      kind: "InvalidArgument",
      replaced: false,
    });
    expect(snapshot(dir)).toEqual(old);
  });

  test("is not called if the write fails first, so nothing waits for ever", async () => {
    let called = false;
    const result = k.writeFileAtomic(scratch().at("no/a"), () => okAsync((called = true)));
    expect(await kindOf(result)).toBe("NotFound");
    expect(called).toBe(false);
  });

  test.each([
    ["a write", (out) => out.write(Buffer.alloc(1_000_000))],
    ["its own close", (out) => out.write("a").andThen(() => out.close())],
    ["the last flush", (out) => out.write("a")],
  ])("cannot hide the failure of %s", async (_, steps) => {
    const { dir, at } = scratch(old);
    const result = failing("write", "ENOSPC").writeFileAtomic(at("a"), (out) =>
      steps(out).orElse(() => ok()),
    );
    expect(await failure(result)).toMatchObject({
      kind: "NoSpace",
      op: "writeFileAtomic",
      path: at("a"),
      replaced: false,
    });
    expect(snapshot(dir)).toEqual(old);
  });

  test("may close the writer, but a stream that broke off stores nothing", async () => {
    const { dir, at } = scratch(old);
    const send = (chunks) =>
      k.writeFileAtomic(at("a"), (out) =>
        pipeline(Readable.from(chunks), k.toNodeWritable(out)).then(
          () => ok(),
          () => ok(),
        ),
      );
    const broken = (function* () {
      yield "part";
      throw new Error("reset");
    })();
    expect([await kindOf(send(broken)), snapshot(dir)]).toEqual(["Io", old]);
    expect([await kindOf(send(["a", "b"])), snapshot(dir)]).toEqual(["ok", { a: "file 640 ab" }]);
  });

  test("has its unawaited writes stored, and can write nothing afterwards", async () => {
    const { dir, at } = scratch(old);
    let kept;
    await value(
      k.writeFileAtomic(
        at("a"),
        (out) => (void (kept = out).write("x".repeat(300_000)), void out.write("y"), ok()),
      ),
    );
    expect([await kindOf(kept.write("z")), snapshot(dir).a.length]).toEqual(["Closed", 300_010]);
  });

  test("that is stuck is left behind when the signal fires", async () => {
    const { dir, at } = scratch(old);
    let kept;
    const stuck = (out) => ((kept = out), new Promise<never>(() => undefined));
    expect(
      await kindOf(k.writeFileAtomic(at("a"), stuck, { signal: AbortSignal.timeout(50) })),
    ).toBe("TimedOut");
    expect([await kindOf(kept.write(Buffer.alloc(1_000_000))), snapshot(dir)]).toEqual([
      "Closed",
      old,
    ]);
  });
});

describe.each([
  ["a string", (text) => text],
  ["a reader", (text) => k.bytesReader(text)],
  ["a callback", (text) => (out) => out.write(text)],
  [
    "a callback that ignores errors",
    (text) => (out) =>
      out
        .write(text)
        .andThen(() => out.flush())
        .orElse(() => ok()),
  ],
])("maxBytes, with %s", (_, content) => {
  test("stores all of it at the limit, and nothing past it", async () => {
    const { dir, at } = scratch(old);
    expect(
      await failure(k.writeFileAtomic(at("a"), content("éé!"), { maxBytes: 4 })),
    ).toMatchObject({ kind: "TooLarge", replaced: false });
    expect(snapshot(dir)).toEqual(old);
    await value(k.writeFileAtomic(at("a"), content("éé"), { maxBytes: 4 }));
    expect(snapshot(dir)).toEqual({ a: "file 640 éé" });
  });
});

test("maxBytes stops a reader at the limit, bounds writeJson, and must be a count", async () => {
  const { dir, at } = scratch(old);
  let reads = 0;
  const long = { read: (buffer) => okAsync(++reads > 100 ? null : buffer.length) };
  expect([
    await kindOf(k.writeFileAtomic(at("a"), long, { maxBytes: 200_000 })),
    await kindOf(k.writeJson(at("a"), [1, 2, 3], { maxBytes: 4 })),
    await kindOf(k.writeFileAtomic(at("a"), "", { maxBytes: -1 })),
    snapshot(dir),
    reads,
  ]).toEqual(["TooLarge", "TooLarge", "InvalidArgument", old, 4]);
});

test.each([
  ["an Err", (at) => () => k.stat(at("a")).map(() => k.stat(at("no")))],
  ["a call that has not settled", (at) => () => ok(k.stat(at("a")))],
])("an Ok from the callback that holds %s stores nothing", async (_, callback: any) => {
  const { at } = scratch({ a: "old" });
  expect(await failure(k.writeFileAtomic(at("a"), callback(at)))).toMatchObject({
    kind: "InvalidArgument",
    message: expect.stringContaining("andThen"),
  });
  expect(fs.readFileSync(at("a"), "utf8")).toBe("old");
});
