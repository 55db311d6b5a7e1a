import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { move } from "kindfs";
import { otherDevice } from "../../support/devices.js";
import { failing, faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { asOrdinaryUser, mkfifo, scratch, snapshot } from "../../support/scratch.js";

needs("POSIX paths", "permission bits");

const tree = {
  "src/a": "file 755 a",
  "src/frozen/b": "file 444 b",
  "src/frozen": "dir 555",
  "src/link": "link ./a",
};

describe.each([["one device", undefined], ...(otherDevice ? [["two devices", otherDevice]] : [])])(
  "on %s",
  (_, parent) => {
    test("a directory, a file and a link arrive as they were", () =>
      asOrdinaryUser(async () => {
        const [from, to] = [
          scratch({ ...tree, file: "file 600 f", link: "link src" }),
          scratch({}, parent),
        ];
        fs.utimesSync(from.at("src/a"), 1000, 2000);
        const before = snapshot(from.dir);
        for (const name of ["link", "file", "src/"])
          await value(move(from.at(name), to.at(`new/${name}`), { createParents: true }));
        expect([
          snapshot(from.dir),
          snapshot(to.at("new")),
          fs.statSync(to.at("new/src/a")).mtimeMs,
        ]).toEqual([{}, before, 2e6]);
      }));

    test("nothing is replaced unless that is asked for, and never by another type", async () => {
      const from = scratch({ file: "new", "dir/new": "new" });
      const to = scratch(
        { file: "old", "dir/old": "old", empty: "dir 755", dangling: "link nowhere" },
        parent,
      );
      const before = [snapshot(from.dir), snapshot(to.dir)];
      const attempt = (a, b, overwrite = false) =>
        kindOf(move(from.at(a), to.at(b), { overwrite }));
      expect([
        await attempt("file", "file"),
        await attempt("file", "dangling"),
        await attempt("dir", "empty"),
      ]).toEqual(Array(3).fill("AlreadyExists"));
      expect([
        await attempt("file", "dir", true),
        await attempt("dir", "file", true),
        await attempt("file", "new/"),
      ]).toEqual(["IsDirectory", "NotDirectory", "NotDirectory"]);
      expect([snapshot(from.dir), snapshot(to.dir)]).toEqual(before);
      expect([await attempt("file", "file", true), await attempt("dir", "dir", true)]).toEqual([
        "ok",
        "ok",
      ]);
      expect(snapshot(to.dir)).toEqual({
        ...before[0],
        empty: "dir 755",
        dangling: "link nowhere",
      });
    });
  },
);

test.each([
  ["src", "src/frozen/x"],
  ["src", "alias/x"],
  ["src", "no/../src/new/x"],
  ["src", "./src"],
  ["src/a", "hard"],
  ["src/frozen", "src"],
  ["src/.", "other"],
])("moving %s to %s is InvalidArgument, and nothing changes", async (from, to) => {
  const { dir, at } = scratch({ ...tree, alias: "link src" });
  fs.linkSync(at("src/a"), at("hard"));
  const before = snapshot(dir);
  expect(await failure(move(at(from), at(to), { overwrite: true }))).toMatchObject({
    kind: "InvalidArgument",
    replaced: false,
  });
  expect(snapshot(dir)).toEqual(before);
});

test("of many files moved to one path at once, one arrives and the others stay", async () => {
  const names = ["0", "1", "2", "3", "4"];
  const { dir, at } = scratch(Object.fromEntries(names.map((name) => [name, name])));
  const kinds = await Promise.all(names.map((name) => kindOf(move(at(name), at("won")))));
  expect([
    kinds.filter((kind) => kind === "ok").length,
    Object.values(snapshot(dir))
      .map((spec) => spec.at(-1))
      .sort(),
  ]).toEqual([1, names]);
});

test("a file moves where there are no hard links", async () => {
  const { dir, at } = scratch({ a: "a" });
  await value(failing("link", "EPERM").move(at("a"), at("b")));
  expect(snapshot(dir)).toEqual({ b: "file 644 a" });
});

describe("across devices", () => {
  needs("a second device");
  test("it is staged, synced and renamed, and the source is removed last", async () => {
    const [from, to] = [scratch({ "src/a": "a" }), scratch({}, otherDevice)];
    const calls: string[] = [];
    const watched = faulty((call) => {
      if (call === "copyFile") expect(fs.existsSync(to.at("dst"))).toBe(false);
      if (/^(copyFile|fsync|rename|unlink|rmdir)$/.test(call)) calls.push(call);
    });
    await value(watched.move(from.at("src"), to.at("dst")));
    expect(calls).toEqual([
      "rename",
      "copyFile",
      "fsync",
      "fsync",
      "rename",
      "fsync",
      "unlink",
      "rmdir",
    ]);
  });

  test("a file that reaches the source during the copy is not lost", async () => {
    const [from, to] = [scratch({ "src/a": "a" }), scratch({}, otherDevice)];
    const racing = faulty(
      (call) => void (call === "copyFile" && fs.writeFileSync(from.at("src/late"), "late")),
    );
    expect(await failure(racing.move(from.at("src"), to.at("dst")))).toMatchObject({
      kind: "NotEmpty",
      replaced: true,
    });
    expect([snapshot(from.at("src")), snapshot(to.at("dst"))]).toEqual([
      { late: "file 644 late" },
      { a: "file 644 a" },
    ]);
  });

  test.each(["src", "src/a"])(
    "a file that is rewritten after it was copied is not lost from %s",
    async (name) => {
      const [from, to] = [scratch({ "src/a": "old" }), scratch({}, otherDevice)];
      fs.utimesSync(from.at("src/a"), 1000, 1000);
      const racing = faulty(
        (call) => void (call === "fsync" && fs.writeFileSync(from.at("src/a"), "new")),
      );
      expect(await failure(racing.move(from.at(name), to.at("dst")))).toMatchObject({
        kind: "Busy",
        replaced: true,
      });
      expect(snapshot(from.at("src"))).toEqual({ a: "file 644 new" });
    },
  );

  test("a FIFO in the tree stops it, and the error has no temporary name", async () => {
    const [from, to] = [scratch(tree), scratch({}, otherDevice)];
    mkfifo(from.at("src/z"));
    expect(await failure(move(from.at("src"), to.at("dst")))).toMatchObject({
      kind: "Unsupported",
      path: from.at("src/z"),
      dest: to.at("dst/z"),
    });
    expect([snapshot(to.dir), snapshot(from.dir)]).toMatchObject([{}, tree]);
    expect(fs.readdirSync(to.dir)).toEqual([]);
  });
});

test.each(["link", "rename"])(
  "a file that replaces the source just before the move's %s is not lost",
  async (step) => {
    const { dir, at } = scratch({ a: "old", newer: "new" });
    const racing = faulty(
      (call) =>
        void (call === step && fs.existsSync(at("newer")) && fs.renameSync(at("newer"), at("a"))),
    );
    await value(racing.move(at("a"), at("b")));
    expect(snapshot(dir)).toEqual({ b: "file 644 new" });
  },
);

test("a move that a sticky directory refuses leaves nothing behind", async () => {
  needs("root");
  const { dir, at } = scratch({ theirs: "file 666 a" });
  fs.chmodSync(dir, 0o1777);
  expect([
    await asOrdinaryUser(() => kindOf(move(at("theirs"), at("b")))),
    fs.readdirSync(dir),
  ]).toEqual(["PermissionDenied", ["theirs"]]);
});

test("a link does not replace the file that it leads to", async () => {
  const layout = { file: "file 644 data", link: "link file" };
  const { dir, at } = scratch(layout);
  expect([await kindOf(move(at("link"), at("file"), { overwrite: true })), snapshot(dir)]).toEqual([
    "InvalidArgument",
    layout,
  ]);
});

test("a directory is replaced even if it cannot be renamed, as in a lower layer of overlayfs", async () => {
  const { dir, at } = scratch({ "new/a": "new", "old/b": "old" });
  const layered = faulty((call, [from]) =>
    call === "rename" && from === at("old") ? "EXDEV" : undefined,
  );
  await value(layered.move(at("new"), at("old"), { overwrite: true }));
  expect(snapshot(dir)).toEqual({ old: "dir 755", "old/a": "file 644 new" });
});
