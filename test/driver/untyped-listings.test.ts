// Some file systems record no types in a directory. Node then calls lstat on each name that it has
// decoded, and fails the whole listing with ENOENT if one has gone or was not UTF-8.
import fs from "node:fs";
import { expect, test } from "vitest";
import { fileSystem } from "kindfs";
import { faulty } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

/** Lists as Node does on such a file system. `between` runs after the names have been read. */
const untyped = (between: (path: string) => void = () => undefined) =>
  fileSystem({
    ...fs,
    readdir(path, options, done) {
      if (!options.withFileTypes) return fs.readdir(path, options, done);
      try {
        const entries = fs.readdirSync(path, options);
        between(String(path));
        for (const { name } of entries as any[])
          fs.lstatSync(Buffer.concat([path, "/", name].map((part) => Buffer.from(part))));
        done(null, entries);
      } catch (error) {
        done(error);
      }
    },
  });

function treeWithOddName() {
  needs("names that are not UTF-8");
  const { at } = scratch({ "tree/a": "a", "tree/sub/b": "b" });
  fs.writeFileSync(Buffer.concat([Buffer.from(at("tree/")), Buffer.of(0xff)]), "");
  return at("tree");
}

test("a name that is not UTF-8 is listed, with its type, and removed", async () => {
  const tree = treeWithOddName();
  expect(await value(untyped().readDir(tree))).toEqual([
    { name: "a", type: "file" },
    { name: "sub", type: "directory" },
    { name: "\udcff", type: "file" },
  ]);
  await value(untyped().removeAll(tree));
  expect(fs.existsSync(tree)).toBe(false);
});

test("an entry that vanishes is left out, and the rest is removed", async () => {
  const { at } = scratch({ "tree/a": "a", "tree/b": "b" });
  await value(untyped((path) => fs.rmSync(`${path}/a`, { force: true })).removeAll(at("tree")));
  expect(fs.existsSync(at("tree"))).toBe(false);
});

test.each([
  ["readdir", { readdir: "ENOENT" }, "Io"],
  ["unlink", { unlink: "ENOENT" }, "Io"],
  ["rmdir", { rmdir: "ENOENT" }, "Io"],
  ["rmdir, after a refused unlink,", { unlink: "EPERM", rmdir: "ENOENT" }, "PermissionDenied"],
])("ENOENT from %s is not taken for proof that the tree has gone", async (_, faults, kind) => {
  const { at } = scratch({ "tree/a": "a" });
  expect(await failure(faulty((call) => faults[call]).removeAll(at("tree")))).toMatchObject({
    kind,
  });
  expect(fs.existsSync(at("tree"))).toBe(true);
});
