// Runs tests of types against declarations that it has just built from src/.
// `npm run test:types -- [FILE...] [--compiler 5.4|6|7|all]`. The default is 7. Other arguments go to Vitest.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { parseCLI } from "vitest/node";
import { compilerPackages, fastestVersion } from "./compilers.js";
import { explainUnmatched, picks, testFiles, testsTypes } from "./test-files.js";

function refuse(message) {
  console.error(message);
  process.exit(1);
}

/** Returns the packages that `--compiler` names, and the arguments that are left for Vitest. */
function splitArguments(args) {
  const options = { compiler: { type: "string", multiple: true, default: [fastestVersion] } };
  const { values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const compilers = values.compiler.flatMap((version) => {
    if (version === "all") return [...compilerPackages.values()];
    const known = [...compilerPackages.keys()].join(", ");
    return compilerPackages.get(version) ?? refuse(`--compiler takes ${known} or all.`);
  });
  const used = tokens
    .filter(({ name }) => name === "compiler")
    .flatMap(({ index, inlineValue }) => (inlineValue ? [index] : [index, index + 1]));
  return { compilers: new Set(compilers), rest: args.filter((_, index) => !used.includes(index)) };
}

function chooseFiles(filters) {
  const files = testFiles().filter(testsTypes);
  if (filters.length === 0) return files;
  return filters.flatMap((filter) => {
    const picked = files.filter((file) => picks(filter, file));
    return picked.length > 0 ? picked : refuse(explainUnmatched(filter));
  });
}

const node = (args, env) =>
  spawnSync(process.execPath, args, { stdio: "inherit", env: { ...process.env, ...env } }).status;

const { compilers, rest } = splitArguments(process.argv.slice(2));
const files = chooseFiles(parseCLI(["vitest", "run", ...rest]).filter);
if (node(["scripts/build.js", "--no-check"]) !== 0) process.exit(1);

// Vitest checks all that a tsconfig includes, whichever files it was asked to run.
fs.mkdirSync("build", { recursive: true });
const folder = fs.mkdtempSync("build/types-");
const tsconfig = join(folder, "tsconfig.json");
fs.writeFileSync(
  tsconfig,
  JSON.stringify({
    extends: resolve("test/types/tsconfig.json"),
    compilerOptions: { rootDir: resolve(".") },
    include: files.filter((file) => file.endsWith(".test-d.ts")).map((file) => resolve(file)),
  }),
);
const env = { KINDFS_COMPILERS: [...compilers].join(), KINDFS_TYPES_TSCONFIG: tsconfig };
process.exitCode =
  node(["node_modules/vitest/vitest.mjs", "run", "--mode=types", ...rest], env) ?? 1;
fs.rmSync(folder, { recursive: true });
if (compilers.size < compilerPackages.size)
  console.log("This run left out some versions of TypeScript. To use each, add: --compiler all");
