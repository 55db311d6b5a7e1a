// How time and memory grow with the input. Each figure is the median of three new processes.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as k from "kindfs";
import { inProcess, median, must, peakMb } from "./harness.js";
import { Entry, writeLog, writeTree } from "./inputs.js";

const nothing = () => undefined;
const works = {
  readLines: (path) => k.readLines(path).forEach(nothing),
  readJsonLines: (path) => k.readJsonLines(path, Entry).forEach(nothing),
  walk: (path) => k.walk(path).forEach(nothing),
  copyTree: (path, run) => k.copyTree(path, `${path}-${run}`),
  removeAll: (path, run) => k.removeAll(`${path}-${run}`),
};

const series = [
  [writeLog, "MB", [100, 1000], ["readLines", "readJsonLines"]],
  [writeTree, "entries", [10_000, 100_000], ["walk", "copyTree", "removeAll"]],
];

export function reportGrowth(dir) {
  console.log("\n| Work | Input | ms | Peak MB | Live heap MB |\n| --- | --- | --: | --: | --: |");
  for (const [write, unit, sizes, names] of series) {
    for (const size of sizes) write(`${dir}/${size}${unit}`, size);
    for (const name of names) {
      for (const size of sizes) {
        const runs = ["1", "2", "3"].map((run) => {
          execFileSync("sync", ["-f", dir]);
          return inProcess("growth.js", [name, `${dir}/${size}${unit}`, run]);
        });
        const [ms, peak] = ["ms", "peak"].map((key) =>
          Math.round(median(runs.map((run) => run[key]))),
        );
        const live =
          name === "walk"
            ? inProcess("growth.js", ["live", `${dir}/${size}${unit}`], ["--expose-gc"])
            : "";
        console.log(
          `| ${name} | ${size.toLocaleString("en")} ${unit} | ${ms} | ${peak} | ${live} |`,
        );
      }
    }
  }
}

/** The most heap that a walk holds on to. Resident memory also counts garbage, of which V8 allows more as it runs. */
async function liveHeap(path) {
  let [seen, most] = [0, 0];
  const sample = () => {
    globalThis.gc();
    most = Math.max(most, process.memoryUsage().heapUsed);
  };
  must(await k.walk(path).forEach(() => ++seen % 5000 === 0 && sample()));
  return Number((most / 1e6).toFixed(1));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [name, path, run] = process.argv.slice(2);
  const start = performance.now();
  if (name === "live") console.log(await liveHeap(path));
  else {
    must(await works[name](path, run));
    console.log(JSON.stringify({ ms: performance.now() - start, peak: peakMb() }));
  }
}
