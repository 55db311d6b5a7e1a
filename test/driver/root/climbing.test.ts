// An operation that comes back up a tree in a Root must not land outside, whatever has been moved meanwhile.
import fs from "node:fs";
import type { Root } from "kindfs";
import { describe, expect, onTestFinished, test } from "vitest";
import { callsInRoot } from "../../support/call-counts.js";
import { openDescriptors } from "../../support/descriptors.js";
import { faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { value } from "../../support/results.js";
import { build, scratch, snapshot } from "../../support/scratch.js";

needs("/proc");

const middle = "d/d/d/d/d/parent";

/** Until the test ends, node:fs reports each inode number that is a key of the returned map as its value. */
function renumberInodes() {
  const numbers = new Map<number, number>();
  for (const call of ["stat", "lstat", "fstat"]) {
    const real = fs[call];
    fs[call] = (...args) =>
      real(...args.slice(0, -1), (error, status) => {
        if (status) status.ino = numbers.get(status.ino) ?? status.ino;
        args.at(-1)(error, status);
      });
    onTestFinished(() => void (fs[call] = real));
  }
  return numbers;
}

/** Each change leaves the directory `held` inside `out`, which is outside the root. */
const changes: Record<string, (parent: string, out: string, numbers: Map<number, number>) => void> =
  {
    "a directory outside has the number of its parent"(parent, out, numbers) {
      const { ino } = fs.statSync(parent);
      fs.renameSync(`${parent}/held`, `${out}-held`);
      fs.rmSync(parent, { recursive: true });
      fs.mkdirSync(out);
      // ext4 reuses the number by itself, but not every file system does.
      numbers.set(fs.statSync(out).ino, ino);
      fs.renameSync(`${out}-held`, `${out}/held`);
    },
    "its parent has been moved out with it": (parent, out) => fs.renameSync(parent, out),
  };

const everything = async (stream: AsyncIterable<unknown>) => {
  const results: unknown[] = [];
  for await (const result of stream) results.push(result);
  return results;
};

/** Each has the tree that changes, the call at which it does, and the operation. */
const operations: Record<string, [string, string, (root: Root) => PromiseLike<unknown>]> = {
  removeAll: ["tree", "open", (root) => root.removeAll("tree")],
  walk: ["tree", "open", (root) => everything(root.walk("tree"))],
  glob: ["tree", "open", (root) => everything(root.glob("tree/**"))],
  "copyTree, in the source": ["tree", "open", (root) => root.copyTree("tree", "copy")],
  "copyTree, in the copy": ["copy", "mkdir", (root) => root.copyTree("tree", "copy")],
  "move across devices": ["tree", "open", (root) => root.move("tree", "copy")],
  findUp: [
    "tree",
    "lstat",
    (root) => root.findUp(["trigger/none", "secret"], { from: `tree/${middle}/held/trigger` }),
  ],
};

describe.each(Object.keys(changes))("a held directory is moved out, and %s", (change) => {
  test.each(Object.keys(operations))("%s neither reads nor changes its siblings", async (name) => {
    const [tree, triggerCall, run] = operations[name];
    const { at } = scratch({
      [`in/tree/${middle}/held/trigger`]: "dir 755",
      [`in/tree/${middle}/later/sub/file`]: "inside",
    });
    const numbers = renumberInodes();
    let before: unknown;
    const changing = faulty((call, [path]) => {
      if (call === "rename" && path.endsWith("/tree")) return "EXDEV";
      const isDue = name === "findUp" ? /\/none$/ : /\/trigger$/;
      if (before || call !== triggerCall || !isDue.test(path)) return undefined;
      changes[change](at(`in/${tree}/${middle}`), at("out"), numbers);
      build(at("out"), { secret: "", "later/sub/secret": "" });
      if (tree === "tree") build(at("out"), { "later/sub/file": "secret" });
      before = snapshot(at("out/later"));
      return undefined;
    });
    await using root = await value(changing.openRoot(at("in")));
    const result: any = await run(root);
    expect(snapshot(at("out/later"))).toEqual(before);
    expect(JSON.stringify(result.error ? "" : result)).not.toContain("secret");
    expect(JSON.stringify(snapshot(at("in")))).not.toContain("secret");
  });
});

test("a tree of 256 levels is removed with at most 9 of them held between calls", async () => {
  const { dir, at } = scratch({ [`${"d/".repeat(256)}file`]: "" });
  const held: number[] = [];
  const counting = faulty((call) => {
    if (call === "rmdir")
      held.push([...openDescriptors()].filter((one) => one.includes(at("d"))).length);
  });
  await using root = await value(counting.openRoot(dir));
  await value(root.removeAll("d"));
  expect(Math.max(...held)).toBeLessThanOrEqual(9);
});

test("going in and out of many directories costs the same at any depth", async () => {
  const cost = (depth: number, count: number) => {
    const files = Array.from({ length: count }, (_, n) => [`${"d/".repeat(depth)}${n}/a/b/f`, ""]);
    const { dir } = scratch(Object.fromEntries(files));
    return callsInRoot(dir, true, (root) => value(root.removeAll("d")));
  };
  const costOfTwenty = async (depth: number) => (await cost(depth, 21)) - (await cost(depth, 1));
  const shallow = await costOfTwenty(5);
  for (const depth of [62, 63, 64]) expect(await costOfTwenty(depth)).toBeLessThan(1.5 * shallow);
});

test("an operation further down than one path of `..` can climb does not start again", async () => {
  const bottom = "d/".repeat(1500);
  const { dir } = scratch(
    Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${bottom}tree/${n}/file`, ""])),
  );
  const oneLookup = await callsInRoot(dir, true, (root) => value(root.stat(bottom)));
  const removal = await callsInRoot(dir, true, (root) => value(root.removeAll(`${bottom}tree`)));
  expect(removal).toBeLessThan(4 * oneLookup);
});
