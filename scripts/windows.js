// Runs test/portable under Wine, installing what it needs. It runs in place, so it finds whatever is in
// node_modules. `npm run test:windows -- 22` picks versions, and other arguments go to `node --test`.
import { constants } from "node:os";
import { stripVTControlCharacters } from "node:util";
import { nodeBinary } from "./node-binary.js";
import { installWine, Wine } from "./wine.js";

if (process.platform !== "linux" || process.arch !== "x64") {
  console.error(
    "This needs Linux on x64. To test the system that you are on, run: npm run test:portable",
  );
  process.exit(1);
}

const args = process.argv.slice(2);
const isVersion = (arg) => /^\d+(\.\d+)*$/.test(arg);
// Node 24 and later do not start under Wine 8.
const versions = args.some(isVersion) ? args.filter(isVersion) : ["20", "22"];
const rest = args.filter((arg) => !isVersion(arg));

installWine();
const nodes = versions.map((range) => nodeBinary(range, "win32", "x64"));
const wine = new Wine();
process.on("exit", () => wine.stop());
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"])
  process.on(name, () => process.exit(128 + constants.signals[name]));
await wine.start();

/** No Windows program can read a console's screen through Node, so this is checked from outside. */
async function consoleSpeaksUnicode(node) {
  const shown = await wine.runOnConsole(node, "test/portable/programs/console.js", ">", "ñ語");
  const text = stripVTControlCharacters(shown);
  const right =
    text.includes("é日>") && text.includes(`TimedOut:ü:${Buffer.from("ñ語").toString("hex")}`);
  console.log(
    right ? "✔ a console shows and reads Unicode" : `✖ the console showed ${JSON.stringify(text)}`,
  );
  return right;
}

/** On rare occasions Wine cannot start a process, even for Node's own test runner. That earns one more try. */
async function runSuite(node, mayRepeat = true) {
  const { status, output } = await wine.run("wine", node, "scripts/portable.js", ...rest);
  console.log(output);
  if (status === 0 || !mayRepeat || !output.includes("spawn UNKNOWN")) return { status };
  console.log("Wine failed to start a process, so the tests run once more.");
  return runSuite(node, false);
}

const verdicts = [];
for (const node of nodes) {
  const version = (await wine.run("wine", node, "--version")).output.trim().split("\n").at(-1);
  console.log(`\nNode ${version} for Windows, under Wine`);
  const { status } = await runSuite(node);
  const passed = (await consoleSpeaksUnicode(node)) && status === 0;
  if (!passed) process.exitCode = 1;
  verdicts.push(`Node ${version} under Wine: ${passed ? "passed" : "FAILED"}`);
}
console.log(verdicts.join("\n"));
