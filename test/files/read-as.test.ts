import * as t from "io-ts";
import { Result } from "neverthrow";
import { parse as parseToml } from "smol-toml";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { z } from "zod";
import { formatError, readAs } from "kindfs";
import * as tasks from "kindfs/fp-ts";
import * as sync from "kindfs/sync";
import { forms } from "../support/forms.js";
import { failure, kindOf, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const Config = t.type({ port: t.number });
const throwing = (thrown: unknown) => () => {
  throw thrown;
};

describe.each(forms)("$name", ({ host }) => {
  test("reads YAML and TOML, in any encoding", async () => {
    expect(await value(host.readAs(fileWith("\ufeffport: 1"), parseYaml, Config))).toEqual({
      port: 1,
    });
    const path = fileWith(Buffer.from('name = "é"', "latin1"));
    const Named = z.object({ name: z.string() });
    expect(await value(host.readAs(path, parseToml, Named, { encoding: "latin1" }))).toEqual({
      name: "é",
    });
    expect(await kindOf(host.readAs(path, parseToml, Named))).toBe("InvalidEncoding");
  });

  test.each<[string, any, string, number | undefined, string]>([
    ["YAML", parseYaml, "a: 1\nb: hunter2: x\n", 2, " at line 2, column 4 (BLOCK_AS_IMPLICIT_KEY)"],
    ["YAML", parseYaml, "hunter2: 1\n\nhunter2: 2\n", 3, " at line 3, column 1 (DUPLICATE_KEY)"],
    ["YAML", parseYaml, "a: *hunter2", undefined, ""],
    ["TOML", parseToml, "a = 1\r\nb = hunter2\r\n", 2, " at line 2, column 5"],
    ["JSON", JSON.parse, "hunter2", undefined, ""],
    ["a thrown string", throwing("hunter2"), "hunter2", undefined, ""],
    ["a code from the file", throwing({ code: "HUNTER" }), "HUNTER", undefined, ""],
    ["a mark, from 0", throwing({ mark: { line: 0, column: 2 } }), "", 1, " at line 1, column 3"],
    ["@iarna/toml, from 0", throwing({ fromTOML: true, line: 2, col: 6 }), "", 3, " at line 3"],
    ["@iarna/toml's first line", throwing({ fromTOML: true, line: 0 }), "", 1, " at line 1"],
    ["a column, from 0", throwing({ lineNumber: 3, column: 6 }), "", 3, " at line 3"],
    ["lineNumber", throwing({ lineNumber: 4 }), "", 4, " at line 4"],
    ["a line of the program", throwing({ line: 9, sourceURL: "a.js" }), "", undefined, ""],
  ])("%s: a mistake is placed, and not quoted (%#)", async (_, parse, text, line, words) => {
    const path = fileWith(text);
    const error = await failure(host.readAs(path, parse, Config));
    expect(error).toStrictEqual({
      ...{ kind: "InvalidShape", op: "readAs", path, code: "ERR_SYNTAX", total: 1 },
      message: `readAs ${path}: invalid syntax${words}`,
      issues: [{ path: "", message: `invalid syntax${words}` }],
      ...(line && { line }),
    });
    expect(formatError(error)).not.toMatch(/hunter/i);
  });

  test("checks the value as readJson does", async () => {
    expect(await failure(host.readAs(fileWith("port: hunter2"), parseYaml, Config))).toMatchObject({
      code: "ERR_INVALID_SHAPE",
      issues: [{ path: "port", message: "expected number, found a string" }],
    });
    expect(await kindOf(host.readAs(fileWith(""), parseYaml, Config))).toBe("InvalidShape");
    await expect(async () =>
      host.readAs(fileWith("1"), parseYaml, { ...Config, decode: throwing(new RangeError("bug")) }),
    ).rejects.toThrow("bug");
  });

  test("a value that holds itself is bad input to a recursive schema", async () => {
    const Tree = t.recursion("Tree", (self) => t.partial({ inner: self }));
    expect(await kindOf(host.readAs(fileWith("&a { inner: *a }"), parseYaml, Tree))).toBe(
      "TooLarge",
    );
  });

  test("a parser that is no function is not blamed on the file", async () => {
    expect(await failure(host.readAs(fileWith("1"), undefined as any, Config))).toMatchObject({
      kind: "Io",
      code: "EINVAL",
    });
  });
});

test("waits for a parser that gives a promise, except in a synchronous call", async () => {
  const later = async (text: string) => parseYaml(text);
  expect(await value(readAs(fileWith("port: 1"), later, Config))).toEqual({ port: 1 });
  expect(await failure(readAs(fileWith("a: b: c"), later, Config))).toMatchObject({
    code: "ERR_SYNTAX",
    line: 1,
  });
  expect((await failure(sync.readAs(fileWith("a: b: c"), later, Config))).code).toBe("EINVAL");
});

test("a task passes its fourth argument on", async () => {
  expect(
    await tasks.readAs(fileWith("port: 1"), parseYaml, Config, { maxBytes: 1 })(),
  ).toMatchObject({ left: { kind: "TooLarge" } });
});

test("a parser that gives a Result is taken at its word", async () => {
  const { at } = scratch({ good: "port: 1", bad: "a: 1\na: 2" });
  const Config = z.object({ port: z.number().default(8080) });
  const now = Result.fromThrowable((text: string) => parseYaml(text));
  for (const parse of [now, (text) => now(text).asyncMap(async (parsed) => parsed)]) {
    expect(await value(readAs(at("good"), parse, Config))).toEqual({ port: 1 });
    expect(await failure(readAs(at("bad"), parse, Config))).toMatchObject({
      code: "ERR_SYNTAX",
      line: 2,
    });
  }
});
