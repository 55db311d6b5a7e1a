import { pathToFileURL } from "node:url";
import { createFsFromVolume, Volume } from "memfs";
import { describe, expect, test } from "vitest";
import { fileSystem, openRoot } from "kindfs";
import * as tasks from "kindfs/fp-ts";
import { forms } from "../support/forms.js";
import { needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { asOrdinaryUser, scratch } from "../support/scratch.js";

needs("POSIX paths");

const layout = {
  "top.json": "",
  "a/one": "",
  "a/two": "",
  "a/.config/app": "",
  "a/b/two": "",
  "a/b/one": "link nowhere",
  "a/b/c/main.js": "",
  short: "link a/b/c",
};

describe.each(forms)("$name", ({ host }) => {
  test.each<[string | string[], string, string]>([
    ["main.js", "a/b/c", "a/b/c/main.js"],
    ["top.json", "a/b/c/", "top.json"],
    [["one", "two"], "a/b/c", "a/b/two"],
    [["two", "one"], "a", "a/two"],
    ["one", "a/b", "a/one"],
    [".config/app", "a/b", "a/.config/app"],
    [".config", "a/b", "a/.config"],
    ["two", "a/b/c/main.js", "a/b/two"],
    ["two", "short", "a/b/two"],
  ])("%j from %s is %s", async (names, from, expected) => {
    const { at } = scratch(layout);
    expect(await value(host.findUp(names, { from: at(from) }))).toBe(at(expected));
  });

  test("starts in the working directory, or at a URL", async () => {
    const [home, { at }] = [process.cwd(), scratch(layout)];
    process.chdir(at("a/b/c"));
    expect(await value(host.findUp("two")).finally(() => process.chdir(home))).toBe(at("a/b/two"));
    expect(await value(host.findUp("one", { from: pathToFileURL(at("a/b")) }))).toBe(at("a/one"));
  });

  test("looks in stopAt and no further, however it is spelled", async () => {
    const { at } = scratch(layout);
    const from = at("a/b/c");
    for (const stopAt of [at("a"), at("a/"), at("short/../..")]) {
      expect(await value(host.findUp("one", { from, stopAt }))).toBe(at("a/one"));
      expect(await failure(host.findUp(["top.json", "x"], { from, stopAt }))).toMatchObject({
        kind: "NotFound",
        code: "ERR_NO_MATCH",
        message: `findUp ${from}: found no top.json or x from here up to ${at("a")}`,
      });
    }
    for (const stopAt of [at("missing"), at("a/.config")])
      expect(await value(host.findUp("top.json", { from, stopAt }))).toBe(at("top.json"));
  });

  test("tells a missing start from no match", async () => {
    const { dir, at } = scratch(layout);
    expect(await failure(host.findUp("top.json", { from: at("no") }))).toMatchObject({
      code: "ENOENT",
      path: at("no"),
    });
    expect((await failure(host.findUp("kindfs-has-no-such-file", { from: dir }))).message).toMatch(
      /up to \/$/,
    );
  });

  test("does not pass over a place in which it cannot look", () =>
    asOrdinaryUser(async () => {
      const { at } = scratch({ ...layout, "a/b/.config": "dir 000" });
      expect(await failure(host.findUp(".config/app", { from: at("a/b/c") }))).toMatchObject({
        kind: "PermissionDenied",
        path: at("a/b/.config/app"),
      });
    }));

  test.each<[any]>([[[]], [""], ["/a"], [7], [["a", null]]])(
    "refuses the names %j",
    async (names) => {
      expect((await failure(host.findUp(names, { from: scratch().dir }))).code).toBe("EINVAL");
    },
  );
});

test("ends at the top of a Root, and works in memory and as a task", async () => {
  const { at } = scratch(layout);
  await using root = await value(openRoot(at("a")));
  expect(await value(root.findUp("one", { from: "b/c" }))).toBe("one");
  expect(await value(root.findUp("two", { from: "b/c" }))).toBe("b/two");
  expect((await failure(root.findUp("top.json", { from: "b/c" }))).code).toBe("ERR_NO_MATCH");
  const memory = fileSystem(createFsFromVolume(Volume.fromJSON({ "/x": "", "/a/b/c": "" })));
  expect(await value(memory.findUp("x", { from: "/a/b" }))).toBe("/x");
  expect(await tasks.findUp("one", { from: at("a/b") })()).toEqual({
    _tag: "Right",
    right: at("a/one"),
  });
});
