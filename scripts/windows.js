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
let wine;
process.on("exit", () => wine?.stop());
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"])
  process.on(name, () => process.exit(128 + constants.signals[name]));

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

/** Runs everything in a new Wine. Where Wine itself broke down, `breakdown` says how. */
async function attempt(node) {
  wine?.stop();
  wine = new Wine();
  await wine.start();
  const version = (await wine.run("wine", node, "--version")).output.trim();
  console.log(`\nNode ${version} for Windows, under Wine`);
  const { status, output } = await wine.run("wine", node, "scripts/portable.js", ...rest);
  console.log(output);
  const passed = (await consoleSpeaksUnicode(node)) && status === 0;
  const noStart = output.includes("spawn UNKNOWN") && "Wine failed to start a process";
  return { version, passed, breakdown: wine.crash ?? noStart };
}

/** Wine 8 breaks down on rare occasions, which earns another try. A test that fails earns none. */
async function verdictOn(node, triesLeft = 2) {
  const { version, passed, breakdown } = await attempt(node);
  if (passed) return `Node ${version} under Wine: passed`;
  if (breakdown && triesLeft > 0) {
    console.log(`${breakdown}, so the tests start again.`);
    return verdictOn(node, triesLeft - 1);
  }
  process.exitCode = 1;
  return `Node ${version} under Wine: FAILED${breakdown ? `. ${breakdown}.` : ""}`;
}

const verdicts = [];
for (const node of nodes) verdicts.push(await verdictOn(node));
console.log(verdicts.join("\n"));
// The server is a child, which would keep this process running.
wine.stop();
wine = undefined;
