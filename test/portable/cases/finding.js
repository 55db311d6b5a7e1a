// Finding files, and reading what is found.
import assert from "node:assert/strict";
import * as t from "io-ts";
import { fileSystem } from "kindfs";
import { memfs } from "memfs";
import { parse } from "yaml";
import { fails, gives, value } from "../support/checks.js";

export default {
  async glob(k, scratch) {
    const { dir, at } = scratch({
      "src/a.ts": "",
      "src/b/c.ts": "",
      "src/b/d.js": "",
      "src/out/e.ts": "",
    });
    const pathsOf = async (...args) =>
      (await value(k.glob(...args).toArray())).map(({ path }) => path);
    assert.deepEqual(
      await pathsOf("src/**/*.ts", { cwd: dir, ignore: "**/out" }),
      ["src/a.ts", "src/b/c.ts"].map(at),
    );
    assert.deepEqual(await pathsOf("../*/*.js", { cwd: at("src/out") }), [at("src/out/../b/d.js")]);
    await fails(k.glob("*", { cwd: at("missing") }).toArray(), "NotFound");
  },
  async findUp(k, scratch) {
    const { dir, at } = scratch({ "a/b/c/file": "", "a/rc": "", rc: "" });
    await gives(k.findUp(["none", "rc"], { from: at("a/b/c/file") }), at("a/rc"));
    await fails(k.findUp("rc", { from: at("a/b/c"), stopAt: at("a/b") }), "NotFound");
    await fails(k.findUp("kindfs-has-no-such-file", { from: dir }), "NotFound", {
      code: "ERR_NO_MATCH",
    });
  },
  async readAs(k, scratch) {
    const { at } = scratch({ good: "port: 1\r\n", bad: "a: 1\r\na: 2\r\n" });
    const Config = t.type({ port: t.number });
    await gives(k.readAs(at("good"), parse, Config), { port: 1 });
    await fails(k.readAs(at("bad"), parse, Config), "InvalidShape", {
      code: "ERR_SYNTAX",
      line: 2,
    });
  },
  async useHost(k, scratch) {
    const { dir, at, holds } = scratch();
    const undo = k.useHost(fileSystem(memfs({ [dir]: null }).fs));
    try {
      await gives(
        k.writeFile(at("a"), "in memory").andThen(() => k.readText(at("a"))),
        "in memory",
      );
    } finally {
      undo();
    }
    await gives(k.exists(at("a")), false);
    holds({});
  },
};
