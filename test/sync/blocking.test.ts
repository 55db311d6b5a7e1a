// What is particular to kindfs/sync. The tables of cases, rows and faults run against both forms.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import * as t from "io-ts";
import { memfs } from "memfs";
import { Err, Ok, ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as k from "kindfs";
import * as sync from "kindfs/sync";
import { execute, scriptArgs } from "../support/children.js";
import { withFaultySyncCalls } from "../support/faulty-host.js";
import { needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { fileSystemRows } from "../support/rows.js";
import { asOrdinaryUser, fileWith, mkfifo, scratch, snapshot, sparse } from "../support/scratch.js";

test("it has every operation that needs no handle, stream or watch", () => {
  const others = /^(open|create|fileFromFd|temp|lock|watch|readLines|readJsonLines)/;
  expect(Object.keys(sync).sort()).toEqual(
    Object.keys(fileSystemRows)
      .filter((op) => !others.test(op))
      .sort(),
  );
});

test("a call gives a plain Result, with the error that the other form gives", async () => {
  const { at } = scratch({ a: "{" });
  expect([sync.stat(at("a")) instanceof Ok, sync.stat(at("b")) instanceof Err]).toEqual([
    true,
    true,
  ]);
  for (const path of [at("a"), at("b"), at("a/x"), "\0"])
    expect(await failure(sync.readJson(path, t.number))).toEqual(
      await failure(k.readJson(path, t.number)),
    );
});

describe("reading", () => {
  test.each([0, 1, 1024, 65_535, 65_536, 65_537, 65_538, 300_000])(
    "%d bytes gives them in memory of their own",
    (size) => {
      const content = Buffer.alloc(size, "abcdefg");
      const read = sync.readFile(fileWith(content))._unsafeUnwrap();
      sync.readFile(fileWith(Buffer.alloc(size, "z")))._unsafeUnwrap();
      expect([read.equals(content), read.buffer.byteLength]).toEqual([true, size]);
    },
  );

  test("goes to the end of a file that states no size, and stops at the limit", async () => {
    needs("/proc");
    expect(await value(sync.readText("/proc/self/smaps"))).toMatch(/\[stack\][^]*\n$/);
    expect([
      await failure(sync.readFile(fileWith("ab"), { maxBytes: 1 })),
      await failure(sync.readText(sparse(fileWith(""), 2 ** 28 + 1))),
    ]).toMatchObject([{ kind: "TooLarge" }, { kind: "TooLarge" }]);
  });

  test("decodes marks and code pages", () => {
    expect([
      sync.readText(fileWith(Buffer.from("\ufeffé", "utf16le"))),
      sync.readText(fileWith(Buffer.of(0x80)), { encoding: "windows-1252" }),
      sync.readJson(fileWith("[1,] // one"), z.array(z.number()), { jsonc: true }),
    ]).toEqual([ok("é"), ok("€"), ok([1])]);
  });

  test.each([
    ["sleep 0.1; (printf a; sleep 0.1; printf b) >$0", "ab"],
    [": >$0", ""],
  ])("a FIFO waits for the writer %j", async (script, expected) => {
    for (const options of [undefined, { maxBytes: 10 }]) {
      const fifo = mkfifo(scratch().at("fifo"));
      const writer = spawn("sh", ["-c", script, fifo], { stdio: "ignore" });
      expect(sync.readText(fifo, options)).toEqual(ok(expected));
      await once(writer, "exit");
    }
  });

  test.each([
    ['(sleep 0.3; printf a; sleep 0.1; printf b) | "$@"', "ab"],
    [': >"$0" & exec <"$0"; wait; exec "$@"', ""],
  ])("/dev/stdin under %j", async (shell, expected) => {
    needs("Linux's devices");
    const script = 'say((await import("kindfs/sync")).readText("/dev/stdin").value)';
    const args = [
      "-c",
      shell,
      mkfifo(scratch().at("fifo")),
      process.execPath,
      ...scriptArgs(script),
    ];
    expect(JSON.parse((await execute("sh", args, { timeout: 20_000 })).stdout)).toBe(expected);
  });
});

test("a write to a FIFO waits for its reader, and for room", async () => {
  const { at } = scratch();
  const reader = spawn("sh", ["-c", 'sleep 0.1; cat "$0" >"$1"', mkfifo(at("fifo")), at("out")], {
    stdio: "ignore",
  });
  expect(sync.writeFile(at("fifo"), Buffer.alloc(500_000))).toEqual(ok(undefined));
  await once(reader, "exit");
  expect(fs.statSync(at("out")).size).toBe(500_000);
});

test("what needs waiting is refused by name, before anything is changed", async () => {
  const { dir, at } = scratch({ "from/a": "1" });
  const before = snapshot(dir);
  const loose: any = sync;
  const parents = { createParents: true };
  const errors = await Promise.all(
    [
      sync.readJson(at("from/a"), {
        "~standard": { validate: () => Promise.reject(new Error("late")) },
      }),
      loose.writeFile(at("b"), "", { signal: new AbortController().signal }),
      loose.readFile(at("from/a"), { signal: AbortSignal.abort() }),
      loose.writeFileAtomic(at("new/b"), k.bytesReader(""), parents),
      loose.writeFileAtomic(at("new/b"), () => ok(), parents),
      [...loose.walk(dir, { signal: AbortSignal.abort() })][0],
    ].map(failure),
  );
  expect(errors.map(({ code, message }) => [code, message.split(": ").at(-1)])).toEqual(
    [
      "an asynchronous schema",
      "a signal",
      "a signal",
      "a reader or a callback",
      "a reader or a callback",
      "a signal",
    ].map((what) => ["EINVAL", `${what} cannot be used in a synchronous call`]),
  );
  expect(snapshot(dir)).toEqual(before);
  expect(
    await failure(sync.copyTree(at("from"), at("to"), { filter: async () => true })),
  ).toMatchObject({
    kind: "InvalidArgument",
    message: expect.stringContaining("an asynchronous filter"),
  });
});

describe("walk", () => {
  test("gives what the stream gives, afresh for each loop, and goes on after an error", () =>
    asOrdinaryUser(async () => {
      const { dir } = scratch({ "a/b/c": "", locked: "dir 000", "skip/x": "", z: "link a" });
      const options = { skip: ({ name }) => name === "skip", followLinks: true };
      const streamed: unknown[] = [];
      for await (const item of k.walk(dir, options)) streamed.push(item);
      const entries = sync.walk(dir, options);
      expect([[...entries], [...entries], streamed.length]).toEqual([streamed, streamed, 8]);
    }));

  test("reads a directory only when the loop reaches it", () => {
    const { dir, at } = scratch({ a: "dir 755", b: "dir 755" });
    const names: string[] = [];
    for (const entry of sync.walk(dir)) {
      if (names.push(entry._unsafeUnwrap().name) === 1) fs.writeFileSync(at("b/late"), "");
    }
    expect(names).toEqual(["a", "b", "late"]);
  });
});

test("the deepest tree is made, copied, walked and removed", () => {
  const { dir, at } = scratch();
  const depth = Math.floor((4000 - dir.length) / 2);
  const done = sync
    .mkdirAll(at("a") + "/d".repeat(depth))
    .andThen(() => sync.copyTree(at("a"), at("b")))
    .map(() => [...sync.walk(at("b"))].filter((entry) => entry.isOk()).length)
    .andThrough(() => sync.removeAll(at("a")).andThen(() => sync.removeAll(at("b"))));
  expect([done, fs.readdirSync(dir)]).toEqual([ok(depth), []]);
});

test("a callback may throw, or call either form", async () => {
  const { at } = scratch({ "from/a": "a", "from/b": "b" });
  expect(() => sync.copyTree(at("from"), at("no"), { filter: () => JSON.parse("{") })).toThrow(
    SyntaxError,
  );

  const started: any[] = [];
  const onProgress = ({ path, type }) => {
    if (type === "file")
      started.push(sync.readText(path), k.writeFile(at(`log${started.length}`), ""));
  };
  sync.copyTree(at("from"), at("to"), { onProgress })._unsafeUnwrap();
  // The second write has yet to learn whether it is to the same file as the first.
  expect(fs.existsSync(at("log2"))).toBe(false);
  expect(await Promise.all(started)).toEqual([ok("a"), ok(undefined), ok("b"), ok(undefined)]);
});

test.each<[string, (dir: string, callback: () => any) => any]>([
  ["copyTree's filter", (dir, filter) => sync.copyTree(dir, `${dir}-copy`, { filter })],
  ["removeAll's onProgress", (dir, onProgress) => sync.removeAll(dir, { onProgress })],
  ["walk's skip", (dir, skip) => [...sync.walk(dir, { skip })]],
  ["readAs's parser", (dir, parse) => sync.readAs(`${dir}/a`, parse, t.unknown)],
  ["updateJson's change", (dir, change) => sync.updateJson(`${dir}/a`, t.unknown, change)],
])("an asynchronous call that is started in %s does not block", async (_, run) => {
  const { at } = scratch({ "dir/a": "1", b: "b" });
  const blockedOn: string[] = [];
  let started: PromiseLike<unknown>[] = [];
  const start = () => [
    k.mkdir(at("made")),
    k.readText(at("b")),
    k.writeFileAtomic(at("c"), k.bytesReader("c")),
  ];
  run(at("dir"), () => {
    if (started.length === 0)
      started = withFaultySyncCalls((call) => void blockedOn.push(call), start);
    return true;
  });
  expect(await Promise.all(started)).toEqual([ok(undefined), ok("b"), ok(undefined)]);
  expect(blockedOn).toEqual([]);
});

test("copyTree copies into memory, and into a root that it cannot leave", async () => {
  const { at } = scratch({ "from/a": "a", jail: "dir 755" });
  const memory = memfs();
  await using root = await value(k.openRoot(at("jail")));
  await value(sync.copyTree(at("from"), "/to", { into: k.fileSystem(memory.fs) }));
  await value(sync.copyTree(at("from"), "to", { into: root }));
  expect([memory.vol.toJSON(), snapshot(at("jail"))["to/a"]]).toEqual([
    { "/to/a": "a" },
    "file 644 a",
  ]);
  expect(await failure(sync.copyTree(at("from"), "../out", { into: root }))).toMatchObject({
    code: "ERR_OUTSIDE_ROOT",
  });
});

test("a traced error names the line of the call", () => {
  k.traceCalls(true);
  const results = [sync.readText("/no/such"), [...sync.walk("/no/such")][0]];
  k.traceCalls(false);
  for (const result of results)
    expect(k.formatError(result._unsafeUnwrapErr()).split("\n")[1]).toMatch(
      /at .*blocking\.test\.ts:/,
    );
});
