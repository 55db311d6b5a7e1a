// Usage: npm run bench -- [--node VERSION]... [WORD]...
// Each version gets a column, and is downloaded if need be. The words pick cases by group or by title.
import { execFileSync } from "node:child_process";
import os from "node:os";
import { parseArgs } from "node:util";
import { nodeBinary } from "../scripts/node-binary.js";
import { reportGrowth } from "./growth.js";
import { figure, inFolder, inProcess, median, printHeading, printRow } from "./harness.js";

const { values, positionals: words } = parseArgs({
  options: { node: { type: "string", multiple: true } },
  allowPositionals: true,
});
const wanted = (text) => words.length === 0 || words.some((word) => text.includes(word));
const nodes = (values.node?.map((range) => nodeBinary(range)) ?? [process.execPath]).map((path) => {
  const version = execFileSync(path, ["--version"], { encoding: "utf8" }).trim().slice(1);
  return { path, version, name: `Node ${version}` };
});

/** The middle half of the rounds. */
function spread(ratios) {
  const sorted = ratios.toSorted((a, b) => a - b);
  const quarter = Math.floor(sorted.length / 4);
  return `${figure(sorted[quarter])}-${figure(sorted.at(-1 - quarter))}`;
}

/** A floor is one number, or one for Node 24 and older and one for Node 26 and newer. */
function verdict(ratio, floors, node) {
  const floor = floors?.[parseInt(node.version) < 26 ? 24 : 26] ?? floors;
  return floor !== undefined && Number(figure(ratio)) < floor ? `, **below ${floor}**` : "";
}

/** What each contestant's cell says on one Node. */
function measure(node, group, title, { floors = {}, memory = false }, dir) {
  const run = (...alone) => inProcess(node.path, "measure.js", [group, title, dir, ...alone]);
  const times = run();
  const peak = (name) => (memory ? `, ${run(name)} MB` : "");
  const peers = Object.keys(times)
    .filter((name) => name !== "kindfs")
    .map((name) => ({ name, ratios: times[name].map((ms, round) => ms / times.kindfs[round]) }));
  const fastest = Math.min(...peers.map(({ ratios }) => median(ratios)));
  const cells = { kindfs: `${figure(median(times.kindfs))} ms${peak("kindfs")}` };
  for (const { name, ratios } of peers) {
    const ratio = median(ratios);
    const shown = ratio === fastest ? `**${figure(ratio)}**` : figure(ratio);
    cells[name] = `${shown} (${spread(ratios)})${verdict(ratio, floors[name], node)}${peak(name)}`;
  }
  return cells;
}

console.log(`${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
printHeading("Work", "By", ...nodes.map(({ name }) => name));
for (const group of ["files", "sync", "streams", "trees", "updates", "roots", "startup"]) {
  const { cases } = await import(`./cases/${group}.js`);
  for (const [title, one] of Object.entries(cases)) {
    if (!wanted(`${group} ${title}`)) continue;
    const columns = await inFolder(async (dir) => {
      await one.prepare?.(dir);
      return nodes.map((node) => measure(node, group, title, one, dir));
    });
    for (const name of new Set(columns.flatMap(Object.keys)))
      printRow(name === "kindfs" ? title : "", name, ...columns.map((cells) => cells[name] ?? ""));
  }
}
if (wanted("growth")) await reportGrowth(nodes.at(-1));
