// A volume on which every inode number is 0.
import fs from "node:fs";
import { afterEach, describe, expect, test } from "vitest";
import * as kindfs from "kindfs";
import { inChild } from "../support/children.js";
import { calls } from "../support/faulty.js";
import { forms } from "../support/forms.js";
import { inMountNamespace, needs } from "../support/needs.js";
import { loseInodes } from "../support/no-inodes.js";
import { failure, kindOf, value } from "../support/results.js";
import { rootModes } from "../support/roots.js";
import { type Layout, scratch, snapshot } from "../support/scratch.js";
import { mirror } from "../support/watching.js";

const overwrite = { overwrite: true } as const;
const followLinks = { followLinks: true };

function volume(layout: Layout) {
  loseInodes();
  return scratch(layout);
}

const roots: kindfs.Root[] = [];
afterEach(async () => {
  for (const root of roots.splice(0)) await value(root.close());
});

async function openRoot(files: kindfs.FileSystem, dir: string) {
  const root = await value(files.openRoot(dir));
  roots.push(root);
  return root;
}

/** Each gives a file system, and the path on it of a name in a scratch folder. */
const ways = [
  ...forms.map(({ name, host }) => ({
    name,
    enter: async (dir: string) => ({ files: host, at: (path: string) => `${dir}/${path}` }),
  })),
  {
    name: "a Root",
    enter: async (dir: string) => {
      return { files: await openRoot(kindfs.host, dir), at: (path: string) => path };
    },
  },
];

describe.each(ways)("in $name", ({ enter }) => {
  async function setUp(layout: Layout) {
    const { dir } = volume(layout);
    return { dir, ...(await enter(dir)) };
  }

  const linked = {
    "t/a/b/f": "f",
    "t/a/up": "link ..",
    "t/alias": "link a/b",
    "t/g": "link a/b/f",
  };
  const followed = [
    "directory a",
    "directory a/b",
    "file a/b/f",
    "symlink a/up",
    "directory alias",
    "file alias/f",
    "file g",
  ];
  const shown = ({ type, path }) => `${type} ${path.replace(/^(.*\/)?t\//, "")}`;

  test("walk follows every link, and ends at a cycle", async () => {
    const { files, at } = await setUp(linked);
    expect((await value(files.walk(at("t"), followLinks).toArray())).map(shown)).toEqual(followed);
  });

  test("glob follows every link, and ends at a cycle", async () => {
    const { files, at } = await setUp(linked);
    const found = await value(files.glob("**", { cwd: at("t"), ...followLinks }).toArray());
    expect(found.map(shown)).toEqual(followed);
  });

  test("copyTree follows links, and refuses only the cycle", async () => {
    const { dir, files, at } = await setUp(linked);
    const error = await failure(files.copyTree(at("t"), at("bad"), followLinks));
    expect(error).toMatchObject({ code: "ELOOP", path: at("t/a/up") });
    const filter = ({ type }) => type !== "symlink";
    await value(files.copyTree(at("t"), at("u"), { ...followLinks, filter }));
    expect(Object.keys(snapshot(`${dir}/u`)).join(" ")).toBe("a a/b a/b/f alias alias/f g");
  });

  test.each([
    ["copyFile", "a/f", "b/f"],
    ["copyTree", "a", "b"],
    ["move", "a/f", "b/f"],
    ["move", "a", "b"],
  ])("%s puts %s over %s", async (op, from, to) => {
    const { dir, files, at } = await setUp({ "a/f": "new", "b/f": "old" });
    expect(await kindOf(files[op](at(from), at(to)))).toBe("AlreadyExists");
    await value(files[op](at(from), at(to), overwrite));
    expect(fs.readFileSync(`${dir}/b/f`, "utf8")).toBe("new");
    expect(fs.existsSync(`${dir}/${from}`)).toBe(op !== "move");
  });

  test.each([
    ["copyFile", "d/f", "d/f"],
    ["copyFile", "d/f", "alias/f"],
    ["copyFile", "to-f", "d/f"],
    ["copyTree", "d", "alias"],
    ["copyTree", "d", "alias/sub/new"],
    ["move", "d/f", "alias/f"],
    ["move", "to-f", "d/f"],
    ["move", "to-f", "d/../to-f"],
    ["move", "d", "alias/sub/new"],
    ["move", "alias/sub", "d"],
  ])("%s refuses to put %s at %s", async (op, from, to) => {
    const layout = { "d/f": "f", "d/sub/g": "g", alias: "link d", "to-f": "link d/f" };
    const { dir, files, at } = await setUp(layout);
    const before = snapshot(dir);
    expect(await kindOf(files[op](at(from), at(to), overwrite))).toBe("InvalidArgument");
    expect(snapshot(dir)).toEqual(before);
  });

  test("names that differ in case are two files where case matters", async () => {
    needs("case-sensitive names");
    const { dir, files, at } = await setUp({ "d/a": "1", "d/A": "2", "D/a": "3" });
    await value(files.copyFile(at("d/a"), at("D/a"), overwrite));
    expect(await kindOf(files.move(at("d/a"), at("D/A")))).toBe("ok");
    expect(await kindOf(files.move(at("d/A"), at("D/a")))).toBe("AlreadyExists");
    expect(snapshot(`${dir}/D`)).toEqual({ a: "file 644 1", A: "file 644 1" });
  });

  test("rename does not replace an empty directory", async () => {
    const { files, at } = await setUp({ "a/f": "f", b: "dir 755" });
    expect(await kindOf(files.rename(at("a"), at("b")))).toBe("AlreadyExists");
  });

  test("two files are not the same file", async () => {
    const { files, at } = await setUp({ a: "", b: "" });
    const [a, b] = [await value(files.stat(at("a"))), await value(files.stat(at("b")))];
    expect(a.id).not.toBe(b.id);
    expect(kindfs.sameFile(a, b)).toBe(false);
  });
});

