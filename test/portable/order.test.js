// Calls that overlap take their turns, within a process and among several.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { test } from "node:test";
import * as k from "kindfs";
import { eventually, scratch, value } from "./support/checks.js";
import { isWindows, program } from "./support/system.js";

test("overlapping writes take effect in call order, however the path is spelled", async (t) => {
  const { dir, at, holds } = scratch(t, { "d/a": "" });
  const root = await value(k.openRoot(dir));
  const spellings = [
    [k, at("d/a")],
    [k, `${dir}/d/../d/./a`],
    [root, "d/a"],
    ...(isWindows
      ? [
          [k, at("D/A")],
          [k, `\\\\?\\${at("d/a")}`],
        ]
      : []),
  ];
  const lines = Array.from({ length: 30 }, (_, n) => `${n}\n`);
  const write = (line, n) => {
    const [system, path] = spellings[n % spellings.length];
    return value(n === 0 ? system.writeFileAtomic(path, line) : system.appendFile(path, line));
  };
  await Promise.all(lines.map(write));
  await value(root.close());
  holds({ "d/a": lines.join("") });
});

test("waiters queue for a lock, and one that is killed holds nobody up", async (t) => {
  const { at, holds } = scratch(t);
  const held = await value(k.lock(at("a")));
  const tickets = () =>
    fs.readdirSync(at(".a.kindfs-lock"), { withFileTypes: true }).filter((one) => one.isFile());
  const waiters = [];
  try {
    for (const name of ["killed", "served"]) {
      const source = `const [path, name] = ${JSON.stringify([at("a"), name])};
        await os.runMain(k.lock(path).andThrough(() => k.appendFile(path, name)).andThen((own) => own.close()));`;
      const child = spawn(process.execPath, program(source), { stdio: "ignore" });
      waiters.push({ child, ended: once(child, "close") });
      await eventually(() => tickets().length === waiters.length);
    }
    const [killed, served] = waiters;
    killed.child.kill("SIGKILL");
    await killed.ended;
    await value(held.close());
    assert.deepEqual(await served.ended, [0, null]);
  } finally {
    for (const { child } of waiters) child.kill("SIGKILL");
    await Promise.all(waiters.map(({ ended }) => ended));
  }
  holds({ a: "served" });
});
