// Runs a corpus of small programs under every release and under the working tree, and prints each
// difference in what compiles, in inferred types and in results. One that differences/ does not
// list is a failure. Build the working tree first, as `npm run test:releases` does.
//
// Usage: node run.js [WORD]...   The words pick programs by name, as in `globs/` or `scoped`.
import { fileURLToPath } from "node:url";
import { releasedCommits } from "../commits.js";
import { compare, workingTree } from "./compare.js";
import { loadDifferences } from "./differences.js";
import { observe } from "./observe.js";
import { observeRelease } from "./observe-release.js";
import { loadCorpus } from "./programs.js";
import { formatReport } from "./report.js";

const words = process.argv.slice(2);
const isWanted = (name) => words.length === 0 || words.some((word) => name.includes(word));

const programs = (await loadCorpus()).filter(({ name }) => isWanted(name));
if (programs.length === 0) {
  console.error(`No program's name contains ${words.join(" or ")}`);
  process.exit(1);
}

const repository = fileURLToPath(new URL("../../..", import.meta.url));
const runs = await Promise.all([
  ...releasedCommits.map(async ({ version, commit }) => ({
    version,
    facts: await observeRelease(commit, programs),
  })),
  observe(repository, programs).then((facts) => ({ version: workingTree, facts })),
]);

const comparison = compare(runs, await loadDifferences(), isWanted);
console.log(formatReport(comparison));
if (comparison.failures.length > 0) process.exitCode = 1;