test.each(forms)("$name: move keeps a file that takes the source's place", async ({ faulty }) => {
  const { dir, at } = volume({ a: "old", newer: "newer" });
  const files = faulty((call) => {
    if (call === "rename" && fs.existsSync(at("newer"))) fs.renameSync(at("newer"), at("a"));
  });
  await value(files.move(at("a"), at("b")));
  expect(snapshot(dir)).toEqual({ b: "file 644 newer" });
});

test("where case is ignored, another spelling is the same directory", async () => {
  needs("case-sensitive names");
  const { dir, at } = volume({ "d/sub/f": "f" });
  const fold = (arg) => (typeof arg === "string" ? arg.replace(at("D"), at("d")) : arg);
  const folding = calls.map((call) => [call, (...args) => fs[call](...args.map(fold))]);
  // As on Linux, a real path keeps the case that it was asked for in.
  const realpath = (path, _, done) =>
    fs.stat(fold(path), (error) => done(error, Buffer.from(path)));
  const files = kindfs.fileSystem({ ...fs, ...Object.fromEntries(folding), realpath });
  expect(await kindOf(files.copyTree(at("d"), at("D/sub/new")))).toBe("InvalidArgument");
  expect(Object.keys(snapshot(dir))).toEqual(["d", "d/sub", "d/sub/f"]);
});

test("a move onto itself through a second mount loses nothing", async () => {
  needs("a mount namespace");
  const { dir, at } = scratch({ "one/f": "f", "one/d/g": "g", two: "dir 755" });
  const before = snapshot(dir);
  const script = `import fs from "node:fs"; import { execFileSync } from "node:child_process";
    const [one, two] = args;
    execFileSync("mount", ["--bind", one, two]);
    const lose = (real) => (path, done) => real(path, (error, status) => done(error, status && Object.assign(status, { ino: 0 })));
    const files = k.fileSystem({ ...fs, stat: lose(fs.stat), lstat: lose(fs.lstat) });
    const move = async (name) => kind(await files.move(one + name, two + name, { overwrite: true }));
    say([await move("/f"), await move("/d")]);`;
  const kinds = await inChild(script, [at("one"), at("two")], { before: inMountNamespace });
  expect(snapshot(dir)).toEqual(before);
  expect(kinds).toEqual(["InvalidArgument", "InvalidArgument"]);
});

test.each(rootModes)("a Root that works by %s still confines", async (_, files) => {
  const { at } = volume({ "in/f": "f", "in/out": "link ../secret", secret: "s" });
  const root = await openRoot(files, at("in"));
  expect(await value(root.readText("f"))).toBe("f");
  expect(await failure(root.readText("out"))).toMatchObject({ code: "ERR_OUTSIDE_ROOT" });
});

test("findUp and removeAll need no inodes", async () => {
  const { dir, at } = volume({ "a/mark": "", "a/b/c/f": "" });
  expect(await value(kindfs.findUp("mark", { from: at("a/b/c"), stopAt: dir }))).toBe(at("a/mark"));
  await value(kindfs.removeAll(at("a")));
  expect(snapshot(dir)).toEqual({});
});

test("watch follows a directory that another has replaced", async () => {
  needs("inotify");
  const { at } = volume({ "top/d/old": "", "spare/new": "" });
  await using watching = await mirror(at("top"));
  fs.renameSync(at("top/d"), at("gone"));
  fs.renameSync(at("spare"), at("top/d"));
  await watching.saw("removed file /d/old");
  await watching.saw("created file /d/new");
  fs.writeFileSync(at("top/d/later"), "");
  await watching.saw("created file /d/later");
});
