import fs from "node:fs";
import { runInNewContext } from "node:vm";
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { bytesReader, pipe, readText, writeFileAtomic, writeJson } from "kindfs";
import { failingReader } from "kindfs/testing";
import { inChild } from "../../support/children.js";
import { faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { asOrdinaryUser, mkfifo, scratch, snapshot } from "../../support/scratch.js";

needs("permission bits");

describe("writeFileAtomic", () => {
  test("takes a string, bytes or a reader, and makes parents on request", async () => {
    const { dir, at } = scratch();
    await value(writeFileAtomic(at("a"), "é"));
    await value(writeFileAtomic(at("b"), Uint8Array.of(98), { mode: 0o600 }));
    expect(await failure(writeFileAtomic(at("c/d"), ""))).toMatchObject({
      kind: "NotFound",
      path: at("c/d"),
      replaced: false,
    });
    await value(writeFileAtomic(at("c/d"), bytesReader("d"), { createParents: true }));
    expect(snapshot(dir)).toEqual({
      a: "file 644 é",
      b: "file 600 b",
      c: "dir 755",
      "c/d": "file 644 d",
    });
  });

  test.each([
    [true, ["write", "fsync", "rename", "fsync"]],
    [false, ["write", "rename"]],
  ])("with durable: %s makes the calls %j", async (durable, expected) => {
    const calls: string[] = [];
    await value(
      faulty((call) => void calls.push(call)).writeFileAtomic(scratch().at("a"), "a", { durable }),
    );
    expect(calls.filter((call) => /write|fsync|rename/.test(call))).toEqual(expected);
  });

  test("leaves the old file, and no other, after a short write", async () => {
    const { dir, at } = scratch({ a: "old" });
    const error = await inChild(
      `say((await k.writeFileAtomic(args[0], Buffer.alloc(20000))).error)`,
      [at("a")],
      { ulimit: "-f 4" },
    );
    expect(error).toMatchObject({ kind: "TooLarge", path: at("a"), replaced: false });
    expect(snapshot(dir)).toEqual({ a: "file 644 old" });
  });

  test("leaves the old file when its reader fails, throws or is given up on", async () => {
    const { dir, at } = scratch({ a: "old" });
    expect(
      await failure(writeFileAtomic(at("a"), failingReader(bytesReader("new"), 2))),
    ).toMatchObject({ kind: "Io", replaced: false });
    await expect(writeFileAtomic(at("a"), { read: () => JSON.parse("{") })).rejects.toThrow(
      SyntaxError,
    );
    expect(
      await failure(writeFileAtomic(at("a"), pipe().reader, { signal: AbortSignal.timeout(20) })),
    ).toMatchObject({ kind: "TimedOut", replaced: false });
    expect(snapshot(dir)).toEqual({ a: "file 644 old" });
  });

  test("many at once always show one whole version, and the last call wins", async () => {
    const { dir, at } = scratch({ a: "-".repeat(50_000), link: "link a" });
    const version = (n: number) => String.fromCharCode(65 + (n % 50)).repeat(50_000);
    const writeAll = (names: string[]) =>
      Promise.all(
        Array.from({ length: 100 }, (_, n) =>
          value(writeFileAtomic(at(names[n % names.length]), version(n), { durable: false })),
        ),
      );
    let writing = true;
    const writes = writeAll(["a", "./a", "link"]).finally(() => (writing = false));
    while (writing)
      expect(
        await value(readText(at("a")).map((text) => [text.length, new Set(text).size])),
      ).toEqual([50_000, 1]);
    await writes.then(() => writeAll(["a"]));
    expect(fs.readFileSync(at("a"), "utf8") === version(99)).toBe(true);
    expect(fs.readdirSync(dir)).toEqual(["a", "link"]);
  });

  test("writes through links, which stay links, even one that dangles", async () => {
    const layout = {
      "real/sub": "dir 755",
      "real/a": "file 644 old",
      hop: "link real/sub",
      "real/sub/up": "link ../a",
      dangling: "link real/new",
    };
    const { dir, at } = scratch(layout);
    await value(
      writeFileAtomic(at("hop/up"), "one").andThen(() => writeFileAtomic(at("dangling"), "two")),
    );
    expect(snapshot(dir)).toEqual({
      ...layout,
      real: "dir 755",
      "real/a": "file 644 one",
      "real/new": "file 644 two",
    });
  });

  test.each([
    [0o600, 0o600],
    [0o660, 0o600],
    [0o604, 0o600],
    [0o666, 0o644],
    [0o444, 0o644],
    [0o4755, 0o755],
  ])("keeps the mode %d, and the data is never more readable meanwhile", async (mode, first) => {
    needs("permission bits");
    const { at } = scratch({ a: `file ${mode.toString(8)} old` });
    const meanwhile: number[] = [];
    await value(
      faulty(
        (call, [fd]) => void (call === "write" && meanwhile.push(fs.fstatSync(fd).mode & 0o7777)),
      ).writeFileAtomic(at("a"), "new"),
    );
    expect([meanwhile, fs.statSync(at("a")).mode & 0o7777]).toEqual([[first], mode]);
  });

  test("keeps the owner where it may, and drops setuid where it may not", async () => {
    needs("root");
    const { dir, at } = scratch({ a: "old" });
    fs.chownSync(at("a"), 1234, 5678);
    fs.chmodSync(at("a"), 0o4755);
    await value(writeFileAtomic(at("a"), "new"));
    expect(fs.statSync(at("a"))).toMatchObject({ uid: 1234, gid: 5678, mode: 0o104755 });
    fs.chmodSync(dir, 0o777);
    await asOrdinaryUser(() => value(writeFileAtomic(at("a"), "newer")));
    expect(fs.statSync(at("a"))).toMatchObject({ uid: 65534, mode: 0o100755 });
  });

  test("replaces nothing but a regular file", async () => {
    const { dir, at } = scratch({
      dir: "dir 755",
      file: "",
      loop: "link loop",
      "to-fifo": "link fifo",
    });
    mkfifo(at("fifo"));
    const before = snapshot(dir);
    const kinds = await Promise.all(
      ["dir", "file/", "new/", "fifo", "to-fifo", "loop", "file/x"].map((name) =>
        kindOf(writeFileAtomic(at(name), "new")),
      ),
    );
    expect(kinds).toEqual([
      "IsDirectory",
      "IsDirectory",
      "IsDirectory",
      "InvalidArgument",
      "InvalidArgument",
      "InvalidPath",
      "NotDirectory",
    ]);
    expect(snapshot(dir)).toEqual(before);
  });

  test("works for the longest name, the longest path, and a directory that cannot be listed", () => {
    needs("names that are not UTF-8", "Linux's error codes and limits");
    return asOrdinaryUser(async () => {
      const { dir, at } = scratch({ drop: "dir 300" });
      const deep = `${dir}${`/${"d".repeat(200)}`.repeat(19)}/`
        .padEnd(4093, "e")
        .replace(/(e{200})e/, "$1/");
      fs.mkdirSync(deep, { recursive: true });
      for (const path of [at("é".repeat(127)), `${deep}/a`, at("drop/a"), at("\udcff")]) {
        expect(await value(writeFileAtomic(path, "new").andThen(() => readText(path)))).toBe("new");
      }
    });
  });

  test("with exclusive, exactly one of many wins", async () => {
    const { dir, at } = scratch();
    const kinds = await Promise.all(
      [0, 1, 2, 3].map((n) =>
        kindOf(writeFileAtomic(at(`${"./".repeat(n)}a`), String(n), { exclusive: true })),
      ),
    );
    expect(kinds.toSorted()).toEqual(["AlreadyExists", "AlreadyExists", "AlreadyExists", "ok"]);
    expect(snapshot(dir)).toEqual({ a: `file 644 ${kinds.indexOf("ok")}` });
  });
});

describe("writeJson", () => {
  const written = async (data, options?) => {
    const path = scratch().at("a.json");
    return value(writeJson(path, data, options).andThen(() => readText(path)));
  };

  test("indents, encodes and ends with a newline", async () => {
    const shared = [1];
    expect(await written({ a: shared, b: undefined })).toBe('{\n  "a": [\n    1\n  ]\n}\n');
    expect(await written([shared, shared, new Date(0)], { indent: 0 })).toBe(
      '[[1],[1],"1970-01-01T00:00:00.000Z"]\n',
    );
    const Big = new t.Type("Big", (u) => typeof u === "bigint", t.success as any, String);
    expect(await written({ n: 7n }, { codec: t.type({ n: Big }), indent: "\t" })).toBe(
      '{\n\t"n": "7"\n}\n',
    );
  });

  const cycle: any = { a: [] };
  cycle.a.push(cycle);

  test.each([
    [cycle, "a cycle, found at a[0]"],
    [{ a: { b: 1 }, c: { d: 1n } }, "a bigint, found at c.d"],
    [[1, NaN], "NaN or an infinity, found at [1]"],
    [undefined, "undefined"],
    [{ a: [undefined] }, "undefined, found at a[0]"],
    [{ a: new Map([[1, 2]]) }, "a value of type Map, found at a"],
    [[new Error("a")], "a value of type Error, found at [0]"],
    [new URLSearchParams("a=1"), "a value of type URLSearchParams"],
    [Uint8Array.of(1), "a value of type Uint8Array"],
    [{ a: () => 1 }, "a function, found at a"],
    [{ a: new Date(NaN) }, "an invalid Date, found at a"],
    [{ a: runInNewContext("new Date(NaN)") }, "an invalid Date, found at a"],
  ])("refuses value %# before anything is touched", async (data, words) => {
    const calls: string[] = [];
    const error = await failure(
      faulty((call) => void calls.push(call)).writeJson(scratch().at("new/a"), data, {
        createParents: true,
      }),
    );
    expect(error.kind).toBe("InvalidArgument");
    expect(error.replaced).toBe(false);
    expect(error.message.split("JSON cannot hold ")[1]).toEqual(words);
    expect(calls).toEqual([]);
  });

  test("writes 500 levels, and refuses far more", async () => {
    const nest = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
    expect(await written(nest(500), { indent: 0 })).toHaveLength(1001);
    expect(await kindOf(writeJson(scratch().at("a"), nest(100_000)))).toBe("TooLarge");
  });
});

test("an atomic write that cannot keep the group gives the new one no more than everyone had", async () => {
  needs("root");
  const { dir, at } = scratch({ a: "file 664 old" });
  fs.chownSync(at("a"), 65534, 4242);
  fs.chmodSync(dir, 0o777);
  await asOrdinaryUser(() => value(writeFileAtomic(at("a"), "new")));
  expect(snapshot(dir)).toEqual({ a: "file 644 new" });
});
