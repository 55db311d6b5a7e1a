// Runs the steps and groups of steps.js that its arguments name, or else the group `ci`. It goes on after
// a failure, and ends with a table of verdicts. With --list, it only prints the steps' names, as JSON.
import { spawnSync } from "node:child_process";
import { groups, steps } from "./steps.js";

function chooseSteps(wanted) {
  const names = wanted.flatMap((name) => groups.get(name) ?? name);
  const unknown = names.find((name) => !steps.has(name));
  if (unknown === undefined) return [...new Set(names)];
  const known = [...groups.keys(), ...steps.keys()].join(", ");
  console.error(`There is no step ${JSON.stringify(unknown)}. Choose from: ${known}`);
  process.exit(2);
}

function run(name) {
  const args = steps.get(name);
  console.log(`\n=== ${name}: npm ${args.join(" ")}`);
  const start = performance.now();
  const { status, error } = spawnSync("npm", args, { stdio: "inherit" });
  if (error) console.error(error.message);
  return { name, passed: status === 0, ms: performance.now() - start };
}

function formatRow({ name, passed, ms }) {
  const seconds = Math.round(ms / 1000);
  const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  return `${name.padEnd(12)}${passed ? "passed" : "FAILED"}${time.padStart(8)}`;
}

const args = process.argv.slice(2);
const wanted = args.filter((arg) => arg !== "--list");
const names = chooseSteps(wanted.length > 0 ? wanted : ["ci"]);

if (args.includes("--list")) {
  console.log(JSON.stringify(names));
} else {
  const results = names.map(run);
  const passed = results.every((result) => result.passed);
  const total = { name: "total", passed, ms: results.reduce((sum, { ms }) => sum + ms, 0) };
  console.log(["", ...[...results, total].map(formatRow)].join("\n"));
  process.exitCode = passed ? 0 : 1;
}
