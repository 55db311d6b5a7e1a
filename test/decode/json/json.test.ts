import fs from "node:fs";
import fc from "fast-check";
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { readJson, walk } from "kindfs";
import { repository } from "../../support/children.js";
import { encoders } from "../../support/encodings.js";
import { failure, seeded, value } from "../../support/results.js";
import { fileWith } from "../../support/scratch.js";

const read = (content, options?) => readJson(fileWith(content), t.unknown, options);

test.each(Object.entries(encoders))(
  "JSON in %s with a byte-order mark has the same value",
  async (_, encode) => {
    expect(await value(read(encode('\ufeff{"a":"é"}\r\n')))).toEqual({ a: "é" });
  },
);

describe("InvalidJson", () => {
  test.each([
    ["", 1, 1, "empty"],
    [" \n", 2, 1, "empty"],
    ['{"a": [1, 2', 1, 12, "cut short"],
    ['{"a": "tex', 1, 11, "cut short"],
    ['{"a": tru', 1, 10, "cut short"],
    ['["\\u12', 1, 7, "cut short"],
    ["[1.", 1, 4, "cut short"],
    ['{\r\n  // note\r\n  "a": 1}', 2, 3, "comment.*jsonc"],
    ["[1 /* a */]", 1, 4, "comment"],
    ["# note\n1", 1, 1, "# comment"],
    ['{"a": 1,\n}', 1, 8, "trailing comma.*jsonc"],
    ["[1,\r2,]", 2, 2, "trailing comma"],
    ["{'a': 1}", 1, 2, "single quotes"],
    ['{"a": “b”}', 1, 7, "curly quotes"],
    ["[NaN]", 1, 2, "NaN"],
    ["[-Infinity]", 1, 2, "Infinity"],
    ["[True]", 1, 2, "true, false and null"],
    ["[undefined]", 1, 2, "undefined"],
    ['{"a":1}\n{"a":2}\n', 2, 1, "several.*JSON Lines"],
    ["{} x", 1, 4, "extra text"],
    ["{a: 1}", 1, 2, "property name in double quotes"],
    ['{"a" 1}', 1, 6, "colon"],
    ['{"a": 1\n "b": 2}', 2, 2, "expected a comma"],
    ["[007]", 1, 2, "leading zero"],
    ["[0x1F]", 1, 2, "malformed number"],
    ['["C:\\Users"]', 1, 5, "backslash"],
    ['["a\nb"]', 1, 4, "line break"],
    ['["a\tb"]', 1, 4, "tab"],
    ["[1,\u00a02]", 1, 4, "non-breaking"],
    ["```json\n{}\n```", 1, 1, "Markdown"],
    ["<!doctype html>", 1, 1, "HTML"],
    ["{\n<<<<<<< HEAD", 2, 1, "merge conflict"],
    ["name: build\nsteps:\n  - a\n", 1, 1, "YAML"],
    ["---\na: 1\n", 1, 1, "YAML"],
    ["# note\n\n- a\n", 1, 1, "YAML"],
    ['[tool]\nname = "a"\n', 1, 2, "TOML"],
    ["id,name\n1,a\n", 1, 1, "CSV"],
    ["module.exports = {}", 1, 1, "JavaScript"],
    ["12,50", 1, 3, "comma in a number"],
    ['{"price": 12,50}', 1, 13, "comma in a number"],
    ["[1,000]", 1, 3, "comma in a number"],
    ['{"a":1,2:3}', 1, 8, "property name in double quotes"],
    ['["𝄞", ?]', 1, 8, "expected a value"],
  ])("%j is placed and named", async (text, line, column, words) => {
    expect(await failure(read(text))).toMatchObject({
      kind: "InvalidJson",
      line,
      column,
      message: expect.stringMatching(words),
    });
  });

  test("quotes nothing of the file", async () => {
    for (const text of ["hunter2", '{"a": hunter2}', '{"a": "hunter2" x}', '{"a": "hunter2']) {
      expect(JSON.stringify(await failure(read(text)))).not.toContain("hunter2");
    }
  });

  test("is placed in text of any depth or length", async () => {
    expect(await failure(read(`${"[".repeat(1e6)}x`))).toMatchObject({
      kind: "InvalidJson",
      column: 1e6 + 1,
    });
    expect(await failure(read(`["${"é☕".repeat(1e7)}",]`))).toMatchObject({
      kind: "InvalidJson",
      column: 2e7 + 4,
    });
  });

  test("comes exactly when JSON.parse refuses", async () => {
    const path = fileWith("");
    const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...'{}[]",:\\-+.eE0 \n/tu'));
    await fc.assert(
      fc.asyncProperty(fc.json({ maxDepth: 3 }), edit, async (json, [at, cut, put]) => {
        const text = json.slice(0, at % json.length) + put + json.slice((at % json.length) + cut);
        fs.writeFileSync(path, text);
        const got = (await readJson(path, t.unknown)).match(
          (parsed) => ({ parsed }),
          (error) => error.kind,
        );
        let expected;
        try {
          expected = { parsed: JSON.parse(text) };
        } catch {
          expected = "InvalidJson";
        }
        expect(got).toEqual(expected);
      }),
      seeded(1000),
    );
  });
});

describe("jsonc", () => {
  test("allows comments and trailing commas, and leaves strings alone", async () => {
    const text =
      '// top\n{ "url": "http://a/*b*/,]", /* c */ "list": [1, 2, /* d */ ], // e\r\n}// end';
    expect(await value(read(text, { jsonc: true }))).toEqual({
      url: "http://a/*b*/,]",
      list: [1, 2],
    });
  });

  test.each([
    ["[,]", 1, 2],
    ["[1,,]", 1, 4],
    ["[1/**/2]", 1, 7],
    ["/* a\nb */ {'a': 1}", 2, 7],
    ["1 /* open", 1, 3],
    ["// nothing", 1, 11],
  ])("still refuses %j", async (text, line, column) => {
    expect(await failure(read(text, { jsonc: true }))).toMatchObject({
      kind: "InvalidJson",
      line,
      column,
    });
  });
});

test("every package.json under node_modules is read, or refused just as JSON.parse refuses it", async () => {
  const files = await value(
    walk(`${repository}node_modules`)
      .filter((entry) => entry.name === "package.json")
      .toArray(),
  );
  expect(files.length).toBeGreaterThan(100);
  for (const { path } of files) {
    const result = await readJson(path, t.unknown);
    const parse = () => JSON.parse(fs.readFileSync(path, "utf8").replace(/^\ufeff/, ""));
    if (result.isOk()) expect(result.value).toEqual(parse());
    else expect(parse, result.error.message).toThrow();
  }
});
