// A copy of this repository's scripts and configuration, around a tiny src/ and a few tests. A command
// runs there in a moment, and may rebuild dist/ without harm to the tests that are running here.
import fs from "node:fs";
import { entryPoints } from "../../scripts/entry-points.js";
import { execute, repository } from "./children.js";
import { type Layout, scratch } from "./scratch.js";

const copied = [
  "scripts",
  "package.json",
  "tsconfig.json",
  "vitest.config.js",
  "test/support",
  "test/tsconfig.json",
  "test/types/tsconfig.json",
];

export function smallRepository(files: Layout) {
  const packages = fs
    .readdirSync(`${repository}node_modules`)
    .filter((name) => name === ".bin" || !name.startsWith("."))
    .map((name) => [`node_modules/${name}`, `link ${repository}node_modules/${name}`]);
  const sources = [...entryPoints, "testing/mocked-fs"].map((entry) => [
    `src/${entry}.ts`,
    "export {};",
  ]);
  const { dir, at } = scratch({ ...Object.fromEntries([...packages, ...sources]), ...files });
  for (const path of copied) fs.cpSync(repository + path, at(path), { recursive: true });

  /** Runs Node there, as if no test run were under way. */
  async function node(...args: string[]) {
    const env = { KINDFS_FROM_SOURCE: undefined, KINDFS_COMPILERS: undefined, NO_COLOR: "1" };
    const { status, stdout, stderr } = await execute(process.execPath, args, { cwd: dir, env });
    return { status, output: stdout + stderr };
  }
  return { at, node };
}
