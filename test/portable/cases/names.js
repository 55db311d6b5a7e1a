// Directories, links, and the making and removing of names.
import assert from "node:assert/strict";
import fs from "node:fs";
import { basename, dirname } from "node:path";
import { fails, gives, value } from "../support/checks.js";
import { withoutLinks, withoutReadOnlyRemoval } from "../support/system.js";

export default {
  async "mkdir mkdirAll"(k, scratch) {
    const { dir, at, holds } = scratch({ file: "" });
    await value(k.mkdir(at("a/")));
    await value(k.mkdirAll(at("a/b/c")));
    await value(k.mkdirAll(dir));
    await fails(k.mkdir(at("a")), "AlreadyExists");
    await fails(k.mkdir(at("missing/a")), "NotFound");
    await fails(k.mkdirAll(at("file/a/b")), "NotDirectory");
    holds({ file: "", "a/b/c/": "" });
  },
  async mkdirTemp(k, scratch) {
    const { dir } = scratch();
    const path = await value(k.mkdirTemp({ dir, pattern: "a-*-b" }));
    assert.match(basename(path), /^a-\d+-b$/);
    assert.deepEqual([dirname(path), fs.readdirSync(path)], [dir, []]);
  },
  async readDir(k, scratch) {
    const { dir, at } = scratch({ a: "", "B/": "", é: "", _: "" });
    const entries = await value(k.readDir(dir));
    assert.deepEqual(
      entries.map(({ name, type }) => `${name} ${type}`),
      ["B directory", "_ file", "a file", "é file"],
    );
    await fails(k.readDir(at("a")), "NotDirectory");
    await fails(k.readDir(at("missing")), "NotFound");
  },
  async realPath(k, scratch) {
    const { dir, at } = scratch({ "a/b": "" });
    await gives(k.realPath(`${dir}/a/../a/./b`), at("a/b"));
    await fails(k.realPath(at("missing")), "NotFound");
  },
  async remove(k, scratch) {
    const { at, holds } = scratch({ file: "", "empty/": "", "full/a": "" });
    await value(k.remove(at("file")));
    await value(k.remove(at("empty")));
    await fails(k.remove(at("full")), "NotEmpty");
    await fails(k.remove(at("missing")), "NotFound");
    holds({ "full/a": "" });
  },
  async removeAll(k, scratch) {
    const { at, holds } = scratch({
      [`tree/${"deep/".repeat(70)}a`]: "",
      "tree/b/": "",
      "kept/a": "",
    });
    await value(k.removeAll(at("tree")));
    await value(k.removeAll(at("missing")));
    await fails(k.removeAll(at("kept/.")), "InvalidArgument");
    holds({ "kept/a": "" });
  },
  async "remove removeAll"(k, scratch, t) {
    if (withoutReadOnlyRemoval) return t.skip(withoutReadOnlyRemoval);
    const { at, holds } = scratch({ a: "", "tree/b": "" });
    for (const name of ["a", "tree/b"]) fs.chmodSync(at(name), 0o444);
    await value(k.remove(at("a")));
    await value(k.removeAll(at("tree")));
    holds({});
  },
  async rename(k, scratch) {
    const { at, holds } = scratch({ a: "a", b: "b", "dir/c": "c", "empty/": "" });
    await value(k.rename(at("a"), at("b")));
    await value(k.rename(at("dir"), at("moved")));
    await fails(k.rename(at("b"), at("empty")), "AlreadyExists");
    await fails(k.rename(at("moved"), at("empty")), "AlreadyExists");
    await fails(k.rename(at("missing"), at("b")), "NotFound");
    holds({ b: "a", "moved/c": "c", "empty/": "" });
  },
  async link(k, scratch) {
    const { at, holds } = scratch({ a: "a" });
    await value(k.link(at("a"), at("b")));
    await fails(k.link(at("a"), at("b")), "AlreadyExists");
    fs.appendFileSync(at("b"), "b");
    holds({ a: "ab", b: "ab" });
  },
  async readLink(k, scratch) {
    const { at } = scratch({ a: "" });
    await fails(k.readLink(at("a")), "InvalidArgument");
    await fails(k.readLink(at("missing")), "NotFound");
  },
  async "symlink readLink"(k, scratch, t) {
    if (withoutLinks) return t.skip(withoutLinks);
    const { at, holds } = scratch({ "tree/z/a": "a" });
    await value(k.symlink("z", at("tree/link")));
    await fails(k.symlink("z", at("tree/link")), "AlreadyExists");
    await value(k.copyTree(at("tree"), at("copy")));
    await gives(k.readLink(at("copy/link")), "z");
    await gives(k.readText(at("copy/link/a")), "a");
    await value(k.removeAll(at("tree/link")));
    holds({ "tree/z/a": "a", "copy/link": "link", "copy/z/a": "a" });
  },
};
