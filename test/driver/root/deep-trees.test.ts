// Work on a deep tree in a Root goes down it once. The tests count calls, and look for what holding a directory could break.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { host, openRoot, type Root } from "kindfs";
import { describe, expect, test, vi } from "vitest";
import { callsInRoot, procModes } from "../../support/call-counts.js";
import { inChild } from "../../support/children.js";
import { openDescriptors } from "../../support/descriptors.js";
import { faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { rootModes } from "../../support/roots.js";
import { asOrdinaryUser, type Layout, scratch, snapshot } from "../../support/scratch.js";

needs("symbolic links");

const down = (levels: number) => "/d".repeat(levels);

/** A tree in which each level has a directory that is left for after the deep one, and a link to a file above. */
function comb(levels: number, top = "tree"): Layout {
  const layout: Layout = { file: "" };
  for (let level = 0; level <= levels; level++) {
    layout[`${top}${down(level)}/e/file`] = "";
    layout[`${top}${down(level)}/link`] = level === 0 ? "link e/file" : "link ../e/file";
  }
  return layout;
}

async function countOf(stream: AsyncIterable<any>) {
  let count = 0;
  for await (const entry of stream) count += entry.isOk() ? 1 : NaN;
  return count;
}

async function untilReady(root: Root, path: string) {
  const ready = new AbortController();
  const watching = root.watch(path, { signal: ready.signal, onReady: () => ready.abort() });
  expect(await failure(watching.forEach(() => undefined))).toMatchObject({ kind: "Aborted" });
}

const works: Record<string, (root: Root, levels: number, dir: string) => PromiseLike<unknown>> = {
  async walk(root, levels) {
    expect(await countOf(root.walk("tree"))).toBe(4 * levels + 3);
  },
  async "walk through links"(root, levels) {
    expect(await countOf(root.walk("tree", { followLinks: true }))).toBe(4 * levels + 3);
  },
  async glob(root, levels) {
    expect(await countOf(root.glob("tree/**/e/file"))).toBe(levels + 1);
  },
  async "glob outside cwd, with ignore"(root, levels) {
    const options = { cwd: "tree/e", ignore: `..${down(levels)}/link` };
    expect(await countOf(root.glob(`..${down(levels)}/*`, options))).toBe(1);
  },
  copyTree: (root) => value(root.copyTree("tree", "copy")),
  "copyTree out": (root, _, dir) => value(root.copyTree("tree", `${dir}/copy`, { into: host })),
  "copyTree in": (root, _, dir) => value(host.copyTree(`${dir}/tree`, "copy", { into: root })),
  removeAll: (root) => value(root.removeAll("tree")),
  async findUp(root, levels) {
    expect(await value(root.findUp("file", { from: `tree${down(levels)}` }))).toBe("file");
  },
  watch: (root) => untilReady(root, "tree"),
};

describe.each(procModes)("a Root %s", (_, usesProc) => {
  test.each(Object.keys(works))("%s: ten times the depth costs under 20 times", async (name) => {
    const cost = (levels: number) => {
      const { dir } = scratch(comb(levels));
      return callsInRoot(dir, usesProc, (root) => works[name](root, levels, dir));
    };
    expect(await cost(40)).toBeLessThan(20 * (await cost(4)));
  });

  test("a walk goes down once to many directories at the bottom", async () => {
    const cost = (levels: number) => {
      const leaves = Array.from({ length: 50 }, (_, n) => [`tree${down(levels)}/${n}`, "dir 755"]);
      const { dir } = scratch(Object.fromEntries(leaves));
      return callsInRoot(dir, usesProc, (root) => countOf(root.walk(`tree${down(levels)}`)));
    };
    expect(await cost(50)).toBeLessThan(3 * (await cost(5)));
  });

  test.each(["move", "copyTree"])(
    "%s at the bottom does not go down for each check",
    async (name) => {
      const bottom = `tree${down(100)}`;
      const { dir } = scratch({ [`${bottom}/from/file`]: "", [`${bottom}/to/old`]: "" });
      const oneCall = await callsInRoot(dir, usesProc, (root) => value(root.stat(bottom)));
      const work = (root) =>
        value(root[name](`${bottom}/from`, `${bottom}/to`, { overwrite: true }));
      expect(await callsInRoot(dir, usesProc, work)).toBeLessThan(8 * oneCall);
    },
  );

  test("a watch at the bottom does not go down for each directory above it", async () => {
    const bottom = `tree${down(100)}`;
    const { dir } = scratch({ [`${bottom}/file`]: "" });
    const oneCall = await callsInRoot(dir, usesProc, (root) => value(root.stat(bottom)));
    await sleep(50); // A watch stops looking upwards at a directory that has only just changed.
    const calls = await callsInRoot(dir, usesProc, (root) => untilReady(root, bottom));
    expect(calls).toBeLessThan(25 * oneCall);
  });

  test("a chain of links at the bottom is not looked up from the top at each link", async () => {
    // Each link takes about six calls of its own, so the tree must be deep enough to outweigh those.
    const bottom = `tree${down(80)}`;
    const chain = Array.from({ length: 30 }, (_, n) => [`${bottom}/${n + 1}`, `link ${n}`]);
    const { dir } = scratch(Object.fromEntries(chain));
    const cost = (name: string) =>
      callsInRoot(dir, usesProc, (root) => value(root.writeFileAtomic(`${bottom}/${name}`, "")));
    expect(await cost("30")).toBeLessThan(2 * (await cost("1")));
  });
});

test("a move across devices: ten times the depth costs under 20 times", async () => {
  const cost = async (levels: number) => {
    const { dir, at } = scratch(comb(levels));
    const before = snapshot(at("tree"));
    let calls = 0;
    const twoDevices = faulty((call, [from]) => {
      calls++;
      return call === "rename" && from.endsWith("/tree") ? "EXDEV" : undefined;
    });
    await using root = await value(twoDevices.openRoot(dir));
    await value(root.move("tree", "moved"));
    expect(snapshot(at("moved"))).toEqual(before);
    expect(fs.existsSync(at("tree"))).toBe(false);
    return calls;
  };
  expect(await cost(30)).toBeLessThan(20 * (await cost(3)));
});

test("more copies at once than may hold a directory still take turns at going down once", async () => {
  const cost = (levels: number) =>
    callsInRoot(scratch({ [`tree${down(levels)}/file`]: "" }).dir, true, (root) =>
      Promise.all(Array.from({ length: 16 }, (_, n) => value(root.copyTree("tree", `in/${n}`)))),
    );
  expect(await cost(40)).toBeLessThan(20 * (await cost(4)));
});

test("a directory that may not be searched does not send the work back to the top", () =>
  asOrdinaryUser(async () => {
    const cost = (levels: number) => {
      const locked = Array.from({ length: levels }, (_, n) => `tree${down(n)}/a`);
      const { dir } = scratch({
        ...Object.fromEntries(locked.map((path) => [`${path}/file`, ""])),
        ...Object.fromEntries(locked.map((path) => [path, "dir 400"])),
      });
      return callsInRoot(dir, true, async (root) => {
        expect(await failure(root.removeAll("tree"))).toMatchObject({ path: "tree/a/file" });
      });
    };
    expect(await cost(50)).toBeLessThan(20 * (await cost(5)));
  }));

describe.each(rootModes)("a Root %s, whose tree changes under a removal", (_, base) => {
  const bottom = `tree${down(6)}`;

  /** Removes the tree, and calls `change` once the first file at the bottom has gone. */
  async function removeWhile(layout: Layout, change: (at: (name: string) => string) => void) {
    const { at } = scratch({ [`in/${bottom}/a/file`]: "", ...layout });
    await using root = await value(base.openRoot(at("in")));
    const onProgress = ({ path }) => void (path === `${bottom}/a/file` && change(at));
    await kindOf(root.removeAll("tree", { onProgress })); // It may fail, since entries have moved.
    return at;
  }

  test("does not climb out from a directory that was moved nearer the top", async () => {
    const layout = { "in/tree/d/d/d/d/e/file": "", "e/file": "outside" };
    const at = await removeWhile(layout, (at) => fs.renameSync(at(`in/${bottom}`), at("in/d")));
    expect(fs.readFileSync(at("e/file"), "utf8")).toBe("outside");
    expect(fs.existsSync(at("in/tree"))).toBe(false);
  });

  test("does not follow a link that has taken the place of a directory above", async () => {
    const layout = { [`in/${bottom}/b/file`]: "", "out/d/d/b/file": "", "out/d/d/a/file": "" };
    const at = await removeWhile(layout, (at) => {
      fs.renameSync(at(`in/tree${down(4)}`), at("in/aside"));
      fs.symlinkSync(at("out"), at(`in/tree${down(4)}`));
    });
    expect(fs.existsSync(at("out/d/d/a/file"))).toBe(true);
    expect(fs.existsSync(at("out/d/d/b/file"))).toBe(true);
  });
});

describe.each(rootModes)("a Root %s, far down a tree", (_, base) => {
  test("follows a link as far up as the top, and no further", async () => {
    const bottom = `in/tree${down(6)}`;
    const { at } = scratch({
      "in/file": "",
      file: "",
      [`${bottom}/inside`]: `link ${"../".repeat(7)}file`,
      [`${bottom}/outside`]: `link ${"../".repeat(8)}file`,
    });
    await using root = await value(base.openRoot(at("in")));
    const types: Record<string, string> = {};
    const walking = root.walk("tree", { followLinks: true });
    await value(walking.forEach(({ name, type }) => void (types[name] = type)));
    expect(types).toEqual({ d: "directory", inside: "file", outside: "symlink" });
  });

  test("counts the links that led there", async () => {
    const { dir } = scratch({ "tree/here": "link ." });
    await using root = await value(base.openRoot(dir));
    await value(root.mkdirAll(`tree${"/here".repeat(40)}/a/b`));
    const error = await failure(root.mkdirAll(`tree${"/here".repeat(41)}/a/c`));
    expect(error).toMatchObject({ kind: "NotDirectory" });
  });

  test("refuses the rest of the work once it is closed", async () => {
    const { dir, at } = scratch({ [`tree${down(6)}/a/file`]: "", [`tree${down(6)}/b/file`]: "" });
    const root = await value(base.openRoot(dir));
    let closing: PromiseLike<unknown> | undefined;
    const onProgress = () => void (closing ??= value(root.close()));
    expect(await failure(root.removeAll("tree", { onProgress }))).toMatchObject({ code: "EBADF" });
    await closing;
    expect(fs.existsSync(at(`tree${down(6)}/b/file`))).toBe(true);
  });
});

test.each(["walk", "glob"])("a %s that is abandoned holds no directory", async (name) => {
  needs("/proc");
  const { dir, at } = scratch(comb(10));
  await using root = await value(openRoot(dir));
  const stream = name === "walk" ? root.walk("tree") : root.glob("**");
  const entries = stream[Symbol.asyncIterator]();
  for (let count = 0; count < 8; count++) await entries.next();
  const held = () => [...openDescriptors()].filter((one) => one.includes(at("tree")));
  await vi.waitFor(() => expect(held()).toEqual([]), { timeout: 60_000 });
  await entries.return?.();
});

test("many deep trees are worked on at once under ulimit -n 64", async () => {
  const script = `const root = (await k.openRoot(args[0])).value;
    const work = (_, n) => root.mkdirAll(n + "/d".repeat(n === 0 ? 100 : 4))
      .andThen(() => root.copyTree(String(n), "copy" + n))
      .andThen(() => root.walk("copy" + n).forEach(() => undefined))
      .andThen(() => root.removeAll("copy" + n));
    say([...new Set((await Promise.all(Array.from({ length: 50 }, work))).map(kind))]);`;
  expect(await inChild(script, [scratch().dir], { ulimit: "-n 64" })).toEqual(["ok"]);
});

test("a call that finds no descriptor gets the one that a copy holds on to", async () => {
  const script = `const fs = await import("node:fs");
    const root = (await k.openRoot(args[0])).value;
    let read;
    const filter = async ({ name }) => {
      if (name !== "file") return true;
      const taken = [];
      try { for (;;) taken.push(fs.openSync(args[0])); } catch {}
      read = await k.readFile(args[0] + "/tree/d/file");
      for (const fd of taken) fs.closeSync(fd);
      return true;
    };
    const copied = await root.copyTree("tree", "copy", { filter });
    say({ read: kind(read), copied: kind(copied) });`;
  needs("/proc");
  const { dir } = scratch({ "tree/d/file": "" });
  expect(await inChild(script, [dir], { ulimit: "-n 64" })).toEqual({ read: "ok", copied: "ok" });
});
