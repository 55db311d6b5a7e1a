// The plugin finds nothing in the examples or the manual, and does what its own page says.
import fs from "node:fs";
import kindfs from "kindfs/eslint";
import { describe, expect, test } from "vitest";
import { repository } from "../support/children.js";
import { statementsUnder } from "../support/eslint-page.js";
import { examplesIn } from "../support/manual.js";
import { needs } from "../support/needs.js";
import { lintTogether } from "./linting.js";
import { moduleWith, other } from "./prelude.js";

needs("the built package");

const filesIn = (folder: string, ending: string) =>
  fs
    .readdirSync(repository + folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);

const examples = filesIn("examples", ".ts");
const blocks = ["README.md", ...filesIn("docs", ".md")]
  .flatMap((page) => examplesIn(page, fs.readFileSync(repository + page, "utf8")))
  // A block that is followed by the compiler's message is wrong on purpose.
  .filter(({ sort }) => sort !== "error");

const tables = Object.keys(kindfs.rules).map((name) => ({
  rule: `kindfs/${name}`,
  wrong: statementsUnder(`\`kindfs/${name}\``),
  right: statementsUnder(`\`kindfs/${name}\``, 1),
}));
const missed = statementsUnder("What it misses");
const statements = [...tables.flatMap(({ wrong, right }) => [...wrong, ...right]), ...missed];
const nameOf = (statement: string) => `statement-${statements.indexOf(statement)}`;

const sources = Object.entries({
  other,
  ...Object.fromEntries(blocks.map(({ name, code }) => [name, code])),
  ...Object.fromEntries(statements.map((code) => [nameOf(code), moduleWith(code)])),
});
const project = lintTogether(
  // In one program, kindfs/strict would change the types of every example.
  Object.fromEntries(
    sources.map(([name, code]) => [name, code.replace('import "kindfs/strict";', "")]),
  ),
  examples.map((path) => repository + path),
);
const reportsIn = (name: string) =>
  project.lint(name).map(({ line, message }) => `${line}: ${message}`);

test("the examples, the manual and the page's tables are found", () => {
  expect(examples).toContain("examples/task-runner/main.ts");
  expect(blocks.length).toBeGreaterThan(50);
  expect(tables.filter(({ wrong }) => wrong.length === 0)).toEqual([]);
  expect(missed.length).toBeGreaterThan(3);
});

test.each(examples)("%s has no report", (path) => {
  expect(reportsIn(repository + path)).toEqual([]);
});

test.each(blocks)("$name has no report", ({ name }) => {
  expect(reportsIn(name)).toEqual([]);
});

function rulesReporting(statement: string) {
  const messages = project.lint(nameOf(statement));
  expect(project.compilerErrors(nameOf(statement))).toEqual([]);
  return messages.map(({ ruleId }) => ruleId);
}

describe.each(tables)("$rule", ({ rule, wrong, right }) => {
  test.each(wrong)("reports %s", (statement) => {
    expect(rulesReporting(statement)).toEqual([rule]);
  });
  test.each(right)("accepts %s", (statement) => {
    expect(rulesReporting(statement)).toEqual([]);
  });
});

test.each(missed)("%s is missed, as the page says", (statement) => {
  expect(rulesReporting(statement)).toEqual([]);
});
