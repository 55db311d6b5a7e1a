import fs from "node:fs";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { faulty } from "../support/faulty.js";
import { isRoot, needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { asOrdinaryUser, fileWith, mkfifo, scratch, snapshot } from "../support/scratch.js";

needs("POSIX paths", "permission bits");

describe("stat", () => {
  test("gives plain data", async () => {
    const { at } = scratch({ "dir/a": "file 640 hello" });
    const info = await value(k.stat(at("dir/a")));
    const { mtimeMs, uid } = fs.statSync(at("dir/a"));
    expect(info).toMatchObject({
      name: "a",
      type: "file",
      size: 5,
      mode: 0o640,
      nlink: 1,
      mtimeMs,
      uid,
    });
    expect(JSON.parse(JSON.stringify(info))).toStrictEqual(info);
    expect(
      (await Promise.all([at("dir//"), "/"].map((path) => value(k.stat(path))))).map(
        ({ name }) => name,
      ),
    ).toEqual(["dir", "/"]);
  });

  test("sameFile goes by identity", async () => {
    const { at } = scratch({ a: "", b: "", soft: "link a" });
    await value(k.link(at("a"), at("hard")));
    const [a, ...others] = await Promise.all(
      ["a", "hard", "soft", "b"].map((name) => value(k.stat(at(name)))),
    );
    expect(others.map((other) => k.sameFile(a, other))).toEqual([true, true, false]);
  });

  test("sameFile tells apart inodes that a number would round to one", async () => {
    const stat = (path, ...rest) => {
      const ino = 2n ** 60n + BigInt(path);
      rest.at(-1)(null, { mode: 0o100644, dev: 1, ino: rest.length > 1 ? ino : Number(ino) });
    };
    const [a, b] = await Promise.all(
      ["0", "1"].map((path) => value(k.fileSystem({ stat }).stat(path))),
    );
    expect(k.sameFile(a, b)).toBe(false);
    expect(k.sameFile(a, a)).toBe(true);
  });

  test.each([
    ["file", 0o644, "-rw-r--r--"],
    ["directory", 0o1777, "dtrwxrwxrwx"],
    ["symlink", 0o777, "Lrwxrwxrwx"],
    ["charDevice", 0o620, "Dcrw--w----"],
    ["fifo", 0o600, "prw-------"],
    ["file", 0o6755, "ugrwxr-xr-x"],
  ] as const)("formatMode of a %s with mode %d", (type, mode, text) => {
    expect(k.formatMode({ type, mode })).toBe(text);
  });
});

test("exists is false only when it can tell", () =>
  asOrdinaryUser(async () => {
    const { at } = scratch({
      file: "",
      dangling: "link nowhere",
      loop: "link loop",
      "locked/a": "",
      locked: "dir 000",
    });
    const answers = ["file", "missing", "file/x", "dangling", "loop", "locked/a"].map((name) =>
      k.exists(at(name)).match(Boolean, (e) => e.kind),
    );
    expect(await Promise.all(answers)).toEqual([
      true,
      false,
      false,
      false,
      "InvalidPath",
      "PermissionDenied",
    ]);
  }));

test("readDir sorts by bytes, gives types, and loses no name", async () => {
  needs("names that are not UTF-8");
  const { dir, at } = scratch({
    b: "",
    B: "dir 755",
    "\u{1d11e}": "",
    "\uff5e": "link b",
    "\ufffd": "",
  });
  mkfifo(at("a"));
  fs.writeFileSync(Buffer.concat([Buffer.from(at("é")), Buffer.of(0xff)]), "odd");
  const entries = await value(k.readDir(dir));
  expect(entries.map(({ name, type }) => `${name} ${type}`)).toEqual([
    "B directory",
    "a fifo",
    "b file",
    "é\udcff file",
    "\uff5e symlink",
    "\ufffd file",
    "\u{1d11e} file",
  ]);
  expect(await value(k.readText(at("é\udcff")))).toBe("odd");
});

test("realPath resolves a link before the .. after it", async () => {
  const { at } = scratch({ "a/b": "dir 755", "a/c": "", link: "link a/b" });
  expect(await value(k.realPath(at("link/../c")))).toBe(at("a/c"));
});

describe("an error about two paths blames the right one", () => {
  test.each(["rename", "link", "move", "copyFile"] as const)("%s", async (op) => {
    const { at } = scratch({ a: "" });
    expect(await failure(k[op](at("a"), at("no/b")))).toMatchObject({
      kind: "NotFound",
      path: at("a"),
      dest: at("no/b"),
      message: `${op} ${at("a")} -> ${at("no/b")}: destination: no such file or directory`,
    });
    expect((await failure(k[op](at("no"), at("b")))).message).toMatch(/: source: no such file/);
  });

  test("symlink", async () => {
    const { at } = scratch();
    expect(await failure(k.symlink("target", at("no/b")))).toMatchObject({
      path: at("no/b"),
      dest: "target",
      message: `symlink ${at("no/b")} -> target: cannot create the link: no such file or directory`,
    });
  });
});

describe("mkdirAll", () => {
  test("is safe to race, and takes a mode, dots and slashes", async () => {
    const { dir, at } = scratch();
    await Promise.all(
      Array.from({ length: 20 }, () => value(k.mkdirAll(at("a//b/./c/../d/"), { mode: 0o700 }))),
    );
    expect(snapshot(dir)).toEqual({
      a: "dir 700",
      "a/b": "dir 700",
      "a/b/c": "dir 700",
      "a/b/d": "dir 700",
    });
  });

  test("ends where a parent exists and the child is still refused as missing", async () => {
    const { at } = scratch();
    const proclike = faulty((call, [path]) =>
      call === "mkdir" && path.endsWith("/x") ? "ENOENT" : undefined,
    );
    expect(await kindOf(proclike.mkdirAll(at("x/y")))).toBe("NotFound");
  });

  test("finds a bad link in the way", async () => {
    const { at } = scratch({ dangling: "link nowhere", loop: "link loop" });
    expect(
      await Promise.all(["dangling/a", "loop/a"].map((name) => kindOf(k.mkdirAll(at(name))))),
    ).toEqual(["NotDirectory", "NotDirectory"]);
  });
});

describe("removeAll", () => {
  test("removes what it can, then names what stayed", () =>
    asOrdinaryUser(async () => {
      const { dir, at } = scratch({
        "top/frozen/open/leaf": "",
        "top/frozen": "dir 555",
        "top/z": "",
        "top/unreadable": "dir 000",
      });
      expect(await failure(k.removeAll(at("top")))).toMatchObject({
        kind: "PermissionDenied",
        path: at("top/frozen/open"),
      });
      expect(Object.keys(snapshot(dir))).toEqual(["top", "top/frozen", "top/frozen/open"]);
    }));

  test("never follows a link, even one named with a slash", async () => {
    const { dir, at } = scratch({ "keep/a": "", "top/link": "link ../keep", link: "link keep" });
    await value(k.removeAll(at("top")));
    await value(k.removeAll(at("link/")));
    expect(Object.keys(snapshot(dir))).toEqual(["keep", "keep/a"]);
  });

  test("refuses a path that ends in dots", async () => {
    const { dir, at } = scratch({ "a/b/c": "" });
    expect(
      await Promise.all(["a/b/..", "a/./"].map((name) => kindOf(k.removeAll(at(name))))),
    ).toEqual(["InvalidArgument", "InvalidArgument"]);
    expect(snapshot(dir)).toHaveProperty(["a/b/c"]);
  });

  test("of a tree deeper than the longest path is an honest error", async () => {
    needs("Linux's error codes and limits");
    const { at } = scratch({ top: "dir 755" });
    for (let depth = 0; depth < 25; depth++) {
      fs.mkdirSync(at("next"));
      fs.renameSync(at("top"), at(`next/${"d".repeat(200)}`));
      fs.renameSync(at("next"), at("top"));
    }
    expect(await failure(k.removeAll(at("top")))).toMatchObject({
      kind: "InvalidPath",
      code: "ENAMETOOLONG",
    });
    expect(fs.existsSync(at("top"))).toBe(true);
  });

  test("is safe to race, and goes back for an entry that came late", async () => {
    const { dir, at } = scratch(
      Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`top/${n % 9}/${n}`, ""])),
    );
    await Promise.all([1, 2, 3].map(() => value(k.removeAll(at("top")))));
    fs.mkdirSync(at("top"));
    let late = 1;
    await value(
      faulty(
        (call) => void (call === "rmdir" && late-- > 0 && fs.writeFileSync(at("top/late"), "")),
      ).removeAll(at("top")),
    );
    expect(snapshot(dir)).toEqual({});
  });

  test("reports progress, stops at a signal, and lets a throw out", async () => {
    const { at } = scratch({ "a/b/c": "", "d/e/f": "", "g/h": "" });
    const seen: unknown[] = [];
    await value(k.removeAll(at("a"), { onProgress: (progress) => void seen.push(progress) }));
    expect(seen).toEqual([
      { path: at("a/b/c"), type: "file", entries: 1 },
      { path: at("a/b"), type: "directory", entries: 2 },
      { path: at("a"), type: "directory", entries: 3 },
    ]);
    const controller = new AbortController();
    expect(
      await kindOf(
        k.removeAll(at("d"), { signal: controller.signal, onProgress: () => controller.abort() }),
      ),
    ).toBe("Aborted");
    expect(fs.existsSync(at("d"))).toBe(true);
    await expect(k.removeAll(at("g"), { onProgress: () => JSON.parse("{") })).rejects.toThrow(
      SyntaxError,
    );
  });
});

