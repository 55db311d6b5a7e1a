// The packed plugin, installed and configured as docs/reference/eslint.md says, on each ESLint and TypeScript.
import fs from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { execute } from "../support/children.js";
import { tsc } from "../support/compilers.js";
import { eslintConfig, installArguments } from "../support/eslint-page.js";
import { scratch } from "../support/scratch.js";
import { install, node, npm, tarball } from "./projects.js";

const [usual, besideSeven] = installArguments;

/** A mistake for each rule. */
const mistakes = {
  "no-unhandled-result": `await k.writeFile("a", "");`,
  "no-nested-result": `export const nested = k.readLines("a").map((path) => k.remove(path));`,
  "no-result-as-value": `export const missing = !k.exists("a");`,
  "no-widened-kind": `export const widened = errAsync({ kind: "Empty" });`,
  "no-hidden-kind": `export const hidden = k.readFile("a", JSON.parse("{}"));`,
  "no-resource-in-safe-try": `void safeTry(async function* () { return k.readAll(yield* k.open("a")); });`,
};

const commonJsConfig = eslintConfig
  .replace(/import (\w+) from (".*");/g, "const $1 = require($2);")
  .replace("export default", "module.exports =");

/** The plugin's type fits both helpers for configurations, and can be written in a user's declarations. */
const typedConfig = `import { defineConfig } from "eslint/config";
  import kindfs from "kindfs/eslint";
  import tseslint from "typescript-eslint";
  const { recommended } = kindfs.configs;
  defineConfig(tseslint.configs.base, recommended, { extends: [recommended], plugins: { kindfs } });
  tseslint.config(tseslint.configs.base, recommended, { extends: [recommended], plugins: { kindfs } });
  export const shared = [kindfs, recommended];`;

const tsconfig = (options = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      module: "nodenext",
      target: "es2022",
      types: ["node"],
      ...options,
    },
  });

/** A project that has kindfs and one version of TypeScript, and no fp-ts. */
async function projectWith(version: string) {
  const { dir } = scratch({
    "package.json": "{}",
    "eslint.config.mjs": eslintConfig,
    "other.config.cjs": commonJsConfig,
    "tsconfig.json": tsconfig(),
    "main.mts": [
      `import * as k from "kindfs"; import { errAsync, safeTry } from "neverthrow";`,
      ...Object.values(mistakes),
    ].join("\n"),
  });
  await install(dir, "--save-dev", tarball(), "@types/node@20.19", `typescript@${version}`);
  return dir;
}

/** Each report in the project, as its file, its line and its rule. */
async function reportsIn(dir: string, nodeFlags: string[], ...args: string[]) {
  const eslint = ["node_modules/eslint/bin/eslint.js", "--format=json"];
  const { stdout, stderr } = await execute(
    process.execPath,
    [...nodeFlags, ...eslint, ...args, "."],
    { cwd: dir },
  );
  expect(stdout, stderr).not.toBe("");
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, ruleId, message }) => `${basename(filePath)}:${line} ${ruleId ?? message}`,
    ),
  );
}

const expected = Object.keys(mistakes).map((rule, at) => `main.mts:${at + 2} kindfs/${rule}`);
const versionOf = (dir: string, tool: string) => npm(dir, "exec", "--no", "--", tool, "--version");

test.each([
  ["9", "5.4", usual],
  ["10", "6", usual],
  ["10", "7", besideSeven],
])(
  "on ESLint %s beside TypeScript %s, every rule reports",
  async (eslint, typescript, packages) => {
    const dir = await projectWith(typescript);
    await install(dir, ...packages.map((name) => (name === "eslint" ? `eslint@${eslint}` : name)));
    expect(await versionOf(dir, "eslint")).toContain(`v${eslint}.`);
    expect(await versionOf(dir, "tsc")).toContain(`Version ${typescript}.`);
    expect(await reportsIn(dir, []), "from an ES module").toEqual(expected);

    const options = { skipLibCheck: true, declaration: true, emitDeclarationOnly: true };
    const typed = scratch(
      { "tsconfig.json": tsconfig(options), "a.mts": typedConfig, "b.cts": typedConfig },
      dir,
    );
    expect(await npm(dir, "exec", "--no", "--", "tsc", "-p", typed.dir)).toBe("");
    fs.rmSync(typed.dir, { recursive: true });

    // One run loads the ES module through `require`, and another the CommonJS build.
    const flags = eslint === "9" ? ["--no-experimental-require-module"] : [];
    if (typescript !== "7")
      expect(await reportsIn(dir, flags, "--config=other.config.cjs"), "from CommonJS").toEqual(
        expected,
      );
  },
);

test("beside TypeScript 7, the plugin loads and has types with no ESLint, but the usual command fails", async () => {
  const dir = await projectWith("7");
  const script = `import("kindfs/eslint").then((all) => console.log(all.default === require("kindfs/eslint")))`;
  expect(await node(dir, "-e", script)).toBe("true\n");
  fs.writeFileSync(
    `${dir}/main.mts`,
    `import kindfs from "kindfs/eslint"; kindfs.configs.recommended.name;`,
  );
  expect(await tsc("typescript-7", dir)).toEqual({ status: 0, stdout: "", stderr: "" });

  await expect(install(dir, ...usual)).rejects.toThrow("ERESOLVE");
  // Under another alias, npm links the wrong tsc.
  const renamed = besideSeven.map((name) => name.replace("@typescript/native", "typescript-7"));
  await install(dir, ...renamed);
  expect(await versionOf(dir, "tsc")).toContain("Version 6.");
});
