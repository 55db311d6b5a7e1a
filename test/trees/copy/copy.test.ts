import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { copyFile, copyTree, removeAll, walk } from "kindfs";
import { execute, inChild, repository } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { asOrdinaryUser, mkfifo, scratch, snapshot, sparse } from "../../support/scratch.js";

needs("POSIX paths", "permission bits");

const tree = {
  "src/a": "file 755 a",
  "src/empty": "file 600 ",
  "src/frozen/b": "file 444 b",
  "src/frozen": "dir 555",
  "src/none": "dir 777",
  "src/up": "link ../src/./a",
  "src/dangling": "link nowhere",
};

describe("copyFile", () => {
  test("keeps the mode, and the times on request", async () => {
    const { dir, at } = scratch({ a: "file 666 a", link: "link a" });
    fs.utimesSync(at("a"), 1000, 2000.5);
    await value(copyFile(at("link"), at("new/b"), { preserveTimes: true, createParents: true }));
    expect([fs.statSync(at("new/b")).mtimeMs, snapshot(dir)["new/b"]]).toEqual([
      2000500,
      "file 666 a",
    ]);
  });

  test("replaces only when told to, and then through a link", async () => {
    const { dir, at } = scratch({
      a: "file 600 new",
      b: "file 444 old",
      link: "link b",
      dir: "dir 755",
    });
    expect(await failure(copyFile(at("a"), at("b")))).toMatchObject({
      kind: "AlreadyExists",
      replaced: false,
    });
    expect(await kindOf(copyFile(at("a"), at("dir"), { overwrite: true }))).toBe("IsDirectory");
    await value(copyFile(at("a"), at("link"), { overwrite: true }));
    expect(snapshot(dir)).toEqual({
      a: "file 600 new",
      b: "file 600 new",
      link: "link b",
      dir: "dir 755",
    });
  });

  test("leaves the old destination whole when it fails part-way", async () => {
    const { dir, at } = scratch({ a: "n".repeat(20_000), b: "old" });
    const script = `say([kind(await k.copyFile(args[0], args[1], { overwrite: true })), kind(await k.copyFile(args[0], args[2]))])`;
    expect(await inChild(script, [at("a"), at("b"), at("c")], { ulimit: "-f 4" })).toEqual([
      "TooLarge",
      "TooLarge",
    ]);
    expect([fs.readdirSync(dir), fs.readFileSync(at("b"), "utf8")]).toEqual([["a", "b"], "old"]);
  });

  test("counts `written` from the start of the file, with or without holes", async () => {
    const { at } = scratch({ full: "n".repeat(4_000_000) });
    fs.appendFileSync(sparse(at("holes"), 1_228_800), "n".repeat(3_000_000));
    const script = `const signal = new AbortController().signal;
      const written = async (from) => (await k.copyFile(from, args[2], { signal })).error.written;
      const limit = (await k.writeFile(args[3], Buffer.alloc(4_000_000))).error.written;
      say([limit, await written(args[0]), await written(args[1])]);`;
    const paths = ["full", "holes", "copy", "probe"].map((name) => at(name));
    const [limit, ...written] = await inChild(script, paths, { ulimit: "-f 3000" });
    expect(limit).toBeGreaterThan(1_228_800);
    expect(written).toEqual([limit, limit]);
  });

  test("knows the same file by identity, and never opens a FIFO", async () => {
    const { at } = scratch({ a: "a", soft: "link a" });
    fs.linkSync(at("a"), at("hard"));
    mkfifo(at("fifo"));
    const pairs = [
      ["a", "./a"],
      ["a", "soft"],
      ["hard", "a"],
      ["a", "fifo"],
      ["fifo", "b"],
      [".", "b"],
    ];
    const kinds = await Promise.all(
      pairs.map(([from, to]) => kindOf(copyFile(at(from), at(to), { overwrite: true }))),
    );
    expect(kinds).toEqual([...Array(4).fill("InvalidArgument"), "Unsupported", "IsDirectory"]);
  });

  test("copies a /proc file, whose size shows as 0", async () => {
    needs("/proc");
    const { at } = scratch();
    await value(copyFile("/proc/self/cmdline", at("a")));
    expect(fs.readFileSync(at("a"))).toEqual(fs.readFileSync("/proc/self/cmdline"));
  });

  test("can be stopped in the middle of a large file", async () => {
    const { dir, at } = scratch();
    expect(
      await kindOf(
        copyFile(sparse(at("big"), 4e9), at("copy"), { signal: AbortSignal.timeout(30) }),
      ),
    ).toBe("TimedOut");
    expect(fs.readdirSync(dir)).toEqual(["big"]);
  });
});