describe("attributes", () => {
  test("chtimes is exact to the millisecond, before 1970 too, and can leave a time alone", async () => {
    const path = fileWith("");
    const times = () =>
      [fs.statSync(path).atimeMs, fs.statSync(path).mtimeMs].map((ms) => Math.floor(ms));
    for (const ms of [1_700_000_000_001, 1_700_000_000_123, 1001, 0, -86_400_000]) {
      await value(k.chtimes(path, new Date(ms), ms + 7));
      expect(times()).toEqual([ms, ms + 7]);
    }
    await value(k.chtimes(path, undefined, 5000));
    expect(times()).toEqual([-86_400_000, 5000]);
    expect(await kindOf(k.chtimes(path, new Date(NaN), 0))).toBe("InvalidArgument");
  });

  test("chown follows a link and lchown does not", async () => {
    needs("users and groups");
    const { at } = scratch({ file: "", link: "link file", dangling: "link nowhere" });
    const [uid, gid] = isRoot ? [1234, 5678] : [process.getuid!(), process.getgid!()];
    await value(k.chown(at("link"), uid, -1));
    await value(k.lchown(at("dangling"), -1, gid));
    expect([fs.statSync(at("file")).uid, fs.lstatSync(at("dangling")).gid]).toEqual([uid, gid]);
    expect(await kindOf(k.chown(at("dangling"), -1, -1))).toBe("NotFound");
  });

  test("truncate cuts and lengthens, and a bad size or mode changes nothing", async () => {
    const { dir, at } = scratch({ a: "hello" });
    const bad = [
      k.truncate(at("a"), -1),
      k.truncate(at("a"), undefined as any),
      k.chmod(at("a"), "777" as any),
      k.truncate(mkfifo(at("fifo")), 0),
    ];
    expect(new Set(await Promise.all(bad.map(kindOf)))).toEqual(new Set(["InvalidArgument"]));
    await value(k.truncate(at("a"), 2).andThen(() => k.truncate(at("a"), 3)));
    expect(snapshot(dir).a).toBe("file 644 he\0");
  });
});
