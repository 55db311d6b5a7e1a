// What a declaration accepts, what its constructors make, and its type guard.
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as main from "kindfs";
import * as errors from "kindfs/errors";
import * as fp from "kindfs/fp-ts";
import { declarations } from "../support/declared.js";
import { failure } from "../support/results.js";
import { scratch } from "../support/scratch.js";

const { defineErrors } = errors;
const due = new Date(0);

test.each(["defineErrors", "definePolicy", "kindGroups"])(
  "%s is the same in every entry point",
  (name) => {
    expect(errors[name]).toBeDefined();
    expect(main[name]).toBe(errors[name]);
    expect(fp[name]).toBe(errors[name]);
  },
);

describe.each(declarations)("with $library", ({ Errors }) => {
  test("an error is plain data with its kind, its message and its fields", () => {
    const made = Errors.NoTask({ path: "a" });
    expect(made).toStrictEqual({ kind: "NoTask", message: "There is no task at a", path: "a" });
    expect(structuredClone(made)).toStrictEqual(made);
  });

  test("a field that is undefined is left out", () => {
    expect(Object.keys(Errors.Late({ due, days: undefined }))).toEqual(["kind", "message", "due"]);
  });

  test("a constructor stands as a rule, and takes only the declared fields", async () => {
    const path = scratch().at("no");
    const rules = { NotFound: Errors.NoTask as (error: object) => { kind: "NoTask" } };
    expect(await failure(main.readText(path).mapErr(main.translateSome(rules)))).toStrictEqual({
      kind: "NoTask",
      message: `There is no task at ${path}`,
      path,
      cause: await failure(main.readText(path)),
    });
  });

  test.each([
    ["one with no fields", () => Errors.Failed()],
    ["one with a date", () => Errors.Late({ due, days: 1 })],
    ["one without its optional field", () => Errors.Late({ due })],
    ["one with a cause", () => ({ ...Errors.Failed(), cause: new Error() })],
    ["one whose field has more than its schema", () => Errors.BadRows({ rows: [{ id: 1, x: 2 }] })],
    ["a clone", () => structuredClone(Errors.Late({ due }))],
  ])("is accepts %s", (_, make) => {
    expect(Errors.is(make())).toBe(true);
  });

  const revoked = Proxy.revocable({}, {});
  revoked.revoke();

  test.each([
    ["nothing", () => undefined],
    ["a kind alone", () => "Failed"],
    ["an error with no message", () => ({ kind: "Failed" })],
    ["another kind", () => ({ kind: "Other", message: "" })],
    ["an inherited name", () => ({ kind: "toString", message: "" })],
    ["a missing field", () => ({ kind: "NoTask", message: "" })],
    ["a field of another type", () => Errors.NoTask({ path: 1 })],
    ["a wrong item", () => Errors.BadRows({ rows: [{ id: "1" }] })],
    ["a date that is still encoded", () => Errors.encode(Errors.Late({ due }))],
    ["a revoked proxy", () => revoked.proxy],
  ])("is refuses %s", (_, make) => {
    expect(Errors.is(make())).toBe(false);
  });
});

test.each([
  ["coerces", z.coerce.number(), "1"],
  ["has a default", z.number().default(1), undefined],
  ["has a fallback", z.enum(["a"]).catch("a"), "b"],
  ["throws", z.string().transform((): string => JSON.parse("{")), "a"],
])("is refuses a value that fits only because its schema %s", (_, schema, value) => {
  const Errors = defineErrors({ A: { fields: { value: schema }, message: "" } });
  expect(Errors.is({ kind: "A", message: "", value })).toBe(false);
});

test("a message has no raw control characters, and the field keeps them", () => {
  const Errors = defineErrors({ A: { fields: { name: t.string }, message: (e) => e.name } });
  expect(Errors.A({ name: "a\n\x1b[2J" })).toEqual({
    kind: "A",
    message: "a\\n\\x1b[2J",
    name: "a\n\x1b[2J",
  });
});

test("a constructor reads a field that an instance inherits", () => {
  const Errors = defineErrors({ A: { fields: { name: t.string }, message: "" } });
  expect(Errors.A(new RangeError()).name).toBe("RangeError");
});

test.each<[unknown, string]>([
  [undefined, "the declaration must be an object, not undefined"],
  [{ A: "text" }, "A must be an object, not a string"],
  [{ A: {} }, "the message of A must be a string or a function, not undefined"],
  [{ A: { message: "", feilds: {} } }, "A can have only fields and message, but has feilds"],
  [{ A: { message: "", fields: [] } }, "the fields of A must be an object, not an array"],
  [{ A: { message: "", fields: { n: Number } } }, "the field n of A must be an io-ts codec"],
  [{ A: { message: "", fields: t.type({}) } }, "the fields of A must be a plain object"],
  [{ A: { message: "", fields: z.object({}) } }, "the fields of A must be a plain object"],
  [{ "a\nb": {} }, "the message of a\\nb must be"],
  ...["encode", "decode", "is", "then", "toString", "__proto__"].map((kind): [unknown, string] => [
    { [kind]: { message: "" } },
    `${kind} is a reserved name, and cannot be a kind`,
  ]),
  ...["kind", "message", "cause", "suppressed", "constructor"].map((name): [unknown, string] => [
    { A: { message: "", fields: { [name]: t.string } } },
    `${name} is a reserved name, and cannot be a field of A`,
  ]),
])("a declaration that got round the compiler throws, case %#", (declaration, words) => {
  expect(() => defineErrors(declaration as never)).toThrow(TypeError);
  expect(() => defineErrors(declaration as never)).toThrow(`defineErrors: ${words}`);
});
