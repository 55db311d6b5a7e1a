import { setTimeout as sleep } from "node:timers/promises";
import * as E from "fp-ts/lib/Either.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { err, ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import { partition, readText } from "kindfs";
import * as fp from "kindfs/fp-ts";
import { failure, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

test("returns each file's text, and says which files failed", async () => {
  const { dir, at } = scratch({ a: "one", b: "two" });
  expect(await value(partition([at("a"), at("no"), at("b"), dir], readText))).toMatchObject({
    values: ["one", "two"],
    failures: [
      { item: at("no"), error: { kind: "NotFound" } },
      { item: dir, error: { kind: "IsDirectory" } },
    ],
  });
});

test("keeps the order of the items, whichever call ends first", async () => {
  const slowFirst = (n: number) => sleep(n).then(() => (n % 2 === 0 ? ok(n) : err(-n)));
  expect(await value(partition([20, 15, 2, 1], slowFirst))).toStrictEqual({
    values: [20, 2],
    failures: [
      { item: 15, error: -15 },
      { item: 1, error: -1 },
    ],
  });
});

test("tells a value of undefined from an error of undefined", async () => {
  const outcome = partition([true, false], (good) => (good ? ok(undefined) : err(undefined)));
  expect(await value(outcome)).toStrictEqual({
    values: [undefined],
    failures: [{ item: false, error: undefined }],
  });
});

test("of no items is empty", async () => {
  expect(await value(partition([], ok))).toEqual({ values: [], failures: [] });
});

test("takes items from an asynchronous source, after a failure too", async () => {
  async function* items() {
    for (const n of [1, 2, 3]) yield await sleep(1, n);
  }
  const { failures } = await value(partition(items(), err));
  expect(failures.map(({ item }) => item)).toEqual([1, 2, 3]);
});

test.each([
  [undefined, 16],
  [3, 3],
  [0, 1],
])("with a concurrency of %s has %d calls in flight", async (concurrency, expected) => {
  let running = 0;
  let peak = 0;
  const work = async () => {
    peak = Math.max(peak, ++running);
    await sleep(1);
    return err(running--);
  };
  await value(partition(Array(40).keys(), work, { concurrency }));
  expect(peak).toBe(expected);
});

test("lets a throw propagate once the calls in flight have ended, and starts no more", async () => {
  const ended: number[] = [];
  const work = async (n: number) => {
    if (n === 2) throw new Error("bug");
    return ok(ended.push(await sleep(5, n)));
  };
  await expect(partition([1, 2, 3], work, { concurrency: 2 })).rejects.toThrow("bug");
  expect(ended).toEqual([1]);
});

test.each<[string, any[]]>([
  ["items", [1, ok]],
  ["fn", [[], 1]],
  ["options", [[], ok, 1]],
])("names itself and bad %s in its error", async (name, [items, fn, options]) => {
  expect(await failure(partition(items, fn, options))).toMatchObject({
    op: "partition",
    code: "EINVAL",
    message: expect.stringContaining(`partition: ${name} must be`),
  });
});

describe("in kindfs/fp-ts", () => {
  test("is lazy, and runs again each time", async () => {
    let calls = 0;
    const task = fp.partition([1, 2], (n) => (calls++, n > 1 ? TE.left("big") : TE.right(n)));
    expect(calls).toBe(0);
    expect(await task()).toEqual(E.right({ values: [1], failures: [{ item: 2, error: "big" }] }));
    await task();
    expect(calls).toBe(4);
  });

  test("passes on its concurrency", async () => {
    const log: string[] = [];
    const work = (n: number) => async () => {
      log.push(`start ${n}`);
      return E.left(log.push(await sleep(1, `end ${n}`)));
    };
    void (await fp.partition([1, 2], work, { concurrency: 1 })());
    expect(log).toEqual(["start 1", "end 1", "start 2", "end 2"]);
  });
});
