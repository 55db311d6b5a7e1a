// encode, decode and errorCodec. The fixture holds format 1, and is never edited.
import fs from "node:fs";
import fc from "fast-check";
import * as E from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { defineErrors, readJson, readText, writeJson } from "kindfs";
import { DecodeErrorCodec, errorCodec } from "kindfs/fp-ts";
import { repository } from "../support/children.js";
import { declarations } from "../support/declared.js";
import { failure, seeded, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const fixture = JSON.parse(
  fs.readFileSync(`${repository}test/fixtures/declared-errors-format-1.json`, "utf8"),
);
const overTheWire = (data) => JSON.parse(JSON.stringify(data));
const due = new Date("2026-01-02T03:04:05.678Z");

function thrownBy(run: () => unknown): any {
  try {
    run();
  } catch (thrown) {
    return thrown;
  }
}

describe.each(declarations)("with $library", ({ Errors }) => {
  const stored = [
    Errors.NoTask({ path: 'café/"a".json' }),
    Errors.NoTask({ path: "a\nb" }),
    Errors.Late({ due, days: 3 }),
    Errors.Late({ due: new Date(-1000) }),
    Errors.BadRows({ rows: [{ id: 1 }, { id: 2 }] }),
    Errors.Failed(),
  ];
  const issuesOf = async (data) => (await failure(Errors.decode(data))).issues;

  test("format 1 is read", () => {
    expect(fixture.map((one) => Errors.decode(one).value)).toStrictEqual(stored);
  });

  test("format 1 is written", () => {
    expect(stored.map(Errors.encode)).toStrictEqual(fixture);
  });

  test("encode sends no cause, and no field that is not declared", async () => {
    const cause = await failure(readText(scratch().at("secret")));
    const error = { ...Errors.Failed(), cause, suppressed: [cause], token: "secret" };
    expect(Errors.encode(error)).toStrictEqual({ kind: "Failed", message: "The task failed" });
  });

  test("any error comes back from JSON as it was", () => {
    const dates = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true });
    const errors = fc.oneof(
      fc.record({ path: fc.string({ unit: "binary" }) }).map(Errors.NoTask),
      fc.record({ due: dates, days: fc.option(fc.nat(), { nil: undefined }) }).map(Errors.Late),
    );
    const comesBack = (error) => {
      expect(Errors.decode(overTheWire(Errors.encode(error))).value).toStrictEqual(error);
    };
    fc.assert(fc.property(errors, comesBack), seeded(100));
  });

  test("decode never throws, and accepts only what is accepts", () => {
    const anything = fc.anything({ withDate: true, withBigInt: true, maxDepth: 2 });
    const kind = fc.constantFrom("NoTask", "Late", "BadRows", "Failed", "__proto__", 1);
    const message = fc.oneof(fc.string(), anything);
    const near = fc.record({ kind, message, path: anything, due: anything, rows: anything });
    const vouches = (data) => {
      expect(Errors.decode(data).match(Errors.is, ({ kind }) => kind)).toBeOneOf([
        true,
        "InvalidShape",
      ]);
    };
    fc.assert(fc.property(fc.oneof(anything, near), vouches), seeded());
  });

  test("decode keeps the stored message, and drops a cause and other fields", () => {
    const data = { kind: "Failed", message: "In other words", cause: "x", added: 1 };
    expect(Errors.decode(data).value).toStrictEqual({ kind: "Failed", message: "In other words" });
  });

  test("decode escapes the control characters in a message", () => {
    expect(Errors.decode({ kind: "Failed", message: "\x1b[2J" }).value.message).toBe("\\x1b[2J");
  });

  test("decode names every field that is wrong, by its path", async () => {
    const issues = await issuesOf({ kind: "BadRows", rows: [{ id: 1 }, { id: "2" }] });
    expect(issues.map(({ path }) => path)).toEqual(["message", "rows[1].id"]);
  });

  test("decode counts the issues that it does not list", async () => {
    const rows = Array(150).fill({ id: "" });
    const { issues, total } = await failure(Errors.decode({ kind: "BadRows", rows }));
    expect([issues.length, total]).toEqual([100, 151]);
  });

  const kinds = '"NoTask" or "Late" or "BadRows" or "Failed"';

  test.each([
    [null, "", "expected an object, found null"],
    ['{"kind":"Failed"}', "", "expected an object, found a string"],
    [[], "", "expected an object, found an array"],
    [{}, "kind", `expected ${kinds}, but it is missing`],
    [{ kind: "Secret", message: "" }, "kind", `expected ${kinds}, found another string`],
    [{ kind: "toString", message: "" }, "kind", `expected ${kinds}, found another string`],
    [{ kind: "Failed", message: 1 }, "message", "expected string, found a number"],
  ])("decode refuses %j", async (data, path, message) => {
    expect(await issuesOf(data)).toEqual([{ path, message }]);
  });

  test("errorCodec puts the errors in a file, and reads them back", async () => {
    const Log = t.type({ errors: t.array(errorCodec(Errors)) });
    const path = scratch().at("log.json");
    const withCauses = stored.map((error) => ({ ...error, cause: "secret" }));
    await value(writeJson(path, { errors: withCauses }, { codec: Log }));
    expect(JSON.parse(fs.readFileSync(path, "utf8"))).toEqual({ errors: fixture });
    expect(await value(readJson(path, Log))).toStrictEqual({ errors: stored });
  });
});

