import fs from "node:fs";
import { describe, expect, test } from "vitest";
import {
  definePolicy,
  fail,
  findCause,
  forKinds,
  keep,
  kindGroups,
  readJson,
  readText,
  stat,
} from "kindfs";
import { requireEnv, run } from "kindfs/os";
import { z } from "zod";
import { repository } from "../../support/children.js";
import { failure } from "../../support/results.js";
import { fileWith, scratch } from "../../support/scratch.js";

const everyKind = Object.values(kindGroups).flat();
const policyOf = (rule): any => definePolicy(forKinds(everyKind, rule));
const notFound = () => failure(stat(scratch().at("no")));

describe("a policy", () => {
  const policy = policyOf((e) => ({ kind: "General", was: e.kind }));

  test.each([
    ["NotFound", () => stat(scratch().at("no"))],
    ["InvalidEncoding", () => readText(fileWith(Buffer.of(0xff)))],
    ["InvalidJson", () => readJson(fileWith("{"), z.number())],
    ["InvalidShape", () => readJson(fileWith("{}"), z.number())],
    ["Exited", () => run(process.execPath, ["-e", "process.exit(2)"])],
    ["MissingEnv", () => requireEnv("KINDFS_NO_SUCH_VARIABLE")],
  ])("translates %s, and keeps it as the cause", async (was, call) => {
    const cause = await failure(call());
    expect(policy({})(cause)).toStrictEqual({ kind: "General", was, cause });
  });

  test("prefers the call's rule, for that call alone", async () => {
    const error = await notFound();
    expect(policy({ NotFound: () => ({ kind: "Special" }) })(error).kind).toBe("Special");
    expect(policy({ Io: () => ({ kind: "Special" }) })(error).kind).toBe("General");
  });

  test("lets a call keep a kind", async () => {
    const error = await notFound();
    expect(policy({ NotFound: keep })(error)).toBe(error);
  });

  test("translates an error that has been through JSON", async () => {
    expect(policy({})(JSON.parse(JSON.stringify(await notFound()))).kind).toBe("General");
  });

  const fields = { op: "load", path: "a", code: "E", message: "m" };

  test.each<[string, unknown]>([
    ["an own kind", { kind: "Mine" }],
    ["an own kind that is spelled like kindfs's", { kind: "NotFound", message: "m", path: "a" }],
    ["such a kind with no path", { ...fields, kind: "NotFound", path: undefined }],
    ["such a kind that lacks its own fields", { ...fields, kind: "InvalidShape" }],
    ["an own kind with kindfs's fields", { ...fields, kind: "toString" }],
    ["an Error", new RangeError()],
    ["a list of kindfs's errors", [{ ...fields, kind: "Io" }]],
    ["a string", "NotFound"],
    ["undefined", undefined],
  ])("passes %s through", (_, error) => {
    expect(policy({ NotFound: () => ({ kind: "Special" }) })(error)).toBe(error);
  });

  test("passes a callback's error through, beside kindfs's own", async () => {
    const check = (path: string) =>
      readText(path)
        .andThen(() => fail({ kind: "NotFound" }))
        .mapErr(policy({}));
    expect(await failure(check(fileWith("")))).toStrictEqual({ kind: "NotFound" });
    expect(await failure(check(scratch().at("no")))).toMatchObject({ kind: "General" });
  });

  test("leaves an error that it has translated as it is", async () => {
    const once = policy({})(await notFound());
    expect(policy({})(once)).toBe(once);
  });

  test("passes on a kind that has no rule, as it may in generic code", async () => {
    const error = await notFound();
    expect(definePolicy({})({})(error as never)).toBe(error);
  });
});

describe("a rule", () => {
  class StorageError extends Error {}

  test.each<[string, () => object]>([
    ["an instance", () => new StorageError()],
    ["a frozen instance", () => Object.freeze(new StorageError())],
    ["an object with a code", () => ({ code: "E_STORAGE" })],
  ])("may return %s, which keeps the cause", async (_, rule) => {
    const error = await notFound();
    const made = policyOf(rule)({})(error);
    expect(made.constructor).toBe(rule().constructor);
    expect(findCause(made, "NotFound")).toBe(error);
  });

  test("may choose another cause", async () => {
    expect(policyOf(() => ({ cause: null }))({})(await notFound())).toEqual({ cause: null });
  });

  test("may be a method of a class that has other fields", async () => {
    class Rules {
      private readonly name = "Mine";
      NotFound() {
        return { kind: this.name };
      }
    }
    expect(definePolicy(new Rules())({})(await notFound()).kind).toBe("Mine");
  });
});

describe("code that gets round the compiler", () => {
  test.each<[unknown, string]>([
    [undefined, "a policy needs an object of rules, such as {}, but got undefined"],
    [{ NotFond: keep }, "NotFond is not one of kindfs's kinds"],
    [{ NotFound: undefined }, "the rule for NotFound must be a function or keep, not undefined"],
  ])("is told of the table %j", (rules, words) => {
    expect(() => definePolicy(rules as never)).toThrow(new TypeError(words));
    expect(() => policyOf(keep)(rules)).toThrow(new TypeError(words));
  });

  test("is told to call the policy, and its error is not lost", async () => {
    await expect(stat(scratch().at("no")).mapErr(policyOf(keep))).rejects.toMatchObject({
      message: "a policy must be called, as in policy({})",
      cause: { kind: "NotFound" },
    });
  });
});

describe("kindGroups", () => {
  // That no kind is missing is a test of types.
  test("has no kind twice", () => {
    expect([...new Set(everyKind)]).toEqual(everyKind);
  });

  test("is as the reference has it", () => {
    const page = fs.readFileSync(`${repository}docs/reference/own-errors.md`, "utf8");
    const rows = [...page.matchAll(/^\| `(\w+)` +\| (`.*`)/gm)].filter(
      ([, name]) => name in kindGroups,
    );
    const listed = rows.map(([, name, cells]) => [name, cells.split("|")[0].match(/\w+/g)]);
    expect(Object.fromEntries(listed)).toEqual(kindGroups);
  });

  test("cannot be changed", () => {
    expect([kindGroups, ...Object.values(kindGroups)].every(Object.isFrozen)).toBe(true);
  });
});
