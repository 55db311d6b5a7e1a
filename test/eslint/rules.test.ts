// Runs all the rules over each rule's cases, so a report from the wrong rule fails a case too.
import type { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { needs } from "../support/needs.js";
import type { Case, Cases } from "./case.js";
import hiddenKind from "./hidden-kind.cases.js";
import { lintTogether } from "./linting.js";
import nestedResult from "./nested-result.cases.js";
import { moduleWith, other } from "./prelude.js";
import resourceInSafeTry from "./resource-in-safe-try.cases.js";
import resultAsValue from "./result-as-value.cases.js";
import unhandledResult from "./unhandled-result.cases.js";
import widenedKind from "./widened-kind.cases.js";

const all: Cases[] = [
  unhandledResult,
  nestedResult,
  resultAsValue,
  widenedKind,
  hiddenKind,
  resourceInSafeTry,
];

const asCase = (one: Case | string): Case => (typeof one === "string" ? { code: one } : one);
const withoutMarks = (code: string) => code.replace(/\[\||\|\]/g, "");

const codes = [
  ...all.flatMap(({ correct }) => correct),
  ...all
    .flatMap(({ reported }) => reported.map(asCase))
    .flatMap(({ code, becomes }) => [withoutMarks(code), becomes ?? []].flat()),
];
const nameOf = (code: string) => `case-${codes.indexOf(code)}`;
const project = lintTogether({
  other,
  strict: `import "kindfs/strict";`,
  ...Object.fromEntries(codes.map((code) => [nameOf(code), moduleWith(code)])),
});

/** Lints code that must compile. It is linted first, as in ESLint, before the compiler has checked it. */
function lint(code: string) {
  needs("the built package");
  const messages = project.lint(nameOf(code));
  expect(project.compilerErrors(nameOf(code))).toEqual([]);
  return messages;
}

/** A module's text, with each range replaced. */
function edited(code: string, edits: { range: number[]; text: string }[]) {
  return edits
    .toSorted((one, another) => another.range[0] - one.range[0])
    .reduce(
      (text, edit) => text.slice(0, edit.range[0]) + edit.text + text.slice(edit.range[1]),
      moduleWith(code),
    );
}

/** The edits that put `[|` and `|]` around each report. */
function marksFor(code: string, messages: Linter.LintMessage[]) {
  const lines = moduleWith(code).split("\n");
  const insert = (text: string, line: number, column: number) => {
    const at = lines.slice(0, line - 1).join("\n").length + column;
    return { range: [at, at], text };
  };
  return messages.flatMap(({ line, column, endLine, endColumn }) => [
    insert("[|", line, column),
    insert("|]", endLine!, endColumn!),
  ]);
}

const bodyOf = (module: string) => module.split("function main() {\n")[1].slice(0, -2);

describe.each(all)("$rule", ({ rule, reported, correct }) => {
  for (const { code, says = "", becomes } of reported.map(asCase)) {
    test(`reports ${code}`, () => {
      const plain = withoutMarks(code);
      const messages = lint(plain);
      expect(bodyOf(edited(plain, marksFor(plain, messages)))).toBe(code);
      expect(new Set(messages.map(({ ruleId }) => ruleId))).toEqual(new Set([`kindfs/${rule}`]));
      for (const { message } of messages) expect(message).toContain(says);

      const fixes = messages.flatMap(({ fix, suggestions }) => fix ?? suggestions?.[0].fix ?? []);
      expect(bodyOf(edited(plain, fixes))).toBe(becomes ?? plain);
      if (becomes) expect(lint(becomes)).toEqual([]);
    });
  }

  for (const code of correct) {
    test(`accepts ${code}`, () => {
      expect(lint(code).map(({ message }) => message)).toEqual([]);
    });
  }
});
