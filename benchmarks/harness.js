import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fsp from "node:fs/promises";
import os from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("..", import.meta.url));

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const figure = (value) => value.toFixed(value < 10 ? 2 : 0);

export const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function printHeading(...names) {
  console.log();
  printRow(...names);
  printRow(...names.map(() => "---"));
}

/** Runs a script in a new process of the given Node, and gives the JSON that it prints. */
export function inProcess(node, script, args = [], flags = []) {
  const file = fileURLToPath(new URL(script, import.meta.url));
  const options = { cwd: repository, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  return JSON.parse(execFileSync(node, [...flags, file, ...args], options));
}

/** Runs `work` on a new, empty folder, and then removes that. */
export async function inFolder(work) {
  const dir = fs.mkdtempSync(join(os.tmpdir(), "kindfs-bench-"));
  try {
    return await work(dir);
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

/** Writes out what earlier work left in the cache, so that the next contestant does not pay for it. */
export const settle = (dir) => execFileSync("sync", ["-f", dir]);

/** Gives a round an empty folder `out`. The last one is kept, since ext4 is slow to reuse inodes just freed. */
export function emptyOut(dir) {
  const out = `${dir}/out`;
  if (fs.existsSync(out)) fs.renameSync(out, `${out}-${process.pid}-${performance.now()}`);
  fs.mkdirSync(out);
  settle(dir);
}

/** Makes a rename last, which no peer does by itself. */
export async function syncDirectory(dir) {
  const handle = await fsp.open(dir);
  await handle.sync().finally(() => handle.close());
}

/** The peak resident memory of this process so far, in MB. */
export const peakMb = () => Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);

/** How many calls a job has in flight. */
export const usualWidth = 16;

/** Calls `work` `count` times, with `width` calls in flight. */
export async function inFlight(width, count, work) {
  let next = 0;
  const worker = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: width }, worker));
}

/** The value of a Result that must be Ok. A benchmark of a call that fails would mean nothing. */
export function must(result) {
  if (result.isErr()) throw new Error(result.error.message);
  return result.value;
}

/**
 * Times every contestant once a round, after one round of warming up, starting each round with a
 * different one. Gives the milliseconds of each. All must give the same answer.
 */
export async function race({ contestants, rounds, before = () => {} }) {
  const names = Object.keys(contestants);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  const answers = new Set();
  for (let round = -1; round < rounds; round++) {
    for (const at of names.keys()) {
      const name = names[(at + round + 1) % names.length];
      await before();
      const start = performance.now();
      const answer = await contestants[name]();
      // A contestant that runs in a process of its own times itself.
      if (round >= 0) times[name].push(answer?.ms ?? performance.now() - start);
      answers.add(JSON.stringify(answer?.ms === undefined ? answer : undefined));
    }
  }
  if (answers.size > 1) throw new Error(`the contestants disagree: ${[...answers].join(", ")}`);
  return times;
}
