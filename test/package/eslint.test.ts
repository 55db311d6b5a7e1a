// Lints the statements in the tables of docs/reference/eslint.md, with the configuration on that page.
import { expect, test } from "vitest";
import { execute } from "../support/children.js";
import { eslintConfig, reportsIn, statementsUnder } from "../support/eslint-page.js";
import type { Layout } from "../support/scratch.js";
import { asUser } from "../support/user.js";

const mustUse = "true-myth/must-use";
const condition = "@typescript-eslint/no-unnecessary-condition";

const prelude = `import { exists, readLines, remove, traverse, writeFile } from "kindfs";
  import * as fp from "kindfs/fp-ts";
  import { requireEnv } from "kindfs/os";
  import * as sync from "kindfs/sync";
  declare const p: string, q: string, c: boolean, start: () => void;`;

const moduleWith = (statements: string[], imports = prelude) =>
  `${imports}\nexport async function main() {\n${statements.join("\n")}\n}`;

/** Lints a project, and gives the rule that reports each line, by file. */
async function lint(files: Layout, options: object = { module: "nodenext" }) {
  const compilerOptions = { strict: true, types: ["node"], jsx: "preserve", ...options };
  const { dir } = asUser({
    "eslint.config.mjs": eslintConfig,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    ...files,
  });
  // The rule looks for kindfs from TypeScript's own folder, which must seem to be in this project.
  const flags = ["--preserve-symlinks", "--preserve-symlinks-main"];
  const eslint = ["node_modules/eslint/bin/eslint.js", "--format=json", "."];
  const { stdout, stderr } = await execute(process.execPath, [...flags, ...eslint], { cwd: dir });
  expect(stderr).toBe("");
  return reportsIn(stdout);
}

const by = (rule: string, statements: string[]) =>
  Object.fromEntries(statements.map((statement) => [statement, rule]));

const listed = statementsUnder("What it reports");
const conditions = listed.filter((statement) => statement.startsWith("if "));
const dropped = [
  ...listed.filter((statement) => !conditions.includes(statement)),
  `await writeFile(p, "").map(String);`,
  `requireEnv("A");`,
  `await traverse([p, q], (path) => remove(path));`,
];
const missed = statementsUnder("What it misses");
const sound = [
  ...statementsUnder("What it reports", 1).filter((cell) => cell.startsWith("if ")),
  `void writeFile(p, "");`,
  `await writeFile(p, "").match(String, String);`,
  `return await writeFile(p, "");`,
];

test("the page's tables are read", () => {
  expect(dropped).toContain("readLines(p);");
  expect(conditions).toContain("if (exists(p)) start();");
  expect(missed).toContain(`c && (await writeFile(p, ""));`);
});

test.each([{ module: "nodenext" }, { module: "preserve" }])(
  "with %j, it reports what the page says and nothing else, in each sort of file",
  async (options) => {
    const source = moduleWith([...dropped, ...conditions, ...missed, ...sound]);
    const names = ["a.ts", "b.mts", "c.cts", "d.tsx"];
    const expected = { ...by(mustUse, dropped), ...by(condition, conditions) };
    expect(await lint(Object.fromEntries(names.map((name) => [name, source])), options)).toEqual(
      Object.fromEntries(names.map((name) => [name, expected])),
    );
  },
);

test("it works in a program that imports only kindfs/fp-ts", async () => {
  const statements = [`fp.readLines("a");`, `fp.remove("a");`, `await fp.remove("a")();`];
  const source = moduleWith(statements, `import * as fp from "kindfs/fp-ts";`);
  expect(await lint({ "a.ts": source })).toEqual({ "a.ts": by(mustUse, statements) });
});

test("without strictNullChecks, the rule for conditions says that it needs it", async () => {
  const reports = await lint({ "a.ts": "export {};" }, { module: "nodenext", strict: false });
  expect(Object.values(reports["a.ts"])).toEqual([condition]);
});
