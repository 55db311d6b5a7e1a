import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { copyTree, openRoot, readAll } from "kindfs";
import { inChild } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { operations } from "../../support/operations.js";
import { failure, kindOf, value } from "../../support/results.js";
import { rootModes } from "../../support/roots.js";
import { asOrdinaryUser, scratch, snapshot } from "../../support/scratch.js";

describe.each(rootModes)("a Root %s", (_, base, raceFree) => {
  test("knows its name and its mode, and gives paths relative to itself", async () => {
    const { dir } = scratch({ "a/b": "", link: "link a/./b" });
    await using root = await value(base.openRoot(dir));
    expect([
      root.name,
      root.raceFree,
      await value(root.realPath("link")),
      await value(root.realPath("a/..")),
    ]).toEqual([dir, raceFree, "a/b", "."]);
    expect(await value(root.mkdirTemp())).toMatch(/^\.\/\d+$/);
    expect(await kindOf(root.fileFromFd(0))).toBe("InvalidArgument");
  });

  test("nests, and the inner root is confined to itself and outlives the outer", async () => {
    const outer = await value(base.openRoot(scratch({ "in/a": "a", b: "b" }).dir));
    await using inner = await value(outer.openRoot("in"));
    await value(outer.close());
    expect([await value(inner.readText("a")), await kindOf(inner.readText("../b"))]).toEqual([
      "a",
      "PermissionDenied",
    ]);
  });

  test("once closed gives Io with EBADF, and its open files stay usable", async () => {
    needs("POSIX error codes");
    const root = await value(base.openRoot(scratch({ "a/b": "text" }).dir));
    await using file = await value(root.open("a/b"));
    const pending = root.stat("a/b");
    await value(root.close());
    expect([await kindOf(pending), String(await value(readAll(file)))]).toEqual(["ok", "text"]);
    for (const call of [...Object.values(operations), () => root.close()]) {
      expect(await failure(call(root, "a", "c"))).toMatchObject({ kind: "Io", code: "EBADF" });
    }
  });

  test("bounds the length of a path, the links in it and the work of resolving it", async () => {
    const links = Object.fromEntries(
      Array.from({ length: 41 }, (_, n) => [`l${n + 1}`, `link l${n}`]),
    );
    const deep = "d/".repeat(300);
    await using root = await value(
      base.openRoot(scratch({ l0: "", ...links, [`${deep}f`]: "" }).dir),
    );
    const paths = [
      "l40",
      "l41",
      `${"./".repeat(2100)}l0`,
      `${deep}f`,
      `${deep}${"../d/".repeat(600)}f`,
    ];
    expect(await Promise.all(paths.map((path) => kindOf(root.stat(path))))).toEqual([
      "ok",
      "InvalidPath",
      "InvalidPath",
      "ok",
      "InvalidPath",
    ]);
  });

  test("needs leave to search a directory, even to go back up from it, but none to list it", () =>
    asOrdinaryUser(async () => {
      await using root = await value(
        base.openRoot(scratch({ a: "", locked: "dir 000", "blind/b": "", blind: "dir 100" }).dir),
      );
      expect([
        await kindOf(root.stat("locked/../a")),
        await kindOf(root.stat("locked/")),
        await kindOf(root.readFile("blind/b")),
      ]).toEqual(["PermissionDenied", "ok", "ok"]);
    }));

  test("is copied into and out of, and sees a copy into itself from outside", async () => {
    const { at } = scratch({
      "src/a/b": "file 600 b",
      "src/link": "link /etc",
      "box/out": "link ..",
    });
    await using root = await value(base.openRoot(at("box")));
    await value(
      copyTree(at("src"), "in", { into: root }).andThen(() =>
        root.copyTree("in", at("back"), { into: base }),
      ),
    );
    expect(snapshot(at("back"))).toEqual(snapshot(at("src")));
    expect(await kindOf(copyTree(at("src"), "out/x", { into: root }))).toBe("PermissionDenied");
    expect(await kindOf(copyTree(at("."), "all", { into: root }))).toBe("InvalidArgument");
  });
});

test("a Root survives being renamed, and replaced by a link", async () => {
  needs("symbolic links");
  const { at } = scratch({ "root/a": "inside", "outside/a": "outside" });
  await using root = await value(openRoot(at("root")));
  fs.renameSync(at("root"), at("moved"));
  fs.symlinkSync("outside", at("root"));
  expect(await value(root.readText("a"))).toBe("inside");
});

test("5,000 calls at once in a Root succeed under ulimit -n 64", async () => {
  const script = `const root = (await k.openRoot(args[0])).value;
    const calls = [(p) => root.writeFile(p, "a"), () => root.stat("a/b/c/f"), (p) => root.copyFile("a/b/c/f", p), () => root.readDir("a/b")];
    say([...new Set((await Promise.all(Array.from({ length: 5000 }, (_, n) => calls[n % 4]("a/b/c/" + n)))).map(kind))]);`;
  expect(await inChild(script, [scratch({ "a/b/c/f": "f" }).dir], { ulimit: "-n 64" })).toEqual([
    "ok",
  ]);
});

test("10,000 operations touch nothing outside while another process swaps a directory and a link", async () => {
  needs("/proc");
  const { at } = scratch({
    "root/swap/file": "inside",
    "root/link": "link ../outside",
    "root/last": "inside",
    "root/last-link": "link ../outside/file",
    "outside/file": "OUTSIDE",
    "outside/only-outside": "",
  });
  const swapping = `const fs = require("node:fs"); console.log("swapping");
    const move = (from, to) => { try { fs.renameSync(from, to); } catch {} };
    const swap = (a, b) => { move(a, "held"); move(b, a); move("held", b); };
    for (const end = Date.now() + 100000; Date.now() < end; ) { swap("swap", "link"); swap("last", "last-link"); }`;
  const state = () => [
    snapshot(at("outside")),
    ...["outside", "outside/file"].map((name) => fs.statSync(at(name)).ctimeMs),
  ];
  const before = state();
  const swapper = spawn(process.execPath, ["-e", swapping], { cwd: at("root") });
  const kinds = new Set<string>();
  try {
    await once(swapper.stdout, "data");
    await using root = await value(openRoot(at("root")));
    const calls: (() => any)[] = [
      ...["swap/file", "last"].flatMap((path) => [
        () => root.readText(path),
        () =>
          root
            .openFile(path, { append: true })
            .andThen((file) => file.write("!").andThen(() => file.close())),
        () => root.chmod(path, 0o600),
        () => root.chtimes(path, 1, 1),
        () => root.copyFile(path, "copy", { overwrite: true }).andThen(() => root.readText("copy")),
      ]),
      () => root.readDir("swap"),
      () => root.writeFileAtomic("swap/file", "inside", { durable: false }),
      () => root.mkdir("swap/new").andThen(() => root.rename("swap/new", "swap/newer")),
      () => root.removeAll("swap/newer"),
      () => root.remove("swap/only-outside"),
    ];
    for (let done = 0; done < 10_000; done += calls.length) {
      for (const result of await Promise.all(calls.map((call) => call()))) {
        kinds.add(result.isOk() ? "ok" : result.error.code);
        if (/OUTSIDE|only-outside/.test(JSON.stringify(result.value ?? "")))
          kinds.add("read outside");
      }
    }
  } finally {
    swapper.kill("SIGKILL");
    await once(swapper, "close");
  }
  expect(state()).toEqual(before);
  expect(kinds.has("read outside")).toBe(false);
  // Both sides of the race were met.
  expect([...kinds]).toEqual(expect.arrayContaining(["ok", "ERR_OUTSIDE_ROOT"]));
});
