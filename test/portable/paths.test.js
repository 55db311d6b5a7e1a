// Paths that Windows would read otherwise than Linux does.
import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { fails, gives, scratch, value } from "./support/checks.js";
import { bothForms } from "./support/forms.js";
import { onWindows } from "./support/system.js";

for (const [entry, k] of bothForms) {
  describe(entry, () => {
    const calls = (other) => [
      k.stat,
      k.lstat,
      k.readFile,
      k.readDir,
      k.realPath,
      k.readLink,
      k.mkdir,
      k.mkdirAll,
      k.remove,
      (path) => k.writeFile(path, ""),
      (path) => k.writeFileAtomic(path, ""),
      (path) => k.truncate(path, 0),
      (path) => k.chmod(path, 0o666),
      (path) => k.chtimes(path, 0, 0),
      ...[k.rename, k.link, k.copyFile, k.move].flatMap((call) => [
        (path) => call(path, other),
        (path) => call(other, path),
      ]),
    ];

    test("a path through a file is NotDirectory, and a long name is InvalidPath", async (t) => {
      const { at, holds } = scratch(t, { file: "a", other: "b" });
      for (const call of calls(at("other"))) {
        await fails(call(at("file/a/b")), "NotDirectory");
        await fails(call(at("n".repeat(256))), "InvalidPath");
      }
      holds({ file: "a", other: "b" });
    });

    test("a file is not reached by a path that only a directory may have", async (t) => {
      const { at, holds } = scratch(t, { file: "a", other: "b" });
      for (const path of ["file/", "file/.", "file/a/.."].map(at)) {
        for (const call of calls(at("other")))
          assert.ok((await call(path)).isErr(), `${call.name || call} ${path}`);
      }
      assert.ok((await k.writeFile(at("new/"), "")).isErr());
      assert.ok((await k.rename(at("file"), at("new/"))).isErr());
      holds({ file: "a", other: "b" });
    });

    test("a directory is not removed or renamed by way of . or ..", async (t) => {
      const { at, holds } = scratch(t, { "empty/": "" });
      for (const path of ["empty/.", "empty/missing/.."].map(at)) {
        assert.ok((await k.remove(path)).isErr());
        assert.ok((await k.rename(path, at("new"))).isErr());
      }
      holds({ "empty/": "" });
    });

    test("a directory does not take the place of a file", async (t) => {
      const { at, holds } = scratch(t, { "dir/a": "a", file: "precious" });
      await fails(k.rename(at("dir"), at("file")), "NotDirectory");
      holds({ "dir/a": "a", file: "precious" });
    });

    test("move changes the case of a name", async (t) => {
      const { at, holds } = scratch(t, { f: "a", "d/g": "b" });
      await value(k.move(at("f"), at("F")));
      await value(k.move(at("d"), at("D"), { overwrite: true }));
      await fails(k.move(at("F"), at("F")), "InvalidArgument");
      holds({ F: "a", "D/g": "b" });
    });

    test("a file is not copied onto another spelling of itself", onWindows, async (t) => {
      const { at, holds } = scratch(t, { f: "a", "d/g": "b" });
      await fails(k.copyFile(at("f"), at("F"), { overwrite: true }), "InvalidArgument");
      await fails(k.copyTree(at("d"), at("D/inside")), "InvalidArgument");
      await fails(k.move(at("d/g"), at("D/g"), { overwrite: true }), "InvalidArgument");
      holds({ f: "a", "d/g": "b" });
    });

    test("to make a name that Windows forbids is InvalidPath", onWindows, async (t) => {
      const { at, holds } = scratch(t, { a: "a" });
      const makers = [
        k.mkdir,
        k.mkdirAll,
        (path) => k.writeFile(path, ""),
        (path) => k.writeJson(path, 1),
        ...[k.rename, k.link, k.copyFile, k.move].map((call) => (path) => call(at("a"), path)),
      ];
      for (const name of ["a?b", "a*", "<a>", 'a"', "a|b", "a\nb"]) {
        for (const make of makers) await fails(make(at(name)), "InvalidPath");
        await fails(k.stat(at(name)), "NotFound");
      }
      await fails(k.mkdir(`\\\\?\\${at("missing/a")}`), "NotFound");
      holds({ a: "a" });
    });

    test("a name that ends in a dot or a space, or is a device's, is kept as it is", async (t) => {
      const { at, holds } = scratch(t, { a: "a" });
      for (const name of ["a.", "a ", "NUL"]) await value(k.writeFile(at(name), name));
      holds({ a: "a", "a.": "a.", "a ": "a ", NUL: "NUL" });
    });

    test("a drive alone is its working directory", onWindows, async (t) => {
      const [before, { dir }] = [process.cwd(), scratch(t, { "a/b": "b" })];
      const drive = dir.slice(0, 2);
      process.chdir(dir);
      try {
        const paths = (await value(k.walk(drive).toArray())).map(({ path }) => path);
        assert.deepEqual(paths, [`${drive}a`, `${drive}a\\b`]);
        await gives(k.readText(paths[1]), "b");
      } finally {
        process.chdir(before);
      }
    });

    test("a root makes, copies and removes a deep tree", async (t) => {
      const { dir, holds } = scratch(t, { "top/file": "a" });
      const deep = "level/".repeat(50);
      const root = await value(k.openRoot(dir));
      try {
        await value(root.writeFile(`top/${deep}b`, "b", { createParents: true }));
        await fails(root.mkdirAll(`top/file/${deep}`), "NotDirectory");
        await value(root.copyTree("top", "copy"));
        await value(root.removeAll("top"));
      } finally {
        await value(root.close());
      }
      holds({ "copy/file": "a", [`copy/${deep}b`]: "b" });
    });

    test("a read-only file is copied and synced, and stays read-only", async (t) => {
      const { at, holds } = scratch(t, { a: "a" });
      fs.chmodSync(at("a"), 0o444);
      await value(k.copyFile(at("a"), at("b"), { durable: true }));
      assert.equal(fs.statSync(at("b")).mode & 0o777, 0o444);
      holds({ a: "a", b: "a" });
    });
  });
}
