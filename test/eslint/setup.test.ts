// The plugin in projects that are set up in other ways: without types, in JavaScript, or not strict.
import kindfs from "kindfs/eslint";
import tseslint from "typescript-eslint";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { needs } from "../support/needs.js";
import { linter, lintTogether } from "./linting.js";

const untyped = { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } };

describe("without type information", () => {
  const lint = (name: string, code: string, ...more: object[]) =>
    linter
      .verify(code, [untyped, kindfs.configs.recommended, ...more], name)
      .map(({ message }) => message);
  const advice = expect.stringContaining("parserOptions: { projectService: true }");

  test.each([
    ["a.ts", `const n: number = 1;`],
    ["a.js", `import { remove } from "kindfs"; import "neverthrow"; remove("a");`],
    ["a.mjs", `await import("fp-ts/lib/Either.js");`],
    ["a.cjs", `require("kindfs/sync").remove("a");`],
  ])("%s gets one report, which says what to configure", (name, code) => {
    expect(lint(name, code)).toEqual([advice]);
  });

  test.each(Object.keys(kindfs.rules))("%s says so by itself too", (rule) => {
    const alone = { plugins: { kindfs }, rules: { [`kindfs/${rule}`]: "error" as const } };
    expect(linter.verify("", [untyped, alone], "a.ts")).toMatchObject([{ message: advice }]);
  });

  test("a script that uses no results, such as ESLint's configuration, gets none", () => {
    expect(lint("eslint.config.mjs", `import "kindfs/eslint"; import "kindfs-other";`)).toEqual([]);
  });

  test("nor does a file for which typed linting is turned off on purpose", () => {
    const off = { ...tseslint.configs.disableTypeChecked, rules: {} };
    expect(lint("a.ts", `import "kindfs";`, off)).toEqual([]);
  });
});

describe("with types, and without strict", () => {
  const script = `import { errAsync } from "neverthrow"; export const failed = errAsync({ kind: "A" });`;
  const loose = `import type { Result } from "neverthrow";
    declare const cache: Map<string, Result<1, 2>>, parse: () => Result<1, 2>;
    if (cache.get("a")) parse();`;
  const options = { strict: false, allowJs: true, types: [] };
  const project = lintTogether({ "script.js": script, loose }, [], options);

  test("the fix for a widened kind in JavaScript is a JSDoc cast", () => {
    expect(project.lint("script.js")).toMatchObject([
      { fix: { text: `/** @type {const} */ ("A")` } },
    ]);
  });

  test("a condition is left alone, since any result may be undefined", () => {
    expect(project.lint("loose")).toMatchObject([{ ruleId: "kindfs/no-unhandled-result" }]);
  });
});

test("the plugin has the package's version, for ESLint's cache", () => {
  needs("the built package");
  expect(kindfs.meta.version).toBe(manifest.version);
});
