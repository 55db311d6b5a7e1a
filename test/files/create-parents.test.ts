import fs from "node:fs";
import { createFsFromVolume, Volume } from "memfs";
import { describe, expect, test } from "vitest";
import { fileSystem, host, openRoot } from "kindfs";
import { forms } from "../support/forms.js";
import { needs } from "../support/needs.js";
import { kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

needs("symbolic links");

const parents = { createParents: true };
const writeAndClose = (file) => file.write("new").andThen(() => file.close());

/** Each leaves "new" to be read at `path`. `source` is a file that holds it. */
const calls = {
  writeFile: (on, path, _, options) => on.writeFile(path, "new", options),
  appendFile: (on, path, _, options) => on.appendFile(path, "new", options),
  create: (on, path, _, options) => on.create(path, options).andThen(writeAndClose),
  openFile: (on, path, _, options) =>
    on.openFile(path, { write: true, create: true, ...options }).andThen(writeAndClose),
  link: (on, path, source, options) => on.link(source, path, options),
  symlink: (on, path, _, options) => on.symlink("../../source", path, options),
};

describe.each(forms)("$name", ({ host: on }) => {
  test.each(Object.entries(calls).filter(([op]) => op in on))("%s", async (op, call) => {
    const { dir, at } = scratch({ source: "new" });
    const kind = (name, options) => kindOf(call(on, at(name), at("source"), options));
    expect([
      await kind("a/b/c", undefined),
      await kind("source/b/c", parents),
      await kind("a/b/c", { createParents: 1 }),
    ]).toEqual(["NotFound", "NotDirectory", op === "openFile" ? "InvalidArgument" : "Io"]);
    expect(fs.readdirSync(dir)).toEqual(["source"]);
    expect([await kind("a/b/c", parents), await kind("a/b/d", parents)]).toEqual(["ok", "ok"]);
    expect(fs.readFileSync(at("a/b/c"), "utf8")).toBe("new");
  });

  test("the parents are those of the file that a link leads to", async () => {
    const { at } = scratch({ link: "link a/b/c" });
    await value(on.writeFile(at("link"), "new", parents));
    expect(fs.readFileSync(at("a/b/c"), "utf8")).toBe("new");
  });

  test("none is made for a link to nothing", async () => {
    const { dir, at } = scratch();
    expect([await kindOf(on.link(at("no"), at("a/b"), parents)), fs.readdirSync(dir)]).toEqual([
      "NotFound",
      [],
    ]);
  });
});

test.each(Object.entries(calls))("%s, in a root and in memory", async (_, call) => {
  const { dir, at } = scratch({ "in/source": "new" });
  await using root = await value(openRoot(at("in")));
  const memory = fileSystem(createFsFromVolume(Volume.fromJSON({ "/source": "new" })));
  await value(call(root, "a/b/c", "source", parents));
  await value(call(memory, "/a/b/c", "/source", parents));
  expect([await value(root.readText("a/b/c")), await value(memory.readText("/a/b/c"))]).toEqual([
    "new",
    "new",
  ]);
  expect([await kindOf(call(root, "../a/b", "source", parents)), fs.readdirSync(dir)]).toEqual([
    "PermissionDenied",
    ["in"],
  ]);
});

test("appends that make their parents keep their order", async () => {
  const { at } = scratch();
  const digits = [..."0123456789"];
  await Promise.all(digits.map((digit) => value(host.appendFile(at("a/b/log"), digit, parents))));
  expect(fs.readFileSync(at("a/b/log"), "utf8")).toBe(digits.join(""));
});

test("openFile makes none unless it may create", async () => {
  const { dir, at } = scratch();
  expect([
    await kindOf(host.openFile(at("a/b"), { write: true, ...parents })),
    fs.readdirSync(dir),
  ]).toEqual(["InvalidArgument", []]);
});
