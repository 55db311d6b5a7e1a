import fs from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { publicApi } from "../../scripts/api-report.js";
import { execute, repository } from "../support/children.js";

test("the report of the public API, and the rows in the manual, are up to date", async () => {
  expect(await execute(process.execPath, ["scripts/generate.js", "--check"])).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("no public type holds any", () => {
  expect(fs.readFileSync(`${repository}api/report.md`, "utf8").match(/.*\bany\b.*/g)).toBeNull();
});

test("every public name has a doc comment", () => {
  const { checker, modules } = publicApi();
  const symbols = modules.flatMap((module) => module.symbols);
  expect(symbols.length).toBeGreaterThan(200);
  expect(
    symbols
      .filter((symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker)) === "")
      .map((symbol) => symbol.name),
  ).toEqual([]);
});
