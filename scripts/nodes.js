// Runs the suite on each supported Node. `npm run test:nodes -- 24 26` picks versions, and
// anything after the versions goes to vitest.
import { execFileSync, spawnSync } from "node:child_process";
import { delimiter, dirname } from "node:path";
import { nodeBinary, nodeVersions } from "./node-binary.js";

const args = process.argv.slice(2);
const isVersion = (arg) => /^\d+(\.\d+)*$/.test(arg);
const versions = args.some(isVersion) ? args.filter(isVersion) : nodeVersions;
const rest = args.filter((arg) => !isVersion(arg));

const verdicts = versions.map((range) => {
  const node = nodeBinary(range);
  const version = execFileSync(node, ["--version"], { encoding: "utf8" }).trim();
  console.log(`\nNode ${version}`);
  // Tests start `node` by name too.
  const env = {
    ...process.env,
    PATH: dirname(node) + delimiter + process.env.PATH,
    KINDFS_OTHER_NODE: "1",
  };
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--project=main", "--project=faults"];
  const { status } = spawnSync(node, [...vitest, ...rest], { env, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
  return `Node ${version}: ${status === 0 ? "passed" : "FAILED"}`;
});
console.log(verdicts.join("\n"));
