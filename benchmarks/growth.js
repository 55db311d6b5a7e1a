// How time and memory grow with the input. Each figure is the median of three new processes.
import fs from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import * as t from "io-ts";
import * as k from "kindfs";
import * as sync from "kindfs/sync";
import { builders } from "./cases/jobs.js";
import {
  inFlight,
  inFolder,
  inProcess,
  median,
  must,
  peakMb,
  printHeading,
  printRow,
  settle,
} from "./harness.js";
import {
  Entry,
  writeDeepTree,
  writeJsonArray,
  writeJsonFiles,
  writeLog,
  writeTree,
} from "./inputs.js";

const nothing = () => undefined;
const Entries = t.array(Entry);

/** A watch of a tree, until it is in place. */
async function watchOnce(path, on = k) {
  const ready = new AbortController();
  const outcome = await on
    .watch(path, { signal: ready.signal, onReady: () => ready.abort() })
    .forEach(nothing);
  if (outcome.error.kind !== "Aborted") must(outcome);
}

/** Work on a path by its last name, in a Root that is open on its directory. */
async function inRoot(path, work) {
  const root = must(await k.openRoot(dirname(path)));
  await work(root, basename(path));
  must(await root.close());
}

function newFolder(path) {
  fs.mkdirSync(path);
  return path;
}

function writeAtOnce(count, top, pathOf) {
  newFolder(top);
  return inFlight(count, count, (n) =>
    k.writeFile(`${top}/${pathOf(n)}`, "a", { createParents: true }).then(must),
  );
}

const down = (levels) => "/d".repeat(levels);

/** Each is given a Root, the name of its input there, a name for the run, and the size of the input. */
const rootWorks = {
  walk: (root, name) => root.walk(name).forEach(nothing).then(must),
  glob: (root, cwd) => root.glob("**/*[12].txt", { cwd }).forEach(nothing).then(must),
  watch: (root, name) => watchOnce(name, root),
  copyTree: (root, name, run) => root.copyTree(name, `${name}-${run}`).then(must),
  removeAll: (root, name, run) => root.removeAll(`${name}-${run}`).then(must),
  findUp: (root, name, _, levels) => root.findUp("top", { from: name + down(levels) }).then(must),
  mkdirAll: (root, name, run, levels) => root.mkdirAll(`${name}m${run}${down(levels)}`).then(must),
  createParents: (root, name, run, levels) =>
    root.writeFile(`${name}p${run}${down(levels)}`, "", { createParents: true }).then(must),
  move: (root, name, run, levels) =>
    root
      .move(`${name}m${run}${down(levels)}`, `${name}v${run}${down(levels)}`, {
        createParents: true,
      })
      .then(must),
};

const inRoots = Object.fromEntries(
  Object.entries(rootWorks).map(([name, work]) => [
    `${name} in a Root`,
    (path, ...rest) => inRoot(path, (root, input) => work(root, input, ...rest)),
  ]),
);

/** Each is given the path of its input, a name for the run, and the size of the input. */
const works = {
  "the whole job": (path, run) => builders.kindfs(path, newFolder(`${path}-${run}`)),
  "writeFile, all at once": (path, run, count) =>
    writeAtOnce(count, `${path}-${run}`, (n) => `${n}.html`),
  "writeFile, all at once, one name in many directories": (path, run, count) =>
    writeAtOnce(count, `${path}-named-${run}`, (n) => `${n}/index.html`),
  "writeFile, all at once, to one file": (path, run, count) =>
    writeAtOnce(count, `${path}-one-${run}`, () => "index.html"),
  readLines: (path) => k.readLines(path).forEach(nothing).then(must),
  readJsonLines: (path) => k.readJsonLines(path, Entry).forEach(nothing).then(must),
  readAs: (path) => k.readAs(path, JSON.parse, Entries).then(must),
  updateJson: (path) => k.updateJson(path, Entries, (all) => all).then(must),
  walk: (path) => k.walk(path).forEach(nothing).then(must),
  "synchronous walk"(path) {
    for (const entry of sync.walk(path)) must(entry);
  },
  glob: (cwd) => k.glob("**/*[12].txt", { cwd }).forEach(nothing).then(must),
  watch: (path) => watchOnce(path),
  copyTree: (path, run) => k.copyTree(path, `${path}-${run}`).then(must),
  removeAll: (path, run) => k.removeAll(`${path}-${run}`).then(must),
  findUp: (path, _, levels) => k.findUp("top", { from: path + down(levels) }).then(must),
  ...inRoots,
  "lock, all waiting at once": (path, _, callers) =>
    inFlight(callers, callers, () =>
      k
        .lock(path)
        .andThen((held) => held.close())
        .then(must),
    ),
};

const onTrees = ["walk", "synchronous walk", "glob", "watch", "copyTree", "removeAll"];
const series = [
  [writeJsonFiles, 2000, "files", ["the whole job"]],
  [nothing, 2000, "writes", Object.keys(works).filter((name) => name.startsWith("writeFile"))],
  [writeLog, 100, "MB", ["readLines", "readJsonLines"]],
  [writeJsonArray, 20_000, "records", ["readAs", "updateJson"]],
  [writeTree, 10_000, "entries", [...onTrees, "walk in a Root"]],
  [writeDeepTree, 20, "levels", [...onTrees, "findUp"]],
  [writeDeepTree, 100, "levels", Object.keys(inRoots)],
  [nothing, 200, "callers", ["lock, all waiting at once"]],
];

function measure(node, name, dir, size) {
  const runs = ["1", "2", "3"].map((run) => {
    settle(dir);
    return inProcess(node.path, "growth.js", [name, `${dir}/${size}`, run, size]);
  });
  return ["ms", "peak"].map((key) => median(runs.map((run) => run[key])));
}

export async function reportGrowth(node) {
  printHeading(
    `Work, on ${node.name}`,
    "Input",
    "ms",
    "ms at ten times",
    "Factor",
    "Peak MB",
    "Peak MB at ten times",
  );
  for (const [write, size, unit, names] of series) {
    await inFolder((dir) => {
      for (const one of [size, 10 * size]) write(`${dir}/${one}`, one);
      for (const name of names) {
        const [[ms, peak], [more, higher]] = [size, 10 * size].map((one) =>
          measure(node, name, dir, one),
        );
        const input = `${size.toLocaleString("en")} ${unit}`;
        printRow(name, input, ms.toFixed(0), more.toFixed(0), (more / ms).toFixed(1), peak, higher);
      }
    });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [name, path, run, size] = process.argv.slice(2);
  const start = performance.now();
  await works[name](path, run, Number(size));
  console.log(JSON.stringify({ ms: performance.now() - start, peak: peakMb() }));
}
