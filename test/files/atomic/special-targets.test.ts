// Paths that look like files, and that a rename must not or cannot replace.
import fs from "node:fs";
import { expect, test } from "vitest";
import { execute, inChild, scriptArgs } from "../../support/children.js";
import { inMountNamespace, needs } from "../../support/needs.js";
import { scratch, snapshot } from "../../support/scratch.js";

test("a descriptor's link is refused, and the log behind it is left alone", async () => {
  needs("/proc");
  const { dir, at } = scratch({ log: "earlier\n", source: "copy", alias: "link /dev/stdout" });
  const script = `const [alias, source] = args;
    const results = [await k.writeJson("/dev/stdout", 1), await k.writeFileAtomic(alias, "a"),
      await k.writeFileAtomic("/dev/fd/1", "a"), await k.copyFile(source, "/proc/self/fd/1", { overwrite: true })];
    console.error(JSON.stringify(results.map((r) => [kind(r), /descriptor/.test(r.error?.message)])));`;
  const command = [process.execPath, ...scriptArgs(script, [at("alias"), at("source")])];
  const { stderr } = await execute("sh", ["-c", '"$@" >>"$0"', at("log"), ...command]);
  expect(JSON.parse(stderr)).toEqual(Array(4).fill(["InvalidArgument", true]));
  expect([fs.readFileSync(at("log"), "utf8"), fs.readdirSync(dir).length]).toEqual([
    "earlier\n",
    3,
  ]);
});

test("a bind-mounted file is called a mount point, and writeFile works", async () => {
  needs("a mount namespace");
  const { dir, at } = scratch({ real: "old", "my config": "", source: "copy" });
  const script = `const [real, target, source] = args;
    (await import("node:child_process")).execFileSync("mount", ["--bind", real, target]);
    const results = [await k.writeJson(target, 1), await k.copyFile(source, target, { overwrite: true })];
    say([...results.map((r) => r.error), kind(await k.writeFile(target, "new"))]);`;
  const refused = {
    kind: "Busy",
    code: "EBUSY",
    replaced: false,
    message: expect.stringMatching(/mount point.*use writeFile/),
  };
  expect(
    await inChild(script, [at("real"), at("my config"), at("source")], {
      before: inMountNamespace,
    }),
  ).toMatchObject([refused, refused, "ok"]);
  expect(snapshot(dir)).toEqual({
    real: "file 644 new",
    "my config": "file 644 ",
    source: "file 644 copy",
  });
});
