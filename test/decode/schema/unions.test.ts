// Which issues a refused value gets: the right member of a union, at a bounded cost.
import * as t from "io-ts";
import * as D from "io-ts/lib/Decoder.js";
import * as TD from "io-ts/lib/TaskDecoder.js";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { readJson } from "kindfs";
import { inChild } from "../../support/children.js";
import { failure, value } from "../../support/results.js";
import { fileWith } from "../../support/scratch.js";

const check = (schema, data) => readJson(fileWith(JSON.stringify(data)), schema);
const paths = async (schema, data) =>
  (await failure(check(schema, data))).issues.map(({ path }) => path);

const fromZod = (zod) => ({
  object: zod.object,
  array: zod.array,
  union: (...members) => zod.union(members),
  literal: zod.literal,
  oneOf: (...values) => zod.enum(values),
  string: zod.string(),
  number: zod.number(),
  nothing: zod.null(),
});
const libraries: Record<string, any> = {
  "io-ts": {
    object: t.type,
    array: t.array,
    union: (...members) => t.union(members as any),
    literal: t.literal,
    oneOf: (...values) => t.keyof(Object.fromEntries(values.map((key) => [key, null]))),
    string: t.string,
    number: t.number,
    nothing: t.null,
  },
  "io-ts/Decoder": { ...D, object: D.struct, oneOf: D.literal, nothing: D.literal(null) },
  "zod 4": fromZod(z),
  "zod 3": fromZod(z3),
};

describe.each(Object.entries(libraries))("a union in %s", (_, library) => {
  const { object, array, union, literal, oneOf, string, number, nothing } = library;
  const A = object({ kind: literal("a"), size: string });
  const B = object({ kind: literal("b"), size: number, mode: oneOf("r", "w") });

  test.each([
    ["flat", union(A, B, nothing)],
    ["reversed", union(nothing, B, A)],
    ["nested", union(union(A, B), nothing)],
  ])("goes by the tag, when %s", async (_, Item) => {
    const schema = object({ items: array(Item) });
    const blamed = (item) => paths(schema, { items: [null, item] });
    expect(await blamed({ kind: "b", size: "1", mode: "r" })).toEqual(["items[1].size"]);
    expect(await blamed({ kind: "b", size: "1", mode: "x" })).toEqual([
      "items[1].size",
      "items[1].mode",
    ]);
    expect(await blamed({ kind: "a", size: 1, mode: "r" })).toEqual(["items[1].size"]);
    expect((await failure(check(Item, { kind: "c" }))).issues).toEqual([
      { path: "kind", message: expect.stringMatching(/^expected "[ab]" or "[ab]", found another/) },
    ]);
  });

  test("goes by the keys where there is no tag", async () => {
    const schema = union(object({ url: string }), object({ host: string, port: number }));
    expect(await paths(schema, { host: 1, port: "1" })).toEqual(["host", "port"]);
  });

  test("looks into a union inside another", async () => {
    const schema = union(object({ inner: union(A, B, nothing) }), string);
    expect(await paths(schema, { inner: { kind: "a", size: 1 } })).toEqual(["inner.size"]);
  });

  test("says what a union of scalars expects, and not the value", async () => {
    expect((await failure(check(union(string, number), ["hunter2"]))).issues).toEqual([
      { path: "", message: "expected string or number, found an array" },
    ]);
  });

  test("keeps 100 issues of the closest member, and counts them all", async () => {
    const error = await failure(check(union(array(string), nothing), Array(250).fill(1)));
    expect([error.issues.length, error.issues[99].path, error.total]).toEqual([100, "[99]", 250]);
  });
});

test("a zod union keeps a message of its own", async () => {
  const schema = z.union([z.object({ a: z.string() }), z.null()], { error: "see the manual" });
  expect((await failure(check(schema, { a: 1 }))).issues).toEqual([
    { path: "", message: "see the manual" },
  ]);
});

test("an io-ts member that has the right tag and fails as a whole is named", async () => {
  const Range = t.refinement(t.type({ kind: t.literal("range") }), () => false, "Range");
  const schema = t.union([t.type({ kind: t.literal("a") }), Range, t.null]);
  expect((await failure(check(schema, { kind: "range" }))).issues).toEqual([
    { path: "", message: "expected Range, found an object" },
  ]);
});

describe("io-ts/Decoder", () => {
  test("decodes, and words its errors without the value", async () => {
    const id = D.withMessage(() => "write an id")(D.string);
    const Task = D.struct({ id, steps: D.array(D.lazy("Step", () => D.struct({ ms: D.number }))) });
    expect(await value(check(Task, { id: "a", steps: [], x: 1 }))).toEqual({ id: "a", steps: [] });
    expect((await failure(check(Task, { steps: [{ ms: "hunter2" }, 1] }))).issues).toEqual([
      { path: "id", message: "write an id" },
      { path: "steps[0].ms", message: "expected number, found a string" },
      { path: "steps[1]", message: "expected an object, found a number" },
    ]);
  });

  test("may have more errors than the stack has frames", async () => {
    expect((await failure(check(D.array(D.string), Array(30_000).fill(1)))).total).toBe(30_000);
  });

  test("is refused clearly in its asynchronous form", async () => {
    expect((await failure(check(TD.string, "a"))).message).toContain("gave no Either");
  });
});

test.each([
  ["t.array(t.string)", 1_300_000],
  ["t.union([t.array(t.union([t.string, t.null])), t.null])", 400_000],
])("%s is refused in a heap that the codec alone nearly fills", async (codec, count) => {
  const script = `import * as t from "io-ts";
    const { error } = await k.readJson(args[0], ${codec});
    say([error.kind, error.total]);`;
  const path = fileWith(JSON.stringify(Array(count).fill(1)));
  const env = { NODE_OPTIONS: "--max-old-space-size=320" };
  expect(await inChild(script, [path], { env })).toEqual(["InvalidShape", count]);
});
