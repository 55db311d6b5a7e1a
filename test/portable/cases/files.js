// Whole files, and what is known of them.
import assert from "node:assert/strict";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import * as t from "io-ts";
import { fails, gives, value } from "../support/checks.js";
import { isWindows } from "../support/system.js";

export default {
  async readFile(k, scratch) {
    const large = "0123456789".repeat(30_000);
    const { dir, at } = scratch({ "é 日": "a\r\n\x1ab", large });
    await gives(k.readFile(at("é 日")), Buffer.from("a\r\n\x1ab"));
    await gives(k.readFile(pathToFileURL(at("large"))), Buffer.from(large));
    await fails(k.readFile(at("large"), { maxBytes: 9 }), "TooLarge");
    await fails(k.readFile(at("missing")), "NotFound", { path: at("missing") });
    await fails(k.readFile(dir), "IsDirectory");
  },
  async readText(k, scratch) {
    const { at } = scratch({ wide: Buffer.from("\ufeffé", "utf16le"), old: Buffer.of(0x80) });
    await gives(k.readText(at("wide")), "é");
    await gives(k.readText(at("old"), { encoding: "windows-1252" }), "€");
    await fails(k.readText(at("old")), "InvalidEncoding");
  },
  async "readJson writeJson"(k, scratch) {
    const { at } = scratch({ bad: "{\r\n,}" });
    await value(k.writeJson(at("a/b"), [1], { createParents: true }));
    await value(k.writeJson(at("a/b"), [2]));
    await gives(k.readJson(at("a/b"), t.array(t.number)), [2]);
    await fails(k.readJson(at("a/b"), t.string), "InvalidShape");
    await fails(k.readJson(at("bad"), t.unknown), "InvalidJson", { line: 2 });
  },
  async "writeFile appendFile"(k, scratch) {
    const { at, holds } = scratch({ old: "a longer text", "dir/": "" });
    await value(k.writeFile(at("old"), "a\n"));
    await value(k.appendFile(at("old"), "b"));
    await value(k.appendFile(at("new"), "c"));
    await fails(k.writeFile(at("old"), "", { exclusive: true }), "AlreadyExists");
    await fails(k.writeFile(at("dir"), ""), "IsDirectory");
    await fails(k.appendFile(at("dir"), ""), "IsDirectory");
    await fails(k.writeFile(at("missing/a"), ""), "NotFound");
    holds({ old: "a\nb", new: "c", "dir/": "" });
  },
  async writeFileAtomic(k, scratch) {
    const { at, holds } = scratch({ old: "old", "dir/": "" });
    const texts = Array.from({ length: 20 }, (_, n) => String(n));
    await Promise.all(texts.map((text) => value(k.writeFileAtomic(at("old"), text))));
    await value(k.writeFileAtomic(at("new"), "a", { exclusive: true }));
    await fails(k.writeFileAtomic(at("new"), "b", { exclusive: true }), "AlreadyExists");
    await fails(k.writeFileAtomic(at("dir"), ""), "IsDirectory");
    holds({ old: "19", new: "a", "dir/": "" });
  },
  async truncate(k, scratch) {
    const { dir, at, holds } = scratch({ a: "abc", b: "b" });
    await value(k.truncate(at("a"), 1));
    await value(k.truncate(at("b"), 2));
    await fails(k.truncate(at("missing"), 0), "NotFound");
    await fails(k.truncate(dir, 0), "IsDirectory");
    holds({ a: "a", b: "b\0" });
  },
  async "stat lstat exists sameFile"(k, scratch) {
    const { dir, at } = scratch({ a: "abc", b: "abc" });
    const a = await value(k.stat(at("a")));
    assert.deepEqual([a.name, a.type, a.size], ["a", "file", 3]);
    assert.equal((await value(k.lstat(dir))).type, "directory");
    assert.ok(k.sameFile(a, await value(k.lstat(`${dir}/./a`))));
    assert.ok(!k.sameFile(a, await value(k.stat(at("b")))));
    await gives(k.exists(at("a")), true);
    for (const name of ["missing", "a/b", "a?b"]) await gives(k.exists(at(name)), false);
  },
  async "chmod formatMode"(k, scratch) {
    const { at } = scratch({ a: "" });
    await value(k.chmod(at("a"), 0o444));
    assert.equal(k.formatMode(await value(k.stat(at("a")))), "-r--r--r--");
    await value(k.chmod(at("a"), 0o666));
    assert.equal(fs.statSync(at("a")).mode & 0o777, 0o666);
    await fails(k.chmod(at("missing"), 0o666), "NotFound");
  },
  async "chown lchown"(k, scratch) {
    const { at } = scratch({ a: "" });
    const { uid, gid } = fs.statSync(at("a"));
    for (const change of [k.chown, k.lchown]) {
      const outcome = change(at("a"), uid, gid);
      await (isWindows ? fails(outcome, "Unsupported") : value(outcome));
    }
  },
  async chtimes(k, scratch) {
    const { at } = scratch({ a: "" });
    await value(k.chtimes(at("a"), new Date(1e12), 1.5e12 + 250));
    // Wine reads a file as it opens it, which renews a time of access unless that is still to come.
    const tomorrow = Date.now() + 86_400_000;
    await value(k.chtimes(at("a"), tomorrow, undefined));
    const { atimeMs, mtimeMs } = fs.statSync(at("a"));
    assert.deepEqual([atimeMs, mtimeMs].map(Math.round), [tomorrow, 1.5e12 + 250]);
  },
};
