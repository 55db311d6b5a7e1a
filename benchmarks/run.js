// Usage: npm run bench -- [--node VERSION]... [--against COMMIT | --profile] [WORD]...
// Each version gets a column, and is downloaded if need be. The words pick cases by group or by title.
// An earlier commit becomes one more peer in each case, and must have the operations that the case uses.
// With --profile, it gives the shares of kindfs's time in place of the ratios.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildCommit } from "../scripts/build-commit.js";
import { nodeBinary } from "../scripts/node-binary.js";
import { reportGrowth } from "./growth.js";
import {
  figure,
  inFolder,
  inProcess,
  median,
  printHeading,
  printRow,
  repository,
} from "./harness.js";
import { reportInstantiations } from "./instantiations.js";
import { reportLint } from "./lint.js";
import { parts } from "./profile.js";

const groups = "jobs bulk files sync streams trees updates roots startup".split(" ");

const { values, positionals: words } = parseArgs({
  options: {
    node: { type: "string", multiple: true },
    against: { type: "string" },
    profile: { type: "boolean" },
  },
  allowPositionals: true,
});
const wanted = (text) => words.length === 0 || words.some((word) => text.includes(word));
const nodes = (values.node?.map((range) => nodeBinary(range)) ?? [process.execPath]).map((path) => {
  const version = execFileSync(path, ["--version"], { encoding: "utf8" }).trim().slice(1);
  return { path, version, name: `Node ${version}` };
});
const earlier = values.against && (await buildCommit(values.against));
// In a copy of the present benchmarks there, `import "kindfs"` finds that commit's package.
if (earlier)
  fs.cpSync(join(repository, "benchmarks"), join(earlier.folder, "benchmarks"), {
    recursive: true,
  });
/** The floor against an earlier commit. */
const toleratedSlowdown = 0.9;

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
  const run = (...flags) => inProcess(node.path, "measure.js", [group, title, dir, ...flags]);
  const times = earlier ? run("--earlier", earlier.folder) : run();
  const { kindfs, earlier: timesOfEarlier, ...peers } = times;
  const ratiosTo = (peer) => peer.map((ms, round) => ms / kindfs[round]);
  const fastest = Math.min(...Object.values(peers).map((peer) => median(ratiosTo(peer))));
  const peak = (name) => (memory ? `, ${run("--alone", name)} MB` : "");

  function cell(peer, floor) {
    const ratios = ratiosTo(peer);
    const ratio = median(ratios);
    const shown = ratio === fastest ? `**${figure(ratio)}**` : figure(ratio);
    return `${shown} (${spread(ratios)})${verdict(ratio, floor, node)}`;
  }

  const cells = { kindfs: `${figure(median(kindfs))} ms${peak("kindfs")}` };
  for (const [name, peer] of Object.entries(peers))
    cells[name] = cell(peer, floors[name]) + peak(name);
  if (earlier) cells[earlier.name] = cell(timesOfEarlier, toleratedSlowdown);
  return cells;
}

function printRatios(group, title, one, dir) {
  const columns = nodes.map((node) => measure(node, group, title, one, dir));
  for (const name of new Set(columns.flatMap(Object.keys)))
    printRow(name === "kindfs" ? title : "", name, ...columns.map((cells) => cells[name] ?? ""));
}

function printProfiles(group, title, _, dir) {
  for (const node of nodes) {
    const shares = inProcess(node.path, "measure.js", [group, title, dir, "--profile"]);
    printRow(title, node.name, ...shares.map((share) => `${share}%`));
  }
}

console.log(`${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
if (values.profile) printHeading("Work", "On", ...Object.keys(parts));
else printHeading("Work", "By", ...nodes.map(({ name }) => name));
for (const group of groups) {
  const { cases } = await import(`./cases/${group}.js`);
  for (const [title, one] of Object.entries(cases)) {
    if (!wanted(`${group} ${title}`)) continue;
    await inFolder(async (dir) => {
      await one.prepare?.(dir);
      (values.profile ? printProfiles : printRatios)(group, title, one, dir);
    });
  }
}
if (wanted("growth") && !values.profile) await reportGrowth(nodes.at(-1));
if (wanted("instantiations") && !values.profile) reportInstantiations();
if (wanted("eslint") && !values.profile) reportLint(nodes.at(-1));
