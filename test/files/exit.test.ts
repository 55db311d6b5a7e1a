// What is left when the process ends in the middle of an operation.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { execute, inChild, scriptArgs } from "../support/children.js";
import { otherDevice } from "../support/devices.js";
import { needs } from "../support/needs.js";
import { scratch, snapshot } from "../support/scratch.js";

needs("permission bits");

const run = (script: string, ...args: string[]) =>
  execute(process.execPath, scriptArgs(script, args));

describe.each([
  ["process.exit", "process.exit(3)", 3],
  ["an uncaught throw", 'setTimeout(() => { throw new Error("bug"); })', 1],
])("after %s", (_, end, status) => {
  test("no temporary file or directory is left, and what was meant to stay does", async () => {
    const { dir } = scratch({ a: "old", jail: "dir 755" });
    const script = `process.chdir(args[0]);
      const root = (await k.openRoot("jail")).value;
      for (const [fs, path] of [[k, "a"], [root, "b"]]) {
        const { reader, writer } = k.pipe();
        void fs.writeFileAtomic(path, reader);
        await writer.write("part");
        await fs.tempFile({ dir: "." });
        const { path: made } = (await fs.tempDirectory({ dir: "." })).value;
        await fs.mkdir(made + "/locked").andThen(() => fs.writeFile(made + "/locked/x", "x")).andThen(() => fs.chmod(made + "/locked", 0o500));
      }
      await k.mkdirTemp({ dir: ".", pattern: "kept-*" });
      process.chdir("jail");
      ${end}`;
    expect(await run(script, dir)).toMatchObject({ status });
    const left = Object.entries(snapshot(dir)).map(([name, spec]) => [
      name.replace(/\d+/, ""),
      spec,
    ]);
    expect(Object.fromEntries(left)).toEqual({
      a: "file 644 old",
      jail: "dir 755",
      "kept-": "dir 700",
    });
  });
});

test("an exit at any call of a write, a copy or a move leaves whole data and nothing else", async () => {
  const jobs = [
    'k.writeFileAtomic(args[1] + "/x", "new")',
    'k.copyFile(args[0] + "/x", args[1] + "/x", { overwrite: true })',
    'k.move(args[0] + "/x", args[1] + "/x", { overwrite: true })',
  ];
  for (const job of jobs) {
    for (let nth = 1, status: unknown = 3; status === 3; nth++) {
      const [from, to] = [scratch({ x: "new" }), scratch({ x: "old" }, otherDevice)];
      // The call is under way on one of libuv's threads when the process exits.
      const script = `const fs = (await import("node:fs")).default; let calls = 0;
        for (const name of ["open", "write", "copyFile", "fsync", "rename"]) {
          const real = fs[name];
          fs[name] = (...given) => { real(...given); if (++calls === ${nth}) process.exit(3); };
        }
        await ${job};`;
      ({ status } = await run(script, from.dir, to.dir));
      expect(snapshot(to.dir), `${job} at ${nth}`).toEqual({
        x: expect.stringMatching(/ (old|new)$/),
      });
      if (snapshot(to.dir).x.endsWith("old")) expect(fs.readdirSync(from.dir)).toEqual(["x"]);
    }
  }
});

test("the exit listener is there only while something temporary is", async () => {
  const script = `const count = () => process.listenerCount("exit"); const counts = [count()];
    const held = await Promise.all(Array.from({ length: 20 }, () => k.tempDirectory({ dir: args[0] })));
    counts.push(count());
    await Promise.all(held.map(({ value }) => value.close()));
    await k.writeFileAtomic(args[0] + "/a", "a");
    await k.writeFileAtomic(args[0] + "/missing/a", "a");
    say([...counts, count()].map((n) => n - counts[0]));`;
  expect(await inChild(script, [scratch().dir])).toEqual([0, 1, 0]);
});
