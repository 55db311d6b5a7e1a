// A Left from the caller's code is a failure wherever an Err would be one, in every form.
import fs from "node:fs";
import * as E from "fp-ts/lib/Either.js";
import * as Json from "fp-ts/lib/Json.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import { parse as yaml } from "yaml";
import { z } from "zod";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import * as sync from "kindfs/sync";
import { forms } from "../support/forms.js";
import { failure, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const mine = { kind: "Mine" } as const;
const left = (): any => E.left(mine);
const stored = (path: string) => JSON.parse(fs.readFileSync(path, "utf8"));

describe("a stream's folds", () => {
  const lines = () => fp.readLines(fileWith("a\nb\nc\n"));

  test("forEach ends at the Left of a task that was started", async () => {
    const out = scratch().at("no/out");
    expect(await failure(lines().forEach((line) => fp.writeFile(out, line)()))).toMatchObject({
      kind: "NotFound",
      path: out,
    });
  });

  test("forEach goes on after a Right, and takes no value after a Left", async () => {
    const seen: string[] = [];
    const step = (line: string) => (seen.push(line) < 2 ? E.right(1) : left());
    expect(await failure(lines().forEach(step))).toBe(mine);
    expect(seen).toEqual(["a", "b"]);
  });

  test.each([[0], [""], [{}]])("reduce from %j ends at a Left", async (initial) => {
    expect(await failure(lines().reduce(left, initial))).toBe(mine);
  });

  test.each([[E.right(0)], [null], [undefined], ["none"]])(
    "reduce from %j carries an Either as its sum",
    async (initial) => {
      expect(await value(lines().reduce(left, initial))).toEqual(left());
    },
  );

  test("a value that only has the tag is no Left", async () => {
    expect(await value(lines().reduce(() => ({ _tag: "Left" }), {}))).toEqual({ _tag: "Left" });
  });
});

test.each<[string, () => any]>([
  ["traverse", () => k.traverse([1], left)],
  ["retry", () => k.retry(left, { kinds: [] })],
  ["bracket's resource", () => k.bracket(left(), () => ok())],
  ["bracket's body", () => k.bracket(k.open(fileWith("")), left)],
  ["a resource's close", () => k.bracket({ close: left }, () => ok())],
  ["a split function", () => k.scan(k.bytesReader("a"), left).toArray()],
  [
    "the end of scoped",
    () =>
      k.scoped(async function* () {
        return yield* ok(left());
      }),
  ],
  [
    "own",
    () =>
      k.scoped(async function* (own) {
        yield* own(left());
      }),
  ],
])("a Left from %s is the error", async (_, run) => {
  expect(await failure(run())).toBe(mine);
});

test("retry tries again after a Left of a listed kind", async () => {
  const attempt = (count: number): any => (count < 3 ? left() : E.right(count));
  expect(await value(k.retry(attempt, { kinds: ["Mine"] as never[], backoff: 0 }))).toBe(3);
});

test.each<[string, () => any, object]>([
  ["a Left", left, mine],
  ["a task that fails", () => TE.left(mine), mine],
  ["a Right that holds a Left", () => E.right(left()), { kind: "InvalidArgument" }],
  ["a task whose Ok holds a Left", () => async () => ok(left()), { kind: "InvalidArgument" }],
  ["a Right that holds a task", () => E.right(TE.left(mine)), { kind: "InvalidArgument" }],
])("writeFileAtomic keeps the old file when its callback gives %s", async (_, gives, error) => {
  const path = fileWith("old");
  const callback = async (out) => (await out.write("new"), gives());
  expect(await failure(k.writeFileAtomic(path, callback))).toMatchObject(error);
  expect(fs.readFileSync(path, "utf8")).toBe("old");
});

test.each([
  ["a Left", left()],
  ["a function", () => 1],
])("writeFileAtomic commits when its callback's Ok holds %s", async (_, held) => {
  const path = fileWith("old");
  await value(k.writeFileAtomic(path, (out) => out.write("new").map(() => held)));
  expect(fs.readFileSync(path, "utf8")).toBe("new");
});

describe.each(forms)("in $name", ({ host }) => {
  const lenient = {
    "a record": z.record(z.string(), z.any()),
    "a partial type": t.partial({ n: t.number }),
    "a schema that strips": z.object({ n: z.number().optional() }),
    "a schema that refuses it": t.type({ n: t.number }),
    anything: t.unknown,
  };

  describe.each(Object.entries<any>(lenient))("updateJson with %s", (_, schema) => {
    test("fails with a Left, and leaves the file", async () => {
      const path = fileWith('{"n":1}');
      expect(await failure(host.updateJson(path, schema, left))).toBe(mine);
      expect(await failure(host.updateJson(path, schema, () => E.right(left())))).toMatchObject({
        kind: "InvalidArgument",
      });
      expect(fs.readFileSync(path, "utf8")).toBe('{"n":1}');
    });

    test("stores what a Right holds", async () => {
      const path = fileWith('{"n":1}');
      expect(await value(host.updateJson(path, schema, () => E.right({ n: 2 })))).toEqual({ n: 2 });
      expect(stored(path)).toEqual({ n: 2 });
    });
  });

  test.each(["a record", "a partial type", "anything"])(
    "updateJson stores the Left in an Ok, with %s",
    async (name) => {
      const path = fileWith('{"n":1}');
      expect(await value(host.updateJson(path, lenient[name], () => ok(left())))).toEqual(left());
      expect(stored(path)).toEqual(left());
    },
  );

  test.each(["a schema that strips", "a schema that refuses it"])(
    "updateJson refuses the Left in an Ok, with %s",
    async (name) => {
      const path = fileWith('{"n":1}');
      const error = await failure(host.updateJson(path, lenient[name], () => ok(left())));
      expect(error.kind).toBe("InvalidArgument");
      expect(stored(path)).toEqual({ n: 1 });
    },
  );

  test("updateJson stores the function in an Ok, if the codec encodes it", async () => {
    const Lazy = new t.Type<any, unknown>(
      "Lazy",
      t.unknown.is,
      (json) => t.success(json === null ? null : () => json),
      (lazy) => lazy?.() ?? null,
    );
    const path = fileWith("null");
    await value(host.updateJson(path, Lazy, () => ok(() => 7)));
    expect(stored(path)).toBe(7);
  });

  const Either = t.union([
    t.type({ _tag: t.literal("Left"), left: t.unknown }),
    t.type({ _tag: t.literal("Right"), right: t.number }),
  ]);

  test.each<[string, any, unknown]>([
    ["an Either", Either, E.right(1)],
    ["an Either that no schema checks", t.unknown, E.right(1)],
    ["null or an Either", t.union([t.null, Either]), null],
    ["a word or an Either", t.union([t.literal("pending"), Either]), "pending"],
  ])("updateJson stores an Either in a file that holds %s", async (_, schema, old) => {
    for (const next of [left(), E.right(2)]) {
      for (const change of [() => next, () => ok(next)]) {
        const path = fileWith(JSON.stringify(old));
        expect(await value(host.updateJson(path, schema, change))).toEqual(next);
        expect(stored(path)).toEqual(next);
      }
    }
  });

  test("readAs takes a parser's Either as its outcome", async () => {
    const read = (text: string) => host.readAs(fileWith(text), Json.parse, t.partial({}));
    expect(await value(read('{"_tag":"Task"}'))).toEqual({ _tag: "Task" });
    expect(await failure(read("{"))).toMatchObject({ kind: "InvalidShape", code: "ERR_SYNTAX" });
  });

  test("readAs takes an Either that the file spells out as its value", async () => {
    const path = fileWith("_tag: Left\nleft: 1\n");
    expect(await value(host.readAs(path, yaml, t.unknown))).toEqual(E.left(1));
  });
});

test("a synchronous updateJson refuses a task, and does not start it", () => {
  const path = fileWith("1");
  let started = false;
  const task: any = async () => E.right(Number((started = true)));
  expect(sync.updateJson(path, t.number, () => task)).toMatchObject({
    error: { kind: "InvalidArgument", message: expect.stringContaining("synchronous call") },
  });
  expect(started).toBe(false);
});
