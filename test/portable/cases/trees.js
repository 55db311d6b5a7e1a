// Walking, copying, moving, watching and confining.
import assert from "node:assert/strict";
import fs from "node:fs";
import { memfs } from "memfs";
import { fails, gives, value } from "../support/checks.js";
import { isWindows } from "../support/system.js";

export default {
  async walk(k, scratch) {
    const { dir, at } = scratch({ "a/b": "", C: "", "skipped/d": "" });
    const entries = await value(k.walk(dir, { skip: ({ name }) => name === "skipped" }).toArray());
    assert.deepEqual(
      entries.map(({ path }) => path),
      ["C", "a", "a/b"].map(at),
    );
    await fails(k.walk(at("C")).toArray(), "NotDirectory");
  },
  async openDir(k, scratch) {
    const { dir, at } = scratch({ a: "", "b/": "" });
    const entries = await value(k.openDir(dir).toArray());
    assert.deepEqual(entries.map(({ name, type }) => `${name} ${type}`).sort(), [
      "a file",
      "b directory",
    ]);
    await fails(k.openDir(at("a")).toArray(), "NotDirectory");
    await fails(k.openDir(at("a/b")).toArray(), "NotDirectory");
    await fails(k.openDir(at("missing")).toArray(), "NotFound");
  },
  async copyFile(k, scratch) {
    const { at, holds } = scratch({ a: "a", old: "old", empty: "" });
    await value(k.copyFile(at("a"), at("b")));
    await value(k.copyFile(at("empty"), at("c")));
    await fails(k.copyFile(at("a"), at("old")), "AlreadyExists");
    await value(k.copyFile(at("a"), at("old"), { overwrite: true }));
    await fails(k.copyFile(at("a"), at("./a"), { overwrite: true }), "InvalidArgument");
    holds({ a: "a", b: "a", c: "", old: "a", empty: "" });
  },
  async copyTree(k, scratch) {
    const { at, holds } = scratch({ "a/b/c": "c", "a/d/": "" });
    fs.utimesSync(at("a/b/c"), 1e9, 1e9);
    await value(k.copyTree(at("a"), at("x/y")));
    await fails(k.copyTree(at("a"), at("x/y")), "AlreadyExists");
    await value(k.copyTree(at("a"), at("x/y"), { overwrite: true, preserveTimes: true }));
    await fails(k.copyTree(at("a"), at("a/b/inside")), "InvalidArgument");
    assert.equal(Math.round(fs.statSync(at("x/y/b/c")).mtimeMs), 1e12);
    holds({ "a/b/c": "c", "a/d/": "", "x/y/b/c": "c", "x/y/d/": "" });
  },
  async move(k, scratch) {
    const { at, holds } = scratch({ a: "a", b: "b", "new/c": "c", "old/d": "d", "empty/": "" });
    await fails(k.move(at("a"), at("b")), "AlreadyExists");
    await value(k.move(at("a"), at("x/a"), { createParents: true }));
    await value(k.move(at("x/a"), at("b"), { overwrite: true }));
    await value(k.move(at("new"), at("old"), { overwrite: true }));
    await value(k.move(at("old"), at("empty"), { overwrite: true }));
    await fails(k.move(at("empty"), at("b"), { overwrite: true }), "NotDirectory");
    holds({ b: "a", "empty/c": "c", "x/": "" });
  },
  async watch(k, scratch) {
    const { dir, at } = scratch({ "a/old": "" });
    const changes = [
      ["created a/new", () => fs.writeFileSync(at("a/new"), "")],
      ["changed a/old", () => fs.appendFileSync(at("a/old"), "more")],
      ["removed a/new", () => fs.unlinkSync(at("a/new"))],
    ];
    const options = { onReady: changes[0][1], signal: AbortSignal.timeout(60_000) };
    for await (const item of k.watch(dir, options)) {
      const event = await value(item);
      const [kind, name] = changes[0][0].split(" ");
      if (event.kind !== kind || event.path !== at(name)) continue;
      changes.shift();
      if (changes.length === 0) break;
      changes[0][1]();
    }
    assert.deepEqual(changes, []);
    await fails(k.watch(at("missing")).toArray(), "NotFound");
  },
  async openRoot(k, scratch) {
    const { at, holds } = scratch({ "root/a": "a", secret: "s" });
    const root = await value(k.openRoot(at("root")));
    await value(root.writeFileAtomic("b/c", "c", { createParents: true }));
    await value(root.copyTree("b", "d"));
    await value(root.move("d", "b", { overwrite: true }));
    await gives(root.readText("b/../a"), "a");
    await gives(
      root
        .walk(".")
        .map(({ name }) => name)
        .toArray(),
      ["a", "b", "c"],
    );
    await fails(root.readText("a/b"), "NotDirectory");
    const escapes = [
      "../secret",
      at("secret"),
      ...(isWindows ? ["..\\secret", "C:secret", "a:stream", "NUL"] : []),
    ];
    for (const path of escapes)
      await fails(root.readText(path), "PermissionDenied", { code: "ERR_OUTSIDE_ROOT" });
    await value(root.removeAll("a"));
    await value(root.close());
    holds({ "root/b/c": "c", secret: "s" });
  },
  async fileSystem(k, scratch) {
    const { at, holds } = scratch({ "tree/a/b": "b" });
    const memory = k.fileSystem(memfs().fs);
    await value(k.copyTree(at("tree"), "/tree", { into: memory }));
    await gives(
      memory.stat("/tree/a").map(({ mode }) => mode & 0o700),
      0o700,
    );
    await value(memory.move("/tree", "/moved"));
    await value(memory.copyTree("/moved", at("back"), { into: k.host }));
    holds({ "tree/a/b": "b", "back/a/b": "b" });
  },
  async "host fileSystem"(k, scratch, { entry }) {
    const { at, holds } = scratch();
    const writing = k.host.writeFile(at("a"), "a");
    await value(entry === "kindfs/fp-ts" ? k.fromTaskEither(writing) : writing);
    await value(k.fileSystem({ ...fs }).move(at("a"), at("b")));
    holds({ b: "a" });
  },
};
