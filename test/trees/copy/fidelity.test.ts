// What a copy keeps and does not keep, whichever version of libuv makes it.
import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { otherDevice } from "../../support/devices.js";
import { forms } from "../../support/forms.js";
import { needs } from "../../support/needs.js";
import { failure, seeded, value } from "../../support/results.js";
import { scratch, snapshot, sparse } from "../../support/scratch.js";

needs("permission bits");

describe.each(forms)("$name", ({ host: k, faulty }) => {
  describe("syncing", () => {
    const steps = async (op: string, old: object, options: object) => {
      const { at } = scratch({ "from/a": "new", ...old });
      const calls: string[] = [];
      const [from, to] = op === "copyFile" ? ["from/a", "to/a"] : ["from", "to"];
      await value(
        faulty((call) => void calls.push(call))[op](at(from), at(to), {
          createParents: true,
          ...options,
        }),
      );
      return calls.filter((call) => /fsync|rename/.test(call));
    };

    test.each([
      ["copyFile", { "to/a": "old" }, { overwrite: true }, ["fsync", "rename", "fsync"]],
      ["copyFile", { "to/a": "old" }, { overwrite: true, durable: false }, ["rename"]],
      ["copyFile", {}, {}, []],
      ["copyFile", {}, { durable: true }, ["fsync", "fsync"]],
      ["copyTree", { "to/a": "old" }, { overwrite: true }, ["fsync", "rename"]],
      ["copyTree", { "to/a": "old" }, { overwrite: true, durable: false }, ["rename"]],
      ["copyTree", {}, { overwrite: true }, []],
      ["copyTree", {}, { durable: true }, ["fsync", "fsync", "fsync"]],
    ])("%s onto %j with %j makes the calls %j", async (op, old, options, expected) => {
      expect(await steps(op, old, options)).toEqual(expected);
    });
  });

  describe("the owner", () => {
    needs("root");
    const owner = (path: string) => [fs.lstatSync(path).uid, fs.lstatSync(path).gid];

    test.each([
      [1234, 5678],
      [0, 5678],
    ])("of root's copy of a file of %d:%d is root", async (uid, gid) => {
      const { at } = scratch({ "from/a": "a", old: "old" });
      fs.chownSync(at("from/a"), uid, gid);
      await value(k.copyFile(at("from/a"), at("new")));
      await value(k.copyFile(at("from/a"), at("old"), { overwrite: true }));
      await value(k.copyTree(at("from"), at("to")));
      expect(["new", "old", "to/a"].map(at).map(owner)).toEqual(Array(3).fill([0, 0]));
    });

    test("in a setgid directory has that directory's group", async () => {
      needs("Linux's rules for groups and modes");
      const { at } = scratch({ "from/sub/a": "a", shared: "dir 755" });
      fs.chownSync(at("shared"), 0, 5678);
      fs.chmodSync(at("shared"), 0o2775);
      await value(k.copyFile(at("from/sub/a"), at("shared/a")));
      await value(k.copyTree(at("from/sub/a"), at("shared/b")));
      await value(k.copyTree(at("from"), at("shared/to")));
      expect(["a", "b", "to/sub", "to/sub/a"].map((name) => owner(at(`shared/${name}`)))).toEqual(
        Array(4).fill([0, 5678]),
      );
    });
  });

  test("directories that are copied into a setgid directory keep that bit", async () => {
    needs("Linux's rules for groups and modes");
    const { at } = scratch({ from: "dir 750", "from/sub/a": "a", shared: "dir 2775" });
    await value(k.copyTree(at("from"), at("shared/to")));
    await value(k.copyTree(at("from"), at("plain")));
    expect(snapshot(at("shared"))).toEqual({
      to: "dir 2750",
      "to/sub": "dir 2755",
      "to/sub/a": "file 644 a",
    });
    expect(snapshot(at("plain")).sub).toBe("dir 755");
  });

  test("a small file in a new tree keeps its holes, and its times if asked", async () => {
    const { at } = scratch({ "from/a": "a" });
    fs.appendFileSync(sparse(at("from/holes"), 60_000), "end");
    fs.utimesSync(at("from/a"), 1000, 2000);
    await value(k.copyTree(at("from"), at("plain")));
    await value(k.copyTree(at("from"), at("timed"), { preserveTimes: true }));
    expect(fs.readFileSync(at("plain/holes"))).toEqual(fs.readFileSync(at("from/holes")));
    expect(fs.statSync(at("plain/holes")).blocks * 512).toBeLessThan(30_000);
    expect(fs.statSync(at("timed/a")).mtimeMs).toBe(2_000_000);
  });

  describe("times", () => {
    test("are set and kept exactly", async () => {
      const { at } = scratch({ a: "a" });
      await fc.assert(
        fc.asyncProperty(fc.integer({ min: 0, max: 2e12 }), async (ms) => {
          await value(k.chtimes(at("a"), ms, ms));
          await value(
            k.copyFile(at("a"), at("b"), { overwrite: true, preserveTimes: true, durable: false }),
          );
          // Node takes seconds as a float, which before 2005 can be coarser than one of milliseconds.
          const seen = ["a", "b"].map((name) => fs.statSync(at(name)).mtimeMs);
          const toMicroseconds = (time) => (ms < 2 ** 40 ? Math.floor(time * 1000) / 1000 : time);
          expect(seen.map(toMicroseconds)).toEqual([ms, ms]);
        }),
        seeded(),
      );
    });

    test("are those of the copying, without preserveTimes", async () => {
      const { at } = scratch({ "from/a": "a" });
      fs.utimesSync(at("from/a"), 1000, 1000);
      await value(
        k.copyFile(at("from/a"), at("b")).andThen(() => k.copyTree(at("from"), at("to"))),
      );
      const start = fs.statSync(at("from/a")).ctimeMs - 1000;
      expect(["b", "to/a"].map((name) => fs.statSync(at(name)).mtimeMs > start)).toEqual([
        true,
        true,
      ]);
    });
  });

  test.each([
    ["copyFile", undefined],
    ["copyFile", otherDevice],
    ["copyTree", otherDevice],
    ["move", otherDevice],
  ])("%s to %s keeps a sparse file sparse, and whole", async (op, device) => {
    const size = 40 * 2 ** 20 + 5;
    const [from, to] = [sparse(scratch().at("a"), size), scratch({}, device).at("a")];
    const fd = fs.openSync(from, "r+");
    for (const offset of [0, 4095, 2 ** 20 - 1, 30 * 2 ** 20]) fs.writeSync(fd, "data", offset);
    fs.closeSync(fd);
    const content = fs.readFileSync(from);
    await value(k[op](from, to));
    expect(fs.readFileSync(to).equals(content)).toBe(true);
    expect(fs.statSync(to).blocks).toBeLessThan(1024);
  });

  test("the filter is asked about the entries below the source, and not about the source", async () => {
    const { at } = scratch({ a: "a" });
    await value(k.copyTree(at("a"), at("b"), { filter: () => false }));
    expect(fs.readFileSync(at("b"), "utf8")).toBe("a");
  });

  describe("an entry that changes during a move across devices stays", () => {
    needs("a second device");
    const relink = (path: string) => (fs.rmSync(path), fs.symlinkSync("elsewhere", path));

    test.each([
      ["a link that is pointed elsewhere", "x", { x: "link a" }, relink, "link elsewhere"],
      ["the same, in a directory", "x/y", { "x/y": "link a" }, relink, "link elsewhere"],
      ["a file that becomes a link", "x/y", { "x/y": "a" }, relink, "link elsewhere"],
      [
        "a link that becomes a file",
        "x/y",
        { "x/y": "link a" },
        (path) => (fs.rmSync(path), fs.writeFileSync(path, "b")),
        "file 644 b",
      ],
      [
        "a file that becomes a directory",
        "x/y",
        { "x/y": "a" },
        (path) => (fs.rmSync(path), fs.mkdirSync(path)),
        "dir 755",
      ],
    ])("%s", async (_, name, layout, change, left) => {
      const [from, to] = [scratch(layout), scratch({}, otherDevice)];
      const system = faulty((call, [source]) => {
        if (call === "rename" && String(source).startsWith(to.dir)) change(from.at(name));
      });
      expect(await failure(system.move(from.at("x"), to.at("x")))).toMatchObject({
        kind: "Busy",
        replaced: true,
        path: from.at(name),
      });
      expect(snapshot(from.dir)[name]).toBe(left);
    });
  });
});
