import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import * as t from "io-ts";
import { createFsFromVolume, Volume } from "memfs";
import { err, errAsync, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { fileSystem, lock, openRoot, updateJson } from "kindfs";
import * as tasks from "kindfs/fp-ts";
import * as sync from "kindfs/sync";
import { forms } from "../support/forms.js";
import { holder, lockDirectory, start } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, seeded, value } from "../support/results.js";
import { scratch, snapshot } from "../support/scratch.js";

const Count = t.type({ n: t.number });
const add = (stored) => ({ ...stored, n: stored.n + 1 });
const cents = z.codec(z.number(), z.number(), {
  decode: (n) => n / 100,
  encode: (n) => Math.round(n * 100),
});
const textOf = (path: string) => fs.readFileSync(path, "utf8");

describe.each(forms)("$name", ({ host, faulty }) => {
  test("gives the new value, keeps the mode, and leaves only the file", async () => {
    const { dir, at } = scratch({ a: 'file 600 {"n":1,"other":[true]}', link: "link a" });
    expect(await value(host.updateJson(at("link"), Count, add))).toEqual({ n: 2, other: [true] });
    await value(host.updateJson(at("a"), Count, (stored) => ok(add(stored)), { indent: 0 }));
    expect(snapshot(dir)).toEqual({ a: 'file 600 {"n":3,"other":[true]}\n', link: "link a" });
  });

  test("starts from a copy of `initial` only if the file is missing", async () => {
    const { at } = scratch({ empty: "", broken: "{" });
    const initial = { n: 0 };
    const inPlace = (stored) => Object.assign(stored, add(stored));
    expect(await kindOf(host.updateJson(at("a"), Count, add))).toBe("NotFound");
    expect(await kindOf(host.updateJson(at("x/y/a"), Count, add, { initial }))).toBe("NotFound");
    for (const n of [1, 2])
      expect(
        await value(host.updateJson(at("x/y/a"), Count, inPlace, { initial, createParents: true })),
      ).toEqual({ n });
    for (const name of ["empty", "broken"])
      expect(await kindOf(host.updateJson(at(name), Count, add, { initial }))).toBe("InvalidJson");
    expect(initial).toEqual({ n: 0 });
  });

  test.each([
    ["an Err", '{"n":1}', () => err({ kind: "Mine" }), { kind: "Mine" }],
    [
      "a value that the schema refuses",
      '{"n":1}',
      () => ({ n: "2" }),
      { kind: "InvalidShape", replaced: false, message: expect.stringContaining("the new value") },
    ],
    ["no value", '{"n":1}', () => undefined, { kind: "InvalidArgument" }],
    ["NaN", '{"n":1}', () => ({ n: NaN }), { kind: "InvalidArgument" }],
    ["a file of the wrong shape", "[]", add, { kind: "InvalidShape" }],
    [
      "comments",
      '{"n":1} // keep me',
      add,
      { kind: "InvalidJson", message: expect.not.stringContaining("jsonc") },
    ],
    [
      "an integer that would be rounded",
      '{"n":1,\n"id":12345678901234567891}',
      add,
      { kind: "InvalidArgument", message: expect.stringContaining("line 2") },
    ],
    ["a number that would overflow", '{"n":1,"far":1e999}', add, { kind: "InvalidArgument" }],
  ])("after %s the file is as it was", async (_, text, change: any, expected) => {
    const { dir, at } = scratch({ a: text });
    const before = snapshot(dir);
    expect(await failure(host.updateJson(at("a"), Count, change))).toMatchObject(expected);
    expect(snapshot(dir)).toEqual(before);
  });

  test.each([
    ["a transform", z.number().transform((n) => n * 1000)],
    ["one that settles on a wrong value", z.number().transform((n) => Math.min(n * 1000, 5000))],
    ["a codec that was not passed", cents],
  ])("%s, which would change the file on each update, is refused", async (_, n) => {
    const { at } = scratch({ a: '{"n":1}' });
    expect(await failure(host.updateJson(at("a"), z.object({ n }), (same) => same))).toMatchObject({
      kind: "InvalidArgument",
      message: expect.stringContaining("codec"),
    });
    expect(textOf(at("a"))).toBe('{"n":1}');
  });

  test("the result is what was stored, as a later read gives it", async () => {
    const { at } = scratch({ a: '{"n":500,"s":""}' });
    const codec = z.object({ s: z.string().trim(), n: cents, d: z.number().default(1) });
    const change = (old) => ({ n: old.n + 1, s: " a ", extra: 1 }) as any;
    const Tidy = z.object({ s: z.string().trim(), n: z.number(), d: z.number().default(1) });
    expect(await value(host.updateJson(at("a"), Tidy, change))).toEqual({ s: "a", n: 501, d: 1 });
    expect(JSON.parse(textOf(at("a")))).toEqual({ s: "a", n: 501, d: 1 });
    expect(
      await value(host.updateJson(at("a"), codec, (old) => ({ ...old, n: 7 }), { codec })),
    ).toMatchObject({ n: 7 });
    expect(JSON.parse(textOf(at("a"))).n).toBe(700);
  });

  test("an Err inside an Ok is not stored", async () => {
    const { at } = scratch({ a: "1" });
    expect(await kindOf(host.updateJson(at("a"), z.unknown(), () => ok(err("no"))))).toBe(
      "InvalidArgument",
    );
    expect(textOf(at("a"))).toBe("1");
  });

  test("long digits that come back as they were are no obstacle", async () => {
    const text =
      '{"n":1,"s":"\\"12345678901234567891","f":0.12345678901234566,"i":9007199254740991}';
    const { at } = scratch({ a: text });
    await value(host.updateJson(at("a"), Count, (same) => same, { indent: 0 }));
    expect(textOf(at("a"))).toBe(`${text}\n`);
  });

  test("a throw from `change` goes on, and frees the lock", async () => {
    const { dir, at } = scratch({ a: '{"n":1}' });
    const bug = () => {
      throw new RangeError("a bug");
    };
    await expect(async () => await host.updateJson(at("a"), Count, bug)).rejects.toThrow(
      RangeError,
    );
    expect(fs.readdirSync(dir)).toEqual(["a"]);
  });

  test("a codec's own encoding is what is stored", async () => {
    const Day = new t.Type<Date, number>(
      "Day",
      (u) => u instanceof Date,
      (u, c) => (typeof u === "number" ? t.success(new Date(u)) : t.failure(u, c)),
      Number,
    );
    const { at } = scratch();
    const next = (day: Date) => new Date(Number(day) + 1);
    expect(await value(host.updateJson(at("a"), Day, next, { initial: new Date(5) }))).toEqual(
      new Date(6),
    );
    expect(textOf(at("a"))).toBe("6\n");
  });

  test.each([
    ["t.type", Count, true],
    ["t.strict", t.strict({ n: t.number }), false],
    ["z.looseObject", z.looseObject({ n: z.number() }), true],
    ["z.object", z.object({ n: z.number() }), false],
  ])("%s and a field that it does not know, as the manual says", async (_, schema: any, kept) => {
    const { at } = scratch({ a: '{"n":1,"other":1}' });
    await value(host.updateJson(at("a"), schema, add));
    expect(JSON.parse(textOf(at("a")))).toEqual(kept ? { n: 2, other: 1 } : { n: 2 });
  });

  test("whenever the lock is lost before the rename, nothing is committed", async () => {
    needs("POSIX error codes");
    const outcomes = new Set();
    for (let nth = 1, reached = true; reached; nth++) {
      const { at } = scratch({ a: '{"n":1}' });
      let [calls, changed, renamed] = [0, false, false];
      reached = false;
      const robbed = faulty((call) => {
        if (changed && !renamed && ++calls === nth) {
          fs.rmSync(lockDirectory(at("a")), { recursive: true });
          reached = true;
        }
        renamed ||= call === "rename";
      });
      const outcome = await kindOf(
        robbed.updateJson(at("a"), Count, (stored) => ((changed = true), add(stored))),
      );
      expect([outcome, JSON.parse(textOf(at("a"))).n], `call ${nth}`).toEqual(
        reached ? ["Busy", 1] : ["ok", 2],
      );
      outcomes.add(outcome);
    }
    expect(outcomes.size).toBe(2);
  });

  test("syncs the file, renames it, and syncs its directory, unless it need not be durable", async () => {
    needs("/proc");
    const { dir, at } = scratch({ "real/a": '{"n":1}', link: "link real/a" });
    const log: string[] = [];
    const watched = faulty((call, [fd]) => {
      if (call === "rename") log.push("rename");
      if (call !== "fsync") return;
      const synced = fs.readlinkSync(`/proc/self/fd/${fd}`);
      log.push(fs.fstatSync(fd).isFile() ? "sync the file" : `sync ${synced}`);
    });
    await value(watched.updateJson(at("link"), Count, add));
    expect(log.splice(0)).toEqual(["sync the file", "rename", `sync ${dir}/real`]);
    await value(watched.updateJson(at("link"), Count, add, { durable: false }));
    expect(log).toEqual(["rename"]);
  });

  test("a value that is unchanged is written all the same", async () => {
    const { at } = scratch({ a: '{ "n": 1 }' });
    await value(host.updateJson(at("a"), Count, (same) => same, { indent: 0 }));
    expect(textOf(at("a"))).toBe('{"n":1}\n');
  });

  test("with `wait: false`, a held lock is Busy", async () => {
    const { at } = scratch({ a: '{"n":1}' });
    await using _holder = await holder(at("a"));
    expect(await failure(host.updateJson(at("a"), Count, add, { wait: false }))).toMatchObject({
      kind: "Busy",
      replaced: false,
    });
  });
});

