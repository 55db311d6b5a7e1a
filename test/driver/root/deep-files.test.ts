// An operation that makes many calls beside one file does not go down a Root's path for each.
import fs from "node:fs";
import * as t from "io-ts";
import type { Root } from "kindfs";
import { ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import { callsInRoot, procModes } from "../../support/call-counts.js";
import { needs } from "../../support/needs.js";
import { value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("symbolic links");

const operations: Record<string, (root: Root, path: string) => any> = {
  writeFileAtomic: (root, path) => root.writeFileAtomic(path, "2"),
  copyFile: (root, path) => root.copyFile(path, `${path}-copy`, { overwrite: true }),
  rename: (root, path) => root.rename(`${path}-missing`, path).orElse(() => ok()),
  link: (root, path) => root.link(path, `${path}-missing/link`).orElse(() => ok()),
  lock: (root, path) => root.lock(path).andThen((held) => held.close()),
  updateJson: (root, path) => root.updateJson(path, t.number, (count) => count + 1),
};

describe.each(procModes)("a Root %s", (_, usesProc) => {
  test.each(Object.keys(operations))("%s costs less than five lookups of its path", async (op) => {
    const path = `${"a/".repeat(200)}file`;
    const { dir, at } = scratch({ [path]: "1" });
    const cost = (work) => callsInRoot(dir, usesProc, (root) => value(work(root, path)));
    expect(await cost(operations[op])).toBeLessThan(5 * (await cost((root) => root.stat(path))));
    expect(fs.readdirSync(at("a/".repeat(200))).filter((name) => name[0] === ".")).toEqual([]);
  });
});
