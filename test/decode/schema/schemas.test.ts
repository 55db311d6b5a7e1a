import { type } from "arktype";
import * as t from "io-ts";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { readJson } from "kindfs";
import { failure, kindOf, value } from "../../support/results.js";
import { fileWith } from "../../support/scratch.js";

const check = (schema, data) => readJson(fileWith(JSON.stringify(data)), schema);
const issues = async (schema, data) =>
  (await failure(check(schema, data))).issues.map(({ path, message }) => `${path}: ${message}`);

describe("io-ts", () => {
  const Run = t.type({ type: t.literal("run"), id: t.string });
  const Wait = t.intersection([
    t.type({ type: t.literal("wait") }),
    t.partial({ for: t.exact(t.type({ ms: t.number })) }),
  ]);
  const Task = t.readonly(t.strict({ steps: t.readonlyArray(t.union([Run, Wait])) }));

  test("one wrong field deep in a tagged union is one issue with no union index", async () => {
    const steps = [
      { type: "run", id: "a" },
      { type: "wait" },
      { type: "wait", for: { ms: "hunter2" } },
    ];
    const error = await failure(check(Task, { steps }));
    expect(error).toMatchObject({
      kind: "InvalidShape",
      total: 1,
      issues: [{ path: "steps[2].for.ms", message: "expected number, found a string" }],
    });
    expect(JSON.stringify(error)).not.toContain("hunter2");
  });

  test.each([
    [
      "an unknown tag",
      Task,
      { steps: [{ type: "fly" }] },
      ['steps[0].type: expected "run" or "wait", found another string'],
    ],
    [
      "a missing tag",
      Task,
      { steps: [{}] },
      ['steps[0].type: expected "run" or "wait", but it is missing'],
    ],
    ["no object", Task, { steps: [1] }, ["steps[0]: expected an object, found a number"]],
    ["no array", Task, { steps: null }, ["steps: expected an array, found null"]],
    ["the top level", Task, [], [": expected an object, found an array"]],
    [
      "a union of scalars",
      t.type({ a: t.union([t.string, t.null]) }),
      { a: 1 },
      ["a: expected string or null, found a number"],
    ],
    [
      "an optional object",
      t.type({ a: t.union([t.undefined, Run]) }),
      { a: { type: "run", id: 1 } },
      ["a.id: expected string, found a number"],
    ],
    [
      "the closest member",
      t.union([t.type({ a: t.string, b: t.string }), t.type({ c: t.string, d: t.string })]),
      { c: "" },
      ["d: expected string, but it is missing"],
    ],
    ["an intersection", t.type({ a: Wait }), { a: 1 }, ["a: expected an object, found a number"]],
    [
      "both halves of one",
      t.intersection([t.type({ a: t.string }), t.type({ b: t.string })]),
      {},
      ["a: expected string, but it is missing", "b: expected string, but it is missing"],
    ],
    [
      "odd keys",
      t.record(t.string, t.number),
      { "0": "", "a b\n": "" },
      ['["0"]: expected number, found a string', '["a b\\n"]: expected number, found a string'],
    ],
    ["a tuple", t.tuple([t.string, t.Int]), ["", 1.5], ["[1]: expected Int, found a number"]],
    ["a keyof", t.keyof({ a: null, b: null }), "c", [': expected "a" | "b", found another string']],
  ])("words %s", async (_, schema, data, expected) => {
    expect(await issues(schema, data)).toEqual(expected);
  });

  test("gives what the codec decodes, and uses its own words", async () => {
    const Day = new t.Type(
      "Day",
      (u) => u instanceof Date,
      (u, c) => (typeof u === "string" ? t.success(new Date(u)) : t.failure(u, c, "write a date")),
      String,
    );
    expect(await value(check(t.type({ day: Day }), { day: "2020-01-02" }))).toEqual({
      day: new Date("2020-01-02"),
    });
    expect(await issues(t.type({ day: Day }), { day: 1 })).toEqual(["day: write a date"]);
  });
});

const standard = {
  zod: z.object({ steps: z.array(z.object({ id: z.string() })) }),
  "async zod": z.object({ steps: z.array(z.object({ id: z.string().refine(async () => true) })) }),
  valibot: v.object({ steps: v.array(v.object({ id: v.string() })) }),
  "async valibot": v.objectAsync({ steps: v.arrayAsync(v.object({ id: v.string() })) }),
  arktype: type({ steps: type({ id: "string" }).array() }),
  "io-ts": t.type({ steps: t.array(t.type({ id: t.string })) }),
};

describe.each(Object.entries(standard))("%s", (_, schema) => {
  test("accepts and refuses, with short paths", async () => {
    expect(await value(check(schema, { steps: [{ id: "a" }] }))).toEqual({ steps: [{ id: "a" }] });
    const error = await failure(check(schema, { steps: [{ id: "a" }, { id: 1 }] }));
    expect(error.issues).toStrictEqual([
      { path: "steps[1].id", message: expect.stringContaining("string") },
    ]);
  });

  test("keeps the first 100 issues, and the total", async () => {
    const error = await failure(check(schema, { steps: Array(250).fill({ id: 1 }) }));
    expect([error.issues.length, error.total, error.issues[99].path]).toEqual([
      100,
      250,
      "steps[99].id",
    ]);
  });
});

describe("nesting", () => {
  const Nested: any = t.recursion("Nested", () => t.array(Nested));
  const ZodNested: any = z.lazy(() => z.array(ZodNested));
  const nested = (depth, core = "") => fileWith("[".repeat(depth) + core + "]".repeat(depth));

  test.each([
    ["io-ts", Nested],
    ["zod", ZodNested],
  ])("%s: 500 levels work, and far more are TooLarge", async (_, schema) => {
    expect(await kindOf(readJson(nested(500), schema))).toBe("ok");
    expect(await kindOf(readJson(nested(500, "1"), schema))).toBe("InvalidShape");
    expect(await kindOf(readJson(nested(100_000), schema))).toBe("TooLarge");
  });

  test("a codec that overflows by itself is a bug, not TooLarge", async () => {
    const spin = () => spin() + 1;
    await expect(check({ decode: spin }, [])).rejects.toThrow(RangeError);
  });
});

test("a throw from a schema propagates as it is", async () => {
  const bug = Object.assign(new Error("bug"), { code: "ENOENT" });
  const decode = () => {
    throw bug;
  };
  for (const schema of [
    { decode },
    { "~standard": { validate: decode } },
    { "~standard": { validate: () => Promise.reject(bug) } },
  ]) {
    await expect(check(schema, 1)).rejects.toBe(bug);
  }
});

test("a schema that is none is explained", async () => {
  expect((await failure(check(undefined, 1))).message).toContain(
    "schema must be an io-ts codec or a Standard Schema",
  );
});
