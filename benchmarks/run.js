// Usage: npm run bench [-- WORD...], where the words pick cases by group or by title.
import fs from "node:fs";
import os from "node:os";
import { join } from "node:path";
import { inProcess, median } from "./harness.js";

const groups = ["files", "sync", "streams", "trees", "roots", "startup"];
const words = process.argv.slice(2);
const wanted = (text) => words.length === 0 || words.some((word) => text.includes(word));
const figure = (value) => value.toFixed(value < 10 ? 2 : 0);

/** The middle half of the rounds. */
function spread(ratios) {
  const sorted = ratios.toSorted((a, b) => a - b);
  const quarter = Math.floor(sorted.length / 4);
  return `${figure(sorted[quarter])} to ${figure(sorted.at(-1 - quarter))}`;
}

function report(group, title, { targets = {}, memory = true }, dir) {
  const times = inProcess("measure.js", [group, title, dir]);
  const peak = (name) => (memory ? inProcess("measure.js", [group, title, dir, name]) : "");
  console.log(
    `| **${title}** | kindfs | ${figure(median(times.kindfs))} | | | | ${peak("kindfs")} |`,
  );
  for (const peer of Object.keys(times).filter((name) => name !== "kindfs")) {
    const ratios = times[peer].map((ms, round) => ms / times.kindfs[round]);
    const ratio = median(ratios);
    const verdict =
      peer in targets ? `${targets[peer]}, ${ratio >= targets[peer] ? "met" : "**missed**"}` : "";
    console.log(
      `| | ${peer} | ${figure(median(times[peer]))} | ${figure(ratio)} | ${spread(ratios)} | ${verdict} | ${peak(peer)} |`,
    );
  }
}

async function inFolder(work) {
  const dir = fs.mkdtempSync(join(os.tmpdir(), "kindfs-bench-"));
  try {
    await work(dir);
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

console.log(
  `Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`,
);
console.log("| Work | By | ms a round | kindfs's speed | Spread | Target | Peak MB |");
console.log("| --- | --- | --: | --: | --- | --- | --: |");
for (const group of groups) {
  const { cases } = await import(`./cases/${group}.js`);
  for (const [title, one] of Object.entries(cases).filter(([title]) =>
    wanted(`${group} ${title}`),
  )) {
    await inFolder(async (dir) => {
      await one.prepare?.(dir);
      report(group, title, one, dir);
    });
  }
}
if (wanted("growth")) await inFolder((await import("./growth.js")).reportGrowth);