test("`change` may be asynchronous", async () => {
  const { at } = scratch({ a: '{"n":0}' });
  const changes = [
    (stored) => okAsync(add(stored)),
    () => errAsync({ kind: "Mine" }),
    async (stored) => sleep(1, add(stored)),
  ];
  const outcomes = await Promise.all(
    changes.map((change: any) => kindOf(updateJson(at("a"), Count, change))),
  );
  expect([outcomes, JSON.parse(textOf(at("a")))]).toEqual([["ok", "Mine", "ok"], { n: 2 }]);
});

test("a signal frees the lock from a change that is stuck", async () => {
  const { dir, at } = scratch({ a: '{"n":1}' });
  const stop = new AbortController();
  const stuck = () => new Promise<never>(() => stop.abort());
  expect(await kindOf(updateJson(at("a"), Count, stuck, stop))).toBe("Aborted");
  expect([fs.readdirSync(dir), textOf(at("a"))]).toEqual([["a"], '{"n":1}']);
});

test("a change that ends after its call has failed is not stored", async () => {
  const { at } = scratch({ a: '{"n":1}' });
  const stop = new AbortController();
  let finish;
  const late = () => new Promise<{ n: number }>((done) => ((finish = done), stop.abort()));
  const calls = [late, add].map((change) => kindOf(updateJson(at("a"), Count, change, stop)));
  expect(await Promise.all(calls)).toEqual(["Aborted", "Aborted"]);
  finish({ n: 100 });
  expect(await value(updateJson(at("a"), Count, add))).toEqual({ n: 2 });
});