describe("errorCodec", () => {
  const [{ Errors }] = declarations;
  const codec = errorCodec(Errors);

  test("says where in a file an error is wrong", async () => {
    const path = fileWith('[{ "kind": "NoTask", "message": "", "path": 1 }]');
    expect((await failure(readJson(path, t.array(codec)))).issues).toEqual([
      { path: "[0]", message: "path: expected string, found a number" },
    ]);
  });

  test("is a member of a union", () => {
    const Reply = t.union([t.number, codec]);
    const error = Errors.Late({ due });
    expect(Reply.decode(overTheWire(Reply.encode(error)))).toEqual(E.right(error));
  });

  test("makes one declared error the field of another, without its cause", () => {
    const Batch = defineErrors({ Some: { fields: { errors: t.array(codec) }, message: "" } });
    const sent = Batch.encode(Batch.Some({ errors: [{ ...Errors.Failed(), cause: "secret" }] }));
    expect(sent["errors"]).toEqual([{ kind: "Failed", message: "The task failed" }]);
  });
});

const withField = (schema): any => defineErrors({ A: { fields: { at: schema }, message: "" } });

describe("decode", () => {
  test("fails with one of kindfs's own errors", async () => {
    const error = await failure(withField(t.string).decode({ kind: "A", message: "" }));
    expect(error).toMatchObject({
      kind: "InvalidShape",
      op: "decode",
      message: "decode: invalid shape: at: expected string, but it is missing",
    });
    expect(DecodeErrorCodec.is(error)).toBe(true);
  });

  const Nested: t.Type<unknown> = t.recursion("Nested", () => t.array(Nested));
  const deep = JSON.parse("[".repeat(100_000) + "]".repeat(100_000));

  test.each([
    ["an asynchronous schema", z.string().refine(async () => true), "", "asynchronous"],
    ["a zod transform that throws", z.string().transform(BigInt), "x", "or it threw"],
    ["a value that is nested too deeply", Nested, deep, "nested too deeply"],
  ])("cannot vouch for %s", async (_, schema, at, words) => {
    expect(await failure(withField(schema).decode({ kind: "A", message: "", at }))).toMatchObject({
      kind: "InvalidShape",
      issues: [{ path: "at", message: expect.stringContaining(words) }],
    });
  });

  test("refuses an object that cannot be read", async () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect((await failure(withField(t.string).decode(proxy))).kind).toBe("InvalidShape");
  });
});

describe("encode", () => {
  test.each([
    ["NaN", t.number, NaN, "at: JSON cannot hold NaN"],
    ["a Map", t.unknown, { a: new Map() }, "found at a"],
    ["what its schema refuses", z.number().min(1), 0, "at: the codec refuses the value"],
    ["a one-way transform", z.string().transform(Number), 1, "use z.codec"],
  ])("throws for %s, with the error as the cause", (_, schema, at, words) => {
    const Errors = withField(schema);
    const error = Errors.A({ at });
    const thrown = thrownBy(() => Errors.encode(error));
    expect(thrown).toBeInstanceOf(TypeError);
    expect(thrown.message).toContain(words);
    expect(thrown.cause).toBe(error);
  });

  test.each([
    [{ kind: "NotFound", message: "" }, "its kind is not in the declaration"],
    [{ kind: "A", at: "" }, "it has no message"],
  ])("throws for %j", (error, words) => {
    expect(() => withField(t.string).encode(error)).toThrow(words);
  });

  test("lets a codec write undefined as something else", () => {
    const absent = z.codec(z.null(), z.undefined(), {
      decode: () => undefined,
      encode: () => null,
    });
    const Errors = withField(absent);
    expect(Errors.encode(Errors.A({})).at).toBeNull();
  });

  test("returns data that shares nothing with the error", () => {
    const Errors = withField(t.array(t.string));
    const at = ["a"];
    expect(Errors.encode(Errors.A({ at })).at).not.toBe(at);
  });
});

test.each(["encode", "decode"])("a throw in the caller's codec propagates from %s", (method) => {
  const bug = new Error("bug");
  const throwing = (): never => {
    throw bug;
  };
  const Errors = withField(new t.Type("Buggy", t.string.is, throwing, throwing));
  expect(thrownBy(() => Errors[method]({ kind: "A", message: "", at: "" }))).toBe(bug);
});
