// A deep tree, or a long path in a root, needs no more descriptors than a shallow one.
import fs from "node:fs";
import { expect, test } from "vitest";
import { inChild } from "../support/children.js";
import { scratch } from "../support/scratch.js";

/** Runs `work` in a process that has only `free` descriptors left. `before` runs while it has plenty. */
function withFree(free: number, dir: string, work: string, before = "") {
  const script = `import fs from "node:fs"; import * as sync from "kindfs/sync";
    process.chdir(args[0]); process.stdout; await k.readDir("."); ${before};
    const taken = [];
    try { for (;;) taken.push(fs.openSync(".")); } catch {}
    for (const fd of taken.splice(0, ${free})) fs.closeSync(fd);
    say([${work}].map(kind));`;
  return inChild(script, [dir], { ulimit: "-n 100" });
}

test.each([2, 4, 9])("a deep tree is copied and removed with %i free", async (free) => {
  const { dir, at } = scratch();
  fs.mkdirSync(at(`from${"/d".repeat(700)}`), { recursive: true });
  fs.writeFileSync(at(`from${"/d".repeat(700)}/file`), "a");
  const work = `await k.copyTree("from", "to"), await k.removeAll("to"), sync.copyTree("from", "to"), sync.removeAll("to")`;
  expect(await withFree(free, dir, work)).toEqual(["ok", "ok", "ok", "ok"]);
});

test.each([3, 4, 5])("a root, and the call after it, work with %i free", async (free) => {
  const { dir } = scratch({ "a/b/c/d/file": "", other: "a" });
  const opening = `const root = (await k.openRoot(".")).value`;
  const listing = `await root.readDir("a/b/c/d")`;
  const reading = `await root.stat("a/b/c/d/file"), await k.readFile("other")`;
  expect(await withFree(free, dir, listing, opening)).toEqual(["ok"]);
  expect(await withFree(free, dir, reading, opening)).toEqual(["ok", "ok"]);
});
