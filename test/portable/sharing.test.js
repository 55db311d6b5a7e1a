// Files that another program has open, which Windows will not let be replaced, moved or removed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, test } from "node:test";
import { number } from "io-ts";
import * as kindfs from "kindfs";
import { eventually, fails, gives, scratch, value } from "./support/checks.js";
import { bothForms } from "./support/forms.js";
import { whileHeld } from "./support/holders.js";
import { onWindows } from "./support/system.js";

const locked = { alone: true };

for (const [entry, k] of bothForms) {
  describe(entry, () => {
    test("a replacement waits for a reader", async (t) => {
      const { at, holds } = scratch(t, { a: "", b: "b", c: "c" });
      const replacements = [
        () => k.writeJson(at("a"), 1),
        () => k.copyFile(at("b"), at("a"), { overwrite: true }),
        () => k.rename(at("b"), at("a")),
        () => k.move(at("c"), at("a"), { overwrite: true }),
      ];
      for (const replace of replacements) await value(whileHeld(at("a"), { ms: 200 }, replace));
      holds({ a: "c" });
    });

    test("a file that is locked for a moment is waited for", onWindows, async (t) => {
      const { at, holds } = scratch(t, { a: "a", b: "b", c: "c", d: "d", "tree/e": "e" });
      const soon = (name, work) => whileHeld(at(name), { alone: true, ms: 200 }, work);
      await gives(
        soon("a", () => k.readText(at("a"))),
        "a",
      );
      await value(soon("a", () => k.writeFile(at("a"), "new")));
      await value(soon("a", () => k.copyFile(at("a"), at("copy"))));
      await value(soon("b", () => k.remove(at("b"))));
      await value(soon("c", () => k.rename(at("c"), at("renamed"))));
      await value(soon("d", () => k.move(at("d"), at("moved"))));
      await value(soon("tree/e", () => k.removeAll(at("tree"))));
      holds({ a: "new", copy: "new", renamed: "c", moved: "d" });
    });

    test("a file that stays locked is EBUSY, and nothing changes", onWindows, async (t) => {
      const { at, holds } = scratch(t, { a: "a" });
      await whileHeld(at("a"), locked, async () => {
        await fails(k.readFile(at("a")), "Io", { code: "EBUSY" });
        await fails(k.move(at("a"), at("b")), "Busy", { replaced: false });
        await fails(k.remove(at("a")), "Busy");
      });
      holds({ a: "a" });
    });

    test("a target that stays open is Busy, and nothing changes", onWindows, async (t) => {
      const { at, holds } = scratch(t, { a: "a", b: "b" });
      await whileHeld(at("a"), {}, async () => {
        await fails(k.writeJson(at("a"), 1), "Busy", { replaced: false });
        await fails(k.rename(at("b"), at("a")), "Busy");
      });
      holds({ a: "a", b: "b" });
    });

    test(
      "a running program can be moved, and removeAll says that it stays",
      onWindows,
      async (t) => {
        const { at } = scratch(t, { "tree/other": "" });
        fs.copyFileSync(process.execPath, at("first.exe"));
        const child = spawn(at("first.exe"), ["-e", "console.log(); process.stdin.resume()"]);
        await once(child.stdout, "data");
        try {
          await value(k.move(at("first.exe"), at("tree/a.exe")));
          await fails(k.removeAll(at("tree")), "PermissionDenied", { path: at("tree/a.exe") });
          assert.deepEqual(fs.readdirSync(at(""), { recursive: true }), ["tree", "tree\\a.exe"]);
        } finally {
          child.stdin.end();
          await once(child, "close");
        }
      },
    );
  });
}

test("removeAll is Ok only once a directory that is being watched has gone", async (t) => {
  for (const [, k] of bothForms) {
    const { dir, at } = scratch(t, { "w/a": "" });
    const watcher = fs.watch(at("w")).on("error", () => undefined);
    try {
      const outcome = await k.removeAll(at("w"));
      assert.deepEqual(fs.readdirSync(dir), outcome.isOk() ? [] : ["w"]);
    } finally {
      watcher.close();
    }
    await eventually(() => fs.readdirSync(dir).length === 0);
  }
});

test("updates that spell a name in two cases all count", onWindows, async (t) => {
  const { at } = scratch(t, { a: "0" });
  const add = (_, n) =>
    value(kindfs.updateJson(at(n % 2 ? "A" : "a"), number, (sum) => sum + 1, { durable: false }));
  await Promise.all(Array.from({ length: 100 }, add));
  await gives(kindfs.readJson(at("a"), number), 100);
});

test("a signal ends the wait, in a root too, and leaves nothing behind", onWindows, async (t) => {
  const { dir, at, holds } = scratch(t, { a: "a", b: "b", empty: "" });
  const root = await value(kindfs.openRoot(dir));
  for (const [k, path] of [
    [kindfs, at],
    [root, String],
  ]) {
    const [a, b, c] = ["a", "b", "c"].map(path);
    const calls = [
      (options) => k.readFile(a, options),
      (options) => k.open(a, options),
      (options) => k.writeFile(a, "", options),
      (options) => k.writeJson(a, 1, options),
      (options) => k.removeAll(a, options),
      (options) => k.copyFile(a, c, options),
      (options) => k.copyFile(b, a, { ...options, overwrite: true }),
      (options) => k.move(a, c, options),
      (options) => k.move(b, a, { ...options, overwrite: true }),
    ];
    for (const call of calls) {
      // The lock goes well after the signal, and well before the wait would end by itself.
      const outcome = whileHeld(at("a"), { alone: true, ms: 1500 }, () =>
        call({ signal: AbortSignal.timeout(100) }),
      );
      await fails(outcome, "TimedOut");
    }
  }
  await value(root.close());
  holds({ a: "a", b: "b", empty: "" });
});

test("a hundred atomic writes succeed beside a reader", async (t) => {
  const { at, holds } = scratch(t, { a: "0" });
  const source = `console.log(); setInterval(() => { try { fs.readFileSync(process.argv[1]); } catch {} });`;
  const reader = spawn(process.execPath, ["-e", source, at("a")]);
  await once(reader.stdout, "data");
  try {
    for (let n = 1; n <= 100; n++) await value(kindfs.writeJson(at("a"), n));
  } finally {
    reader.kill();
    await once(reader, "close");
  }
  holds({ a: "100\n" });
});
