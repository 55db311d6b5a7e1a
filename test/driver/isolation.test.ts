// One part of a program must not be able to stall or damage another through kindfs.
import fs from "node:fs";
import { expect, test } from "vitest";
import * as k from "kindfs";
import { execute, inChild, mainModule, scriptArgs } from "../support/children.js";
import { needs } from "../support/needs.js";
import { kindOf, value } from "../support/results.js";
import { mkfifo, scratch } from "../support/scratch.js";

test("calls that stall on one back end hold up none of the host's", async () => {
  const { dir, at } = scratch({ a: "a", "tree/a": "a" });
  const held: (() => void)[] = [];
  let stalling = false;
  const stall =
    (name) =>
    (...args) =>
      stalling ? held.push(() => fs[name](...args)) : fs[name](...args);
  const slow = k.fileSystem({ ...fs, open: stall("open"), lstat: stall("lstat") });
  await using slowRoot = await value(slow.openRoot(dir));
  await using root = await value(k.openRoot(dir));
  stalling = true;
  const stalled = Array.from({ length: 70 }, (_, n) => [
    kindOf(slow.readFile(at("a"))),
    kindOf(slow.writeFile(at(`slow-${n}`), "")),
    kindOf(slowRoot.stat("a")),
    kindOf(k.copyTree(at("a"), at(`copy-${n}`), { into: slow })),
  ]).flat();
  const own = Promise.all(
    [k.readFile(at("a")), k.writeFile(at("b"), ""), root.readFile("tree/a")].map(kindOf),
  );
  const deadline = new Promise((resolve) => setTimeout(resolve, 10_000, "stalled").unref());
  const seen = await Promise.race([own, deadline]);
  stalling = false;
  for (const resume of held) resume();
  expect([seen, new Set(await Promise.all(stalled))]).toEqual([
    ["ok", "ok", "ok"],
    new Set(["ok"]),
  ]);
});

test("a Worker that has read a FIFO closes no descriptor of another thread when it ends", async () => {
  const { at } = scratch({ a: "a" });
  const worker = `const { parentPort, workerData } = require("node:worker_threads");
    import(workerData.entry).then(async (k) => {
      parentPort.postMessage((await k.readText(workerData.fifo)).value);
      parentPort.once("message", () => undefined);
    });`;
  const script = `const [code, entry, fifo, file] = args; const fs = await import("node:fs");
    const { once } = await import("node:events"); const { Worker } = await import("node:worker_threads");
    const worker = new Worker(code, { eval: true, execArgv: [], workerData: { entry, fifo } });
    const writer = await fs.promises.open(fifo, "w");
    await new Promise((resolve) => setTimeout(resolve, 100));
    const read = once(worker, "message");
    await writer.write("sent"); await writer.close();
    const [text] = await read;
    const mine = Array.from({ length: 8 }, () => fs.openSync(file));
    worker.postMessage("end"); await once(worker, "exit");
    say([text, mine.filter((fd) => { try { return !fs.fstatSync(fd); } catch { return true; } })]);`;
  expect(await inChild(script, [worker, mainModule, mkfifo(at("fifo")), at("a")])).toEqual([
    "sent",
    [],
  ]);
});

test.each(["/dev/stdin", "/dev/fd/0"])(
  "%s on a FIFO whose writer has left is empty",
  async (path) => {
    needs("Linux's devices");
    const command = [
      process.execPath,
      ...scriptArgs("say((await k.readText(args[0])).value)", [path]),
    ];
    const shell = ': >"$0" & exec <"$0"; wait; exec "$@"';
    expect(
      await execute("sh", ["-c", shell, mkfifo(scratch().at("fifo")), ...command], {
        timeout: 10_000,
      }),
    ).toMatchObject({ status: 0, stdout: '""\n' });
  },
);
