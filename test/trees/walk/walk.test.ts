import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { walk } from "kindfs";
import { faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { everything, kindOf, value } from "../../support/results.js";
import { asOrdinaryUser, scratch } from "../../support/scratch.js";

needs("POSIX paths");

const names = async (dir: string, options?) =>
  (await everything(walk(dir, options))).map((item) =>
    (item.error ? `${item.error.kind} ${item.error.path}` : `${item.type} ${item.path}`).replace(
      `${dir}/`,
      "",
    ),
  );

const layout = { "b/z": "", "b/c/d": "", "a.txt": "", "a/x": "", B: "link b" };

test("is sorted and depth first, and makes no stat", async () => {
  const { dir, at } = scratch(layout);
  expect(await names(dir)).toEqual([
    "symlink B",
    "directory a",
    "file a/x",
    "file a.txt",
    "directory b",
    "directory b/c",
    "file b/c/d",
    "file b/z",
  ]);
  const calls = new Set<string>();
  const entries = await value(
    faulty((call) => void calls.add(call))
      .walk(at("B/"))
      .toArray(),
  );
  expect([entries[1], calls]).toEqual([
    { name: "d", type: "file", path: at("B/c/d"), depth: 2 },
    new Set(["readdir"]),
  ]);
});

test("prunes by skip and by maxDepth", async () => {
  const { dir } = scratch(layout);
  expect(await names(dir, { skip: ({ name }) => name === "b" || name === "x" })).toEqual([
    "symlink B",
    "directory a",
    "file a.txt",
  ]);
  expect(await names(dir, { maxDepth: 1 })).toEqual([
    "symlink B",
    "directory a",
    "file a.txt",
    "directory b",
  ]);
  expect(await names(dir, { maxDepth: 0 })).toEqual([]);
  await expect(names(dir, { skip: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
});

test.each([false, true])(
  "with followLinks: %s, a link to . ends, and an unreadable directory is one error",
  (followLinks) =>
    asOrdinaryUser(async () => {
      const { dir } = scratch({
        "a/self": "link .",
        "a/up": "link ..",
        "locked/x": "",
        locked: "dir 000",
        z: "",
      });
      expect(await names(dir, { followLinks })).toEqual([
        "directory a",
        "symlink a/self",
        "symlink a/up",
        "directory locked",
        "PermissionDenied locked",
        "file z",
      ]);
    }),
);

test("follows links on request, to a place it has been but not to one it is in", async () => {
  const { dir } = scratch({
    "a/f": "",
    "a/to-b": "link ../b",
    "b/to-a": "link ../a",
    dangling: "link no",
    long: `link ${"n".repeat(300)}`,
    loop: "link loop",
    "to-f": "link a/f",
  });
  expect(await names(dir, { followLinks: true })).toEqual([
    ...["directory a", "file a/f", "directory a/to-b", "symlink a/to-b/to-a"],
    ...["directory b", "directory b/to-a", "file b/to-a/f", "symlink b/to-a/to-b"],
    ...["symlink dangling", "symlink long", "symlink loop", "file to-f"],
  ]);
});

test("of what is no directory is one error", async () => {
  const { at } = scratch({ file: "" });
  expect([await names(at("no")), await names(at("file"))]).toEqual([
    [`NotFound ${at("no")}`],
    [`NotDirectory ${at("file")}`],
  ]);
});

test("reads ahead, but only so far, and stops when it is left or signalled", async () => {
  const { dir, at } = scratch();
  for (let n = 0; n < 5000; n++) fs.mkdirSync(at(String(n)));
  let reads = 0;
  for await (const entry of faulty(() => void reads++).walk(dir))
    if (await sleep(500, entry)) break;
  const atExit = reads;
  expect(atExit).toBeGreaterThan(10);
  expect(atExit).toBeLessThan(2100);
  expect(await sleep(20).then(() => reads)).toEqual(atExit);
  const controller = new AbortController();
  expect(
    await kindOf(walk(dir, { signal: controller.signal }).forEach(() => controller.abort())),
  ).toBe("Aborted");
  expect(await value(walk(dir).reduce((count) => count + 1, 0))).toBe(5000);
});
