// The commands in docs/reference/eslint.md install an ESLint that works, beside each version of TypeScript.
import { expect, test } from "vitest";
import { execute } from "../support/children.js";
import { eslintConfig, installArguments, reportsIn } from "../support/eslint-page.js";
import { scratch } from "../support/scratch.js";
import { install, npm, tarball } from "./projects.js";

const [usual, besideSeven] = installArguments;
const dropped = [`await writeFile("a", "");`, `readLines("a");`];

/** A project that has kindfs and one version of TypeScript, and no fp-ts. */
async function projectWith(version: string) {
  const { dir } = scratch({
    "package.json": "{}",
    "eslint.config.mjs": eslintConfig,
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, module: "nodenext", target: "es2022", types: ["node"] },
    }),
    "main.mts": [`import { readLines, writeFile } from "kindfs";`, ...dropped].join("\n"),
  });
  await install(dir, "--save-dev", tarball(), "@types/node@20.19", `typescript@${version}`);
  return dir;
}

const tscVersion = (dir: string) => npm(dir, "exec", "--no", "--", "tsc", "--version");

test.each([
  ["5.4", usual],
  ["6", usual],
  ["7", besideSeven],
])("beside TypeScript %s, ESLint reports, and tsc keeps its version", async (version, packages) => {
  const dir = await projectWith(version);
  await install(dir, ...packages);
  const { stdout } = await execute("npx", ["--no", "--", "eslint", "--format=json", "."], {
    cwd: dir,
  });
  expect(Object.keys(reportsIn(stdout)["main.mts"])).toEqual(dropped);
  expect(await tscVersion(dir)).toContain(`Version ${version}.`);
});

test("beside TypeScript 7, the usual command fails, and another alias loses tsc", async () => {
  const dir = await projectWith("7");
  await expect(install(dir, ...usual)).rejects.toThrow("ERESOLVE");
  const renamed = besideSeven.map((name) => name.replace("@typescript/native", "typescript-7"));
  await install(dir, ...renamed);
  expect(await tscVersion(dir)).toContain("Version 6.");
});
