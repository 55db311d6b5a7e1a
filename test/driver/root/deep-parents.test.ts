// Making the directories of a deep path in a Root goes down it once.
import fs from "node:fs";
import { openRoot, type Root } from "kindfs";
import { describe, expect, test } from "vitest";
import { callsInRoot, procModes } from "../../support/call-counts.js";
import { faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("symbolic links");

const close = (resource) => resource.close();
const stoppable: Record<string, (root: Root, path: string, options: any) => any> = {
  writeFile: (root, path, options) => root.writeFile(path, "", options),
  appendFile: (root, path, options) => root.appendFile(path, "", options),
  writeFileAtomic: (root, path, options) => root.writeFileAtomic(path, "", options),
  writeJson: (root, path, options) => root.writeJson(path, 1, options),
  create: (root, path, options) => root.create(path, options).andThen(close),
  lock: (root, path, options) => root.lock(path, options).andThen(close),
  copyFile: (root, path, options) => root.copyFile("file", path, options),
  copyTree: (root, path, { signal }) => root.copyTree("dir", path, { signal }),
  move: (root, path, options) => root.move("dir", path, options),
};
const makers: typeof stoppable = {
  ...stoppable,
  mkdirAll: (root, path) => root.mkdirAll(path),
  link: (root, path, options) => root.link("file", path, options),
  symlink: (root, path, options) => root.symlink("file", path, options),
};
const layout = { file: "", "dir/file": "" };

describe.each(procModes)("a Root %s", (_, usesProc) => {
  test.each(Object.keys(makers))("%s: ten times the depth costs under 20 times", async (name) => {
    const cost = (levels: number) => {
      const { dir, at } = scratch(layout);
      const existing = "a/".repeat(levels);
      fs.mkdirSync(at(existing), { recursive: true });
      const path = `${existing}${"b/".repeat(levels)}new`;
      return callsInRoot(dir, usesProc, async (root) => {
        await value(makers[name](root, path, { createParents: true }));
        expect(fs.existsSync(at(`${existing}${"b/".repeat(levels)}`))).toBe(true);
      });
    };
    expect(await cost(40)).toBeLessThan(20 * (await cost(4)));
  });

  test("a link that dangles far away is not followed again for each name after it", async () => {
    const deep = "a/".repeat(50);
    const { dir } = scratch({ [`${deep}file`]: "", far: `link ${deep}missing` });
    const cost = (names: number) =>
      callsInRoot(dir, usesProc, async (root) => {
        expect(await kindOf(root.mkdirAll(`far${"/b".repeat(names)}`))).toBe("NotDirectory");
      });
    expect(await cost(100)).toBe(await cost(10));
  });
});

test.each(Object.keys(stoppable))("%s stops making parents when its signal fires", async (name) => {
  const { dir, at } = scratch(layout);
  const stop = new AbortController();
  const stopOnceBegun = () => void (fs.existsSync(at("b/b")) && stop.abort());
  const options = { createParents: true, signal: stop.signal };
  const work = async (root: Root) => {
    const error = await failure(stoppable[name](root, `${"b/".repeat(20)}new`, options));
    expect(error).toMatchObject({ kind: "Aborted" });
  };
  await callsInRoot(dir, true, work, stopOnceBegun);
  expect(fs.existsSync(at("b/b/b/b"))).toBe(false);
});

test("closing a Root waits for a mkdirAll of one level", async () => {
  const { dir, at } = scratch(layout);
  const root = await value(openRoot(dir));
  await Promise.all([value(root.mkdirAll("dir/new")), value(root.close())]);
  expect(fs.existsSync(at("dir/new"))).toBe(true);
});

test("outside a Root, mkdirAll makes no call but mkdir", async () => {
  const calls: string[] = [];
  await value(faulty((call) => void calls.push(call)).mkdirAll(scratch().at("a/b/c")));
  expect(calls).toEqual(Array(5).fill("mkdir"));
});