describe("copyTree", () => {
  test("keeps modes, read-only directories and link texts, and can be repeated", () =>
    asOrdinaryUser(async () => {
      const { at } = scratch(tree);
      await value(copyTree(at("src"), at("new/dst")));
      expect(snapshot(at("new/dst"))).toEqual(snapshot(at("src")));
      expect(await failure(copyTree(at("src"), at("new/dst")))).toMatchObject({
        kind: "AlreadyExists",
        dest: expect.stringContaining("dst/"),
      });
      fs.writeFileSync(at("src/a"), "changed");
      fs.writeFileSync(at("new/dst/extra"), "stays");
      await value(copyTree(at("src"), at("new/dst"), { overwrite: true }));
      expect(snapshot(at("new/dst"))).toEqual({ ...snapshot(at("src")), extra: "file 644 stays" });
    }));

  test("keeps times on request, of directories and links too", async () => {
    const { at } = scratch(tree);
    const names = ["a", "frozen", "up", "."];
    for (const name of names) fs.lutimesSync(at(`src/${name}`), 1000, 2000);
    await value(copyTree(at("src"), at("dst"), { preserveTimes: true }));
    expect(names.map((name) => fs.lstatSync(at(`dst/${name}`)).mtimeMs)).toEqual(
      Array(4).fill(2e6),
    );
  });

  test("filters, and reports progress", async () => {
    const { at } = scratch(tree);
    const reports: any[] = [];
    const filter = async ({ name, type }) => name !== "frozen" && type !== "symlink";
    await value(
      copyTree(at("src"), at("dst"), {
        filter,
        onProgress: (progress) => void reports.push(progress),
      }),
    );
    expect(Object.keys(snapshot(at("dst")))).toEqual(["a", "empty", "none"]);
    expect([reports.length, reports.at(-1)]).toEqual([
      4,
      { path: at("src"), type: "directory", entries: 4, bytes: 1 },
    ]);
  });

  test("stops at a signal or a throw", async () => {
    const { at } = scratch(
      Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`src/${n}`, "a"])),
    );
    const controller = new AbortController();
    expect(
      await kindOf(
        copyTree(at("src"), at("dst"), {
          signal: controller.signal,
          onProgress: () => controller.abort(),
        }),
      ),
    ).toBe("Aborted");
    expect(fs.readdirSync(at("dst")).length).toBeLessThan(50);
    await expect(
      copyTree(at("src"), at("other"), { filter: () => JSON.parse("{") }),
    ).rejects.toThrow(SyntaxError);
    await expect(
      copyTree(at("src"), at("third"), { onProgress: () => JSON.parse("{") }),
    ).rejects.toThrow(SyntaxError);
    expect(fs.readdirSync(at("third")).length).toBeLessThan(50);
  });

  test("with durable, syncs each small file of a new tree on the host", async () => {
    const { at } = scratch({ "src/a": "a", "src/b": "b" });
    const script = `const fs = process.getBuiltinModule("node:fs"), { fsync } = fs;
      let files = 0;
      fs.fsync = (fd, done) => ((files += fs.fstatSync(fd).isFile()), fsync(fd, done));
      say([kind(await k.copyTree(args[0], args[1], { durable: true })), files]);`;
    expect(await inChild(script, [at("src"), at("dst")])).toEqual(["ok", 2]);
  });

  test("copies a wide tree whole with few descriptors, and starts no more after an error", async () => {
    const names = Array.from({ length: 1200 }, (_, n) => String(n).padStart(4, "0"));
    const files = (dir, count) => names.slice(0, count).map((name) => [`${dir}/${name}`, name]);
    const { at } = scratch(Object.fromEntries([...files("src", 1200), ...files("taken", 512)]));
    const script = `say(kind(await k.copyTree(args[0], args[1])))`;
    expect(await inChild(script, [at("src"), at("dst")], { ulimit: "-n 40" })).toBe("ok");
    expect(snapshot(at("dst"))).toEqual(snapshot(at("src")));
    expect(await kindOf(copyTree(at("src"), at("taken")))).toBe("AlreadyExists");
    expect(fs.readdirSync(at("taken")).length).toBe(512);
  });

  test.each([
    "src",
    "src/",
    "src/new/deep",
    "src/frozen/x",
    "alias/x",
    "inner/x",
    "no/../src/x",
    "no/./more/../../alias/x",
  ])("refuses to copy into itself as %s", async (to) => {
    const { dir, at } = scratch({ ...tree, alias: "link src", inner: "link src/none" });
    const before = snapshot(dir);
    expect(await kindOf(copyTree(at("src"), at(to), { overwrite: true }))).toBe("InvalidArgument");
    expect(snapshot(dir)).toEqual(before);
  });

  test("copies beside itself under a longer name, and never writes into its source from above", async () => {
    const { at } = scratch({ "a/a/file": "inner", "a/file": "outer" });
    await value(copyTree(at("a"), at("a2")));
    expect(await kindOf(copyTree(at("a"), at("."), { overwrite: true }))).toBe("InvalidArgument");
    expect(snapshot(at("a"))).toEqual(snapshot(at("a2")));
  });

  test("writes through no link in the destination", async () => {
    const { dir, at } = scratch({
      "one/file": "new",
      "two/dir/file": "new",
      "out/file": "old",
      "dst/file": "link ../out/file",
      "dst/dir": "link ../out",
    });
    await value(copyTree(at("one"), at("dst"), { overwrite: true }));
    expect(await kindOf(copyTree(at("two"), at("dst"), { overwrite: true }))).toBe("NotDirectory");
    expect(snapshot(dir)).toMatchObject({ "out/file": "file 644 old", "dst/file": "file 644 new" });
  });

  test("names a FIFO instead of hanging on it, and copies a lone file", async () => {
    const { at } = scratch({ "src/a": "a" });
    expect(await failure(copyTree(at("src"), mkfifo(at("src/fifo")) && at("dst")))).toMatchObject({
      kind: "Unsupported",
      path: at("src/fifo"),
    });
    await value(copyTree(at("src/a"), at("lone")));
    expect(fs.readFileSync(at("lone"), "utf8")).toBe("a");
  });
});