test("a synchronous call does not wait for a lock that its own thread holds", async () => {
  const { at } = scratch({ a: '{"n":1}' });
  await using _held = await value(lock(at("a")));
  expect(await failure(sync.updateJson(at("a"), Count, add))).toMatchObject({
    kind: "Busy",
    message: expect.stringContaining("this thread"),
  });
});

test("calls that overlap all count, on the host, in a root, in memory and as tasks", async () => {
  const { dir, at } = scratch();
  await using root = await value(openRoot(dir));
  const memory = fileSystem(createFsFromVolume(new Volume()));
  const options = { initial: { n: 0 }, durable: false };
  const task = tasks.updateJson(at("a"), Count, add, options);
  const round = () => [
    updateJson(at("a"), Count, add, options),
    root.updateJson("a", Count, add, options),
    task(),
    memory.updateJson("/a", Count, add, options),
  ];
  void (await Promise.all(Array.from({ length: 50 }, round).flat()));
  expect([JSON.parse(textOf(at("a"))), await value(memory.readJson("/a", Count))]).toEqual([
    { n: 150 },
    { n: 50 },
  ]);
});

describe("among processes", () => {
  /** Adds 1 to its own count again and again, and writes a dot for each `Ok`. Odd ones use kindfs/sync. */
  const adder = (path: string, id: number, times: number) =>
    start(
      `import * as t from "io-ts"; import { writeSync } from "node:fs"; import * as sync from "kindfs/sync";
       const [path, id, times] = args;
       const add = (all) => ({ ...all, [id]: (all[id] ?? 0) + 1 });
       for (let done = 0; done < Number(times); done++) {
         const outcome = await (id % 2 ? sync : k).updateJson(path, t.record(t.string, t.number), add, { initial: {}, durable: false });
         if (outcome.isErr()) throw k.toError(outcome.error);
         writeSync(1, ".");
       }`,
      [path, String(id), String(times)],
    );

  test("eight that add 200 each reach 1,600", async () => {
    const { dir, at } = scratch();
    const adders = Array.from({ length: 8 }, (_, id) => adder(at("a"), id, 200));
    for (const { child } of adders) child.stdout.resume();
    expect(await Promise.all(adders.map(({ ended }) => ended))).toEqual(Array(8).fill([0, null]));
    expect([Object.values(JSON.parse(textOf(at("a")))), fs.readdirSync(dir)]).toEqual([
      Array(8).fill(200),
      ["a"],
    ]);
  });

  test("with some killed at random, no update that gave Ok is lost", async () => {
    const { dir, at } = scratch();
    const fates = fc.sample(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.nat(3)), seeded(24));
    const told: number[] = [];
    const lane = async (first: number) => {
      for (let id = first; id < fates.length; id += 8) {
        const { child, kill } = adder(at("a"), id, Infinity);
        told[id] = 0;
        child.stdout.on("data", (dots) => (told[id] += dots.length));
        while (told[id] < fates[id][0]) await once(child.stdout, "data");
        await sleep(fates[id][1]);
        await kill();
        expect(child.signalCode).toBe("SIGKILL");
      }
    };
    await Promise.all([...Array(8).keys()].map(lane));
    const stored = await value(
      updateJson(at("a"), t.record(t.string, t.number), (same) => same, { wait: false }),
    );
    // One that is killed between its rename and its dot has stored one more than it was told of.
    for (const [id, count] of told.entries()) expect([count, count + 1]).toContain(stored[id]);
    expect(fs.readdirSync(dir)).toEqual(["a"]);
  });
});
