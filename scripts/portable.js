// Runs test/portable on this system. Arguments go to `node --test`, such as --test-name-pattern=move.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

// Node 20 takes no pattern here, Node 22 takes no directory, and Windows's shell expands nothing.
const files = readdirSync("test/portable")
  .filter((name) => name.endsWith(".test.js"))
  .map((name) => `test/portable/${name}`);
const reporters = ["spec", "./scripts/empty-node-run.js"].flatMap((reporter) => [
  `--test-reporter=${reporter}`,
  "--test-reporter-destination=stdout",
]);
const args = ["--test", ...reporters, ...process.argv.slice(2), ...files];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