test("a name that holds the byte 0xFF is walked, copied and removed", async () => {
  needs("names that are not UTF-8");
  const { dir, at } = scratch({ src: "dir 755" });
  const raw = (text: string) => Buffer.from(at(text), "latin1");
  fs.mkdirSync(raw("src/d\xff"));
  fs.writeFileSync(raw("src/d\xff/f\xff"), "text");
  fs.symlinkSync(Buffer.of(0xfe), raw("src/link"));
  await value(copyTree(at("src"), at("dst")));
  expect(
    await value(
      walk(at("dst"))
        .map(({ name }) => name)
        .toArray(),
    ),
  ).toEqual(["d\udcff", "f\udcff", "link"]);
  expect([
    fs.readFileSync(raw("dst/d\xff/f\xff"), "utf8"),
    fs.readlinkSync(raw("dst/link"), "buffer"),
  ]).toEqual(["text", Buffer.of(0xfe)]);
  await value(removeAll(raw("dst/d\xff")).andThen(() => removeAll(at("src"))));
  expect(Object.keys(snapshot(dir))).toEqual(["dst", "dst/link"]);
});

test(
  "node_modules is copied as diff sees it, walked as find lists it, and removed, under ulimit -n 64",
  { timeout: 300_000 },
  async () => {
    const { dir, at } = scratch();
    const source = `${repository}node_modules`;
    const limited = { ulimit: "-n 64" };
    // Vitest keeps its cache and its type checker's state there, and another test may be writing them.
    const copy = `say(kind(await k.copyTree(args[0], args[1], { filter: ({ name }) => !name.startsWith(".vite") && !name.endsWith(".tsbuildinfo") })))`;
    const excluded = ["-x", ".vite*", "-x", "*.tsbuildinfo"];
    expect(await inChild(copy, [source, at("copy")], limited)).toBe("ok");
    expect(
      await execute("diff", ["-r", "--no-dereference", ...excluded, source, at("copy")]),
    ).toMatchObject({ status: 0, stdout: "" });
    const walked = await inChild(
      `say((await k.walk(args[0]).map((entry) => entry.path).toArray()).value)`,
      [at("copy")],
      limited,
    );
    const found = (await execute("find", [at("copy"), "-mindepth", "1"])).stdout
      .trimEnd()
      .split("\n");
    expect(walked.length).toBeGreaterThan(10_000);
    expect(walked.sort().join() === found.sort().join()).toBe(true);
    expect([
      await inChild(`say(kind(await k.removeAll(args[0])))`, [at("copy")], limited),
      fs.readdirSync(dir),
    ]).toEqual(["ok", []]);
  },
);

const overstated = "/sys/kernel/mm/transparent_hugepage/enabled";

test.runIf(fs.existsSync(overstated))(
  "a file of /sys, which is shorter than it says, is copied and does not hang",
  async () => {
    const path = scratch().at("a");
    expect(await inChild(`say(kind(await k.copyFile(args[0], args[1])))`, [overstated, path])).toBe(
      "ok",
    );
    expect(fs.readFileSync(path)).toEqual(fs.readFileSync(overstated));
  },
);

test("a copy is setuid only if it has the same owner", async () => {
  needs("Linux's rules for groups and modes");
  needs("root");
  const { at } = scratch({ "src/own": "file 6755 a", "src/theirs": "a" });
  fs.chownSync(at("src/theirs"), 1234, 5678);
  fs.chmodSync(at("src/theirs"), 0o6755);
  await value(copyTree(at("src"), at("dst")));
  expect(snapshot(at("dst"))).toEqual({ own: "file 6755 a", theirs: "file 755 a" });
});

test("a repeated copyTree keeps the times of directories, and no link replaces its own target", async () => {
  const { at } = scratch({ "src/sub/a": "a", "links/a": "link ../dst/sub/a" });
  fs.utimesSync(at("src/sub"), 1000, 2000);
  const again = () => copyTree(at("src"), at("dst"), { overwrite: true, preserveTimes: true });
  await value(again().andThen(again));
  expect(fs.statSync(at("dst/sub")).mtimeMs).toBe(2e6);
  expect([
    await kindOf(copyTree(at("links"), at("dst/sub"), { overwrite: true })),
    snapshot(at("dst/sub")),
  ]).toEqual(["InvalidArgument", { a: "file 644 a" }]);
});
