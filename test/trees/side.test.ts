// Which of its two paths an error blames, when the real file system refuses an operation.
import fs from "node:fs";
import { memfs } from "memfs";
import { describe, expect, test } from "vitest";
import { fileSystem, host } from "kindfs";
import * as fp from "kindfs/fp-ts";
import { inChild } from "../support/children.js";
import { otherDevice } from "../support/devices.js";
import { forms } from "../support/forms.js";
import { inMountNamespace, needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { rootModes } from "../support/roots.js";
import { asOrdinaryUser, mkfifo, scratch } from "../support/scratch.js";
import { blameOf, sweptBlames } from "../support/sides.js";

const layout = {
  a: "a",
  b: "b",
  secret: "file 000 s",
  loop: "link loop",
  alias: "link dir",
  "dir/a": "a",
  "shut/a": "a",
  shut: "dir 000",
  "fixed/a": "a",
  fixed: "dir 555",
  "fixed too": "dir 555",
};
const long = "n".repeat(300);
const overwrite = { overwrite: true };

const all = ["copyFile", "copyTree", "move", "rename", "link"];
const copies = ["copyFile", "copyTree"];
const renames = ["move", "rename"];
const exceptTree = all.filter((op) => op !== "copyTree");

/** The operations, their arguments, and the kind and side of the error. */
const table: [string[], string, string, string, object?][] = [
  [all, "no", "new", "NotFound path"],
  [all, "no", "no/new", "NotFound path"],
  [all, "no", "dir", "NotFound path"],
  [all, "", "new", "NotFound path"],
  [all, "a", "", "NotFound dest"],
  [exceptTree, "a", "no/new", "NotFound dest"],
  [all, "no", "x/new", "NotFound path", { createParents: true }],
  [all, "a/x", "new", "NotDirectory path"],
  [all, "a/", "new", "NotDirectory path"],
  [all, "a", "b/new", "NotDirectory dest"],
  [all, "a", "b/x/new", "NotDirectory dest", { createParents: true }],
  [["rename"], "no", "b/new", "NotDirectory dest"],
  [renames, "dir", "b", "NotDirectory dest", overwrite],
  [renames, "a", "new/", "NotDirectory dest"],
  [["move"], "alias/", "new", "NotDirectory path"],
  [["copyTree"], "dir", "b", "NotDirectory dest", overwrite],
  [all, "loop/x", "new", "InvalidPath path"],
  [exceptTree, "a", "loop/x", "InvalidPath dest"],
  [all, long, "new", "InvalidPath path"],
  [all, "a", long, "InvalidPath dest"],
  [all, "a\0", "new", "InvalidPath path"],
  [all, "a", "new\0", "InvalidPath dest"],
  [all, "shut/a", "new", "PermissionDenied path"],
  [all, "a", "shut/new", "PermissionDenied dest"],
  [all, "a", "fixed/new", "PermissionDenied dest"],
  [[...copies, "move"], "a", "fixed/a", "PermissionDenied dest", overwrite],
  [copies, "secret", "new", "PermissionDenied path"],
  [copies, "secret", "b", "PermissionDenied path", overwrite],
  [renames, "fixed/a", "new", "PermissionDenied path"],
  [renames, "fixed", "dir/new", "PermissionDenied path"],
  [["rename"], "fixed/a", "fixed/new", "PermissionDenied"],
  [["rename"], "fixed/a", "fixed too/new", "PermissionDenied"],
  [["link", "move"], "fixed/a", "fixed/new", "PermissionDenied dest"],
  [["link"], "dir", "new", "PermissionDenied path"],
  [["copyFile"], "dir", "new", "IsDirectory path"],
  [[...copies, "move"], "a", "dir", "IsDirectory dest", overwrite],
  [all, "a", "dir", "AlreadyExists dest"],
  [[...copies, "move", "link"], "a", "b", "AlreadyExists dest"],
  [copies, "fifo", "new", "Unsupported path"],
  [[...copies, "move"], "a", "fifo", "InvalidArgument dest", overwrite],
  [["move"], "dir/.", "new", "InvalidArgument path"],
  [["move"], "a", "dir/.", "InvalidArgument dest"],
  [["rename"], "dir/.", "new", "Busy path"],
  [[...copies, "move"], "a", "a", "InvalidArgument"],
  [["copyTree", ...renames], "dir", "dir/new", "InvalidArgument"],
  [["copyFile", "move"], "a", "new", "InvalidArgument", { createParents: 1 }],
  [["link"], "a", "new", "Io", { createParents: 1 }],
];
const cases = table.flatMap(([ops, from, to, blame, options]) =>
  ops.map((op) => ({ op, from, to, blame, options })),
);

const places = [
  ...forms.map(({ name, host }) => ({
    name,
    open: async (dir: string) => ({ files: host, at: (path) => path && `${dir}/${path}` }),
  })),
  ...rootModes.map(([mode, base]) => ({
    name: `a Root, ${mode}`,
    open: async (dir: string) => ({ files: await value(base.openRoot(dir)), at: (path) => path }),
  })),
];

describe.each(places)("in $name", ({ open }) => {
  const attempt = (op: string, from: string, to: string, options?: object) =>
    asOrdinaryUser(async () => {
      const { dir } = scratch(layout);
      if ([from, to].includes("fifo")) mkfifo(`${dir}/fifo`);
      const { files, at }: any = await open(dir);
      try {
        return await failure(files[op](op === "symlink" ? from : at(from), at(to), options));
      } finally {
        await files.close?.();
      }
    });

  test.each(cases)("$op $from to $to with $options is $blame", async (one) => {
    const error = await attempt(one.op, one.from, one.to, one.options);
    expect(blameOf(error)).toBe(one.blame);
    expect(await sweptBlames(one.op)).toContain(blameOf(error));
  });

  test.each([
    ["NotFound path", "text", "no/new"],
    ["NotDirectory path", "text", "a/new"],
    ["AlreadyExists path", "text", "a"],
    ["AlreadyExists path", "t/".repeat(600), "a"],
    ["PermissionDenied path", "text", "fixed/new"],
    ["InvalidPath path", "text", "new\0"],
    ["InvalidPath path", "text", long],
    ["InvalidPath path", "t/".repeat(600), long],
    ["InvalidPath dest", "text\0", "new"],
    ["InvalidPath dest", "t/".repeat(3000), "new"],
    ["NotFound dest", "", "new"],
  ])("symlink gives %s (%#), since its path is the link", async (blame, text, path) => {
    expect(blameOf(await attempt("symlink", text, path))).toBe(blame);
    expect(await sweptBlames("symlink")).toContain(blame);
  });
});

describe.each(forms)("in $name", ({ host }) => {
  test.each([
    [{ "from/sub/x": "file 000 x" }, {}, "PermissionDenied path"],
    [{ "from/sub/x": "dir 000" }, {}, "PermissionDenied path"],
    [{ "from/sub/x": "x", "from/sub": "dir 444" }, {}, "PermissionDenied path"],
    [{ "from/sub/x": "x", "to/sub": "dir 555" }, {}, "PermissionDenied dest"],
    [{ "from/sub/x": "link y", "to/sub": "dir 555" }, {}, "PermissionDenied dest"],
    [{ "from/sub/x": "dir 755", "to/sub": "dir 555" }, {}, "PermissionDenied dest"],
    [{ "from/sub/x": "x", "to/sub/x": "old" }, {}, "AlreadyExists dest"],
    [{ "from/sub/x": "x", "to/sub/x": "dir 755" }, overwrite, "IsDirectory dest"],
    [{ "from/sub/x": "link no" }, { followLinks: true }, "NotFound path"],
    [{ "from/sub/x": "link .." }, { followLinks: true }, "InvalidPath path"],
  ])("copyTree of %j with %j blames the entry: %s", (entries, options, blame) =>
    asOrdinaryUser(async () => {
      const { at } = scratch(entries);
      const error = await failure(host.copyTree(at("from"), at("to"), options));
      expect(blameOf(error)).toBe(blame);
      expect(error).toMatchObject({ path: at("from/sub/x"), dest: at("to/sub/x") });
    }),
  );

  test.each([
    ["move", "secret", "new", "PermissionDenied path"],
    ["move", "shut", "new", "PermissionDenied path"],
    ["move", "fixed/a", "new", "PermissionDenied path"],
    ["move", "fixed/a", "fixed/new", "PermissionDenied dest"],
    ["move", "dir", "fixed/new", "PermissionDenied dest"],
    ["move", "alias", "fixed/new", "PermissionDenied dest"],
    ["move", "dir", "no/new", "NotFound dest"],
    ["rename", "a", "new", "CrossDevice"],
    ["link", "a", "new", "CrossDevice"],
  ])("across devices, %s %s to %s is %s", (op, from, to, blame) => {
    needs("a second device");
    return asOrdinaryUser(async () => {
      const [here, there] = [scratch(layout), scratch(layout, otherDevice)];
      expect(blameOf(await failure(host[op](here.at(from), there.at(to))))).toBe(blame);
    });
  });

  test.each([
    ["shared/theirs", "shared/new", "PermissionDenied path"],
    ["shared/mine", "shared/theirs", "PermissionDenied dest"],
  ])("in a sticky directory, renaming %s to %s is %s", async (from, to, blame) => {
    needs("root");
    const { dir, at } = scratch({ "shared/theirs": "", shared: "dir 1777" });
    fs.chmodSync(dir, 0o755);
    await asOrdinaryUser(async () => {
      fs.writeFileSync(at("shared/mine"), "");
      expect(blameOf(await failure(host.rename(at(from), at(to))))).toBe(blame);
      expect(blameOf(await failure(host.move(at(from), at(to), overwrite)))).toBe(blame);
    });
  });

  test.each(all)("%s blames the argument that is no path", async (op) => {
    const { at } = scratch();
    expect(blameOf(await failure(host[op](1, at("b"))))).toBe("InvalidPath path");
    expect(blameOf(await failure(host[op](at("a"), null)))).toBe("InvalidPath dest");
  });

  test("an operation with one path has no side", async () => {
    expect(await failure(host.stat("a\0"))).not.toHaveProperty("side");
  });
});

test.each(rootModes)("a Root, %s, blames the path that leads outside it", async (_, base) => {
  const { at } = scratch({ "root/a": "a", "root/out": "link ..", b: "b" });
  await using root = await value(base.openRoot(at("root")));
  const outside = (side: string) => ({ code: "ERR_OUTSIDE_ROOT", side });
  for (const op of all) {
    for (const path of ["../b", "out/b", at("b")]) {
      expect(await failure(root[op](path, "new")), op).toMatchObject(outside("path"));
      expect(await failure(root[op]("a", path)), op).toMatchObject(outside("dest"));
    }
  }
  expect(await failure(root.symlink("a", "../new"))).toMatchObject(outside("path"));
});

test("a closed Root is the fault of neither path", async () => {
  const root = await value(host.openRoot(scratch({ a: "a" }).dir));
  await value(root.close());
  for (const op of [...all, "symlink"])
    expect(blameOf(await failure(root[op]("a", "b"))), op).toBe("Io");
});

describe("in memory", () => {
  const memory = () => fileSystem(memfs({ "/a": "a", "/b": "b", "/dir/a": "a" }).fs);

  test.each(all)("%s", async (op) => {
    expect(blameOf(await failure(memory()[op]("/no", "/new")))).toBe("NotFound path");
    expect(blameOf(await failure(memory()[op]("/a", "/dir")))).toBe("AlreadyExists dest");
  });

  test.each(exceptTree)("%s to a directory that is missing", async (op) => {
    expect(blameOf(await failure(memory()[op]("/a", "/no/new")))).toBe("NotFound dest");
  });

  test("copyTree with into blames each file system for its own failure", () =>
    asOrdinaryUser(async () => {
      const { at } = scratch(layout);
      const copy = (from: string, to: string) =>
        failure(host.copyTree(at(from), to, { into: memory() })).then(blameOf);
      expect(await copy("secret", "/new")).toBe("PermissionDenied path");
      expect(await copy("dir", "/dir")).toBe("AlreadyExists dest");
      expect(await copy("dir", "/a/new")).toBe("NotDirectory dest");
    }));
});

describe("in kindfs/fp-ts", () => {
  const left = async (task): Promise<any> => failure(fp.fromEither(await task()));

  test("a task's error has the side", async () => {
    const { at } = scratch({ a: "a" });
    expect(blameOf(await left(fp.copyFile(at("no"), at("b"))))).toBe("NotFound path");
    expect(blameOf(await left(fp.copyFile(at("a"), at("no/b"))))).toBe("NotFound dest");
  });

  test("the codec keeps a side, and needs none", async () => {
    const { at } = scratch();
    const { side, ...without } = await left(fp.copyFile(at("no"), at("b")));
    expect(fp.FsErrorCodec.decode({ ...without, side })).toMatchObject({ right: { side: "path" } });
    expect(fp.FsErrorCodec.decode(without)).toEqual({ _tag: "Right", right: without });
  });

  describe.each([
    ["FsErrorCodec", { kind: "NotFound" }],
    ["DecodeErrorCodec", { kind: "InvalidJson", line: 1, column: 2 }],
    ["ProcessErrorCodec", { kind: "Exited", exitCode: 1, stderr: "" }],
    ["EnvErrorCodec", { kind: "MissingEnv", variable: "A" }],
  ])("%s", (codec, fields) => {
    test.each(["server", 2, null, { at: "left" }])("keeps a program's own side, %j", (side) => {
      const stored = { op: "stat", path: "a", code: "E", message: "m", ...fields, side };
      expect(fp[codec].decode(stored)).toEqual({ _tag: "Right", right: stored });
    });
  });
});

test("a full disk, a read-only one and a mount point", async () => {
  needs("a mount namespace");
  const { dir } = scratch({ big: "x".repeat(200_000), full: "dir 755", ro: "dir 755", a: "a" });
  const script = `process.chdir(args[0]);
    (await import("node:child_process")).execSync(
      "mount -t tmpfs -o size=16k none full && mount -t tmpfs none ro && echo a >ro/a && " +
      "mount -o remount,bind,ro ro && touch bound && mount --bind a bound");
    const seen = {};
    for (const call of JSON.parse(args[1])) {
      const [op, from, to] = call.split(" ");
      const { kind, side } = (await k[op](from, to)).error;
      seen[call] = side ? kind + " " + side : kind;
    }
    say(seen);`;
  const expected = {
    "copyFile big full/x": "NoSpace dest",
    "copyTree big full/x": "NoSpace dest",
    "move big full/x": "NoSpace dest",
    "copyFile a ro/x": "ReadOnly dest",
    "copyTree a ro/x": "ReadOnly dest",
    "move big ro/x": "ReadOnly dest",
    "move ro/a x": "ReadOnly path",
    "link ro/a ro/x": "ReadOnly dest",
    "symlink a ro/x": "ReadOnly path",
    "rename ro/a ro/x": "ReadOnly",
    "rename bound y": "Busy path",
    "rename big bound": "Busy dest",
  };
  const args = [dir, JSON.stringify(Object.keys(expected))];
  expect(await inChild(script, args, { before: inMountNamespace })).toEqual(expected);
  for (const [call, blame] of Object.entries(expected))
    expect(await sweptBlames(call.split(" ")[0])).toContain(blame);
});

test("Node's permission model is blamed on the path that it does not allow", async () => {
  const { dir } = scratch({ "open/a": "a", "closed/a": "a" });
  const flag = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const script = `const at = (name) => args[0] + "/" + name;
    const blame = async (op, from, to) => (await k[op](at(from), at(to))).error.side;
    say([await blame("rename", "closed/a", "open/b"), await blame("rename", "open/a", "closed/b"),
      await blame("link", "closed/a", "open/b"), await blame("link", "open/a", "closed/b"),
      await blame("copyFile", "open/a", "closed/b")]);`;
  const env = { NODE_OPTIONS: `${flag} --allow-fs-read=* --allow-fs-write=${dir}/open/*` };
  expect(await inChild(script, [dir], { env })).toEqual(["path", "dest", "path", "dest", "dest"]);
});
