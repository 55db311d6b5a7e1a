// Once things are quiet, replaying the events gives the tree as it is, whatever was done to it.
import fs from "node:fs";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { host, openRoot } from "kindfs";
import { needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { asOrdinaryUser, scratch } from "../support/scratch.js";
import { inotifyWatches, mirror } from "../support/watching.js";

const top = "up/mid/top";
const names = fc.array(fc.constantFrom("a", "b", "top"), { minLength: 1, maxLength: 3 });
const below = (dir: string) => names.map((some) => [dir, ...some].join("/"));
const place = fc.oneof(
  { weight: 12, arbitrary: below(top) },
  { weight: 2, arbitrary: below("spare") },
  { weight: 3, arbitrary: fc.constantFrom(top, top, "up/mid", "up", "spare") },
);

let serial = 0;
/** Every text has the same length, so that no size gives a rewrite away. */
const text = () => String(serial++).padStart(8, "0");
const remove = (path: string) => fs.rmSync(path, { recursive: true, force: true });
const parent = (path: string) => fs.mkdirSync(path.replace(/\/[^/]+$/, ""), { recursive: true });

/** Each may pause in the middle, where the watcher can see how things are for a moment. */
const actions: Record<string, (a: string, b: string, pause: () => Promise<void>) => unknown> = {
  write: (a) => (parent(a), fs.writeFileSync(a, text())),
  rewrite: async (a, _, pause) => {
    fs.writeFileSync(a, text());
    await pause();
    fs.writeFileSync(a, text());
  },
  mkdir: (a) => fs.mkdirSync(a, { recursive: true }),
  remove,
  link: (a, b) => (remove(a), parent(a), fs.symlinkSync(b, a)),
  rename: (a, b) => (parent(b), fs.renameSync(a, b)),
  replace: (a) => (fs.writeFileSync(`${a}.new`, text()), fs.renameSync(`${a}.new`, a)),
  recreate: async (a, _, pause) => {
    remove(a);
    await pause();
    fs.mkdirSync(`${a}/a`, { recursive: true });
    fs.writeFileSync(`${a}/a/b`, text());
  },
  swap: async (a, b, pause) => {
    const aside = `${a}.${text()}`;
    fs.renameSync(a, aside);
    await pause();
    fs.renameSync(b, a);
    fs.renameSync(aside, b);
  },
  awayAndBack: async (a, _, pause) => {
    const aside = `${a}.${text()}`;
    fs.renameSync(a, aside);
    await pause();
    fs.renameSync(aside, a);
  },
  lockForAWhile: async (a, _, pause) => {
    if (fs.lstatSync(a).isSymbolicLink()) return;
    fs.chmodSync(a, 0);
    await pause();
    fs.chmodSync(a, 0o755);
  },
};

const step = fc.record({
  action: fc.constantFrom("write", "write", ...Object.keys(actions)),
  paths: fc.tuple(place, place),
  waitMs: fc.constantFrom(-1, -1, 0, 0, 3, 24, 26, 40),
});
const rounds = fc.array(fc.array(step, { minLength: 12, maxLength: 12 }), {
  minLength: 4,
  maxLength: 4,
});

const variants = [
  { name: "a directory" },
  // This one alone, since a process that has changed its user rescans anyway, which could hide a fault.
  { name: "a directory, with permissions that bind root too", as: asOrdinaryUser },
  { name: "a file", layout: { [top]: "first" } },
  { name: "a directory in a root", inRoot: true },
  { name: "two levels", options: { maxDepth: 2 } },
  { name: "settled files", options: { settleMs: 20 } },
  { name: "with skip", options: { skip: ({ name, type }) => name === "b" && type !== "file" } },
];
const runs = Number(process.env.WATCH_RUNS ?? 4);

async function run({ layout, inRoot, options }: any, script) {
  const { dir, at } = scratch({
    ...(layout ?? { [`${top}/a/a`]: "1", [`${top}/a/b/top`]: "2", [`${top}/b`]: "3" }),
    "spare/a/b": "4",
  });
  await using root = await value(openRoot(dir));
  await using copy = await mirror(inRoot ? top : at(top), options, inRoot ? root : host, at(top));
  for (const round of script) {
    for (const { action, paths, waitMs } of round) {
      // Above the watched path, a link would lead the watch to where a root cannot follow.
      if (action === "link" && !paths[0].startsWith(top)) continue;
      if (inRoot && /rename|swap/.test(action) && paths.some((path) => /^up(\/mid)?$/.test(path)))
        continue;
      const pause = async () => void (waitMs >= 0 && (await (waitMs ? sleep(waitMs) : nextTurn())));
      try {
        await actions[action](at(paths[0]), at(paths[1]), pause);
      } catch (thrown: any) {
        if (!("errno" in thrown || thrown.code)) throw thrown; // Many random steps are impossible, and that is no matter.
      }
      await pause();
    }
    await copy.caughtUp();
  }
  // It catches up even after an error, and the only one that is due is for what was locked.
  expect(copy.errors.filter(({ kind }) => kind !== "PermissionDenied")).toEqual([]);
}

test.each(variants.map((variant, seed) => ({ ...variant, seed })))("$name", async (variant) => {
  needs("inotify");
  const before = inotifyWatches();
  const scripts = fc.sample(rounds, { seed: 20261219 + variant.seed, numRuns: runs });
  const outcomes = await (variant.as ?? ((work) => work()))(() =>
    Promise.allSettled(scripts.map((script) => run(variant, script))),
  );
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  expect(inotifyWatches()).toBe(before);
});
