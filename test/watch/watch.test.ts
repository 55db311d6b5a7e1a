import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { type FileSystem, host, openRoot, watch, writeFileAtomic } from "kindfs";
import { inChild } from "../support/children.js";
import { needs } from "../support/needs.js";
import { kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

needs("POSIX paths");

/** Starts to watch, and gives a way to ask for the next event once the watch is in place. */
async function watching(path: string, options = {}, fileSystem: FileSystem = host) {
  let onReady!: () => void;
  const ready = new Promise<void>((resolve) => (onReady = resolve));
  const stream = fileSystem.watch(path, {
    ...options,
    onReady,
    signal: AbortSignal.timeout(20_000),
  });
  const events = stream[Symbol.asyncIterator]();
  let pending = events.next();
  await ready;
  return {
    async next() {
      const { kind, type, path: at } = await value<any, any>((await pending).value);
      pending = events.next();
      return `${kind} ${type} ${at.slice(path.length)}`;
    },
    [Symbol.asyncDispose]: async () => void (await events.return!()),
  };
}

test("tells of what is created, changed and removed, at any depth and under any name", async () => {
  const { dir, at } = scratch({ old: "" });
  await using events = await watching(`${dir}/.`);
  const steps = [
    [() => fs.mkdirSync(at("sub")), "created directory /sub"],
    [() => fs.writeFileSync(at("sub/a~"), "a"), "created file /sub/a~"],
    [() => fs.appendFileSync(at("old"), "b"), "changed file /old"],
    [() => writeFileAtomic(at("new"), "c"), "created file /new"],
    [() => fs.rmSync(at("sub/a~")), "removed file /sub/a~"],
    [() => fs.rmdirSync(at("sub")), "removed directory /sub"],
  ] as const;
  for (const [change, expected] of steps) {
    await sleep(60).then<unknown>(change);
    expect(await events.next()).toBe(expected);
  }
});

test("sees a file replaced by rename three times", async () => {
  const { at } = scratch({ file: "0" });
  await using events = await watching(at("file"));
  for (const version of ["1", "2", "3"]) {
    await value(writeFileAtomic(at("file"), version));
    expect(await events.next()).toBe("changed file ");
  }
});

test("waits until a file has stopped growing, even one that was there first", async () => {
  const { dir, at } = scratch({ drop: "a" });
  await using events = await watching(dir, { initial: true, settleMs: 600 });
  fs.writeFileSync(at("fleeting"), "a");
  for (let n = 0; n < 8; n++) await sleep(50).then(() => fs.appendFileSync(at("drop"), "a"));
  fs.rmSync(at("fleeting"));
  expect([await events.next(), fs.statSync(at("drop")).size]).toEqual(["created file /drop", 9]);
  fs.rmSync(at("drop"));
  expect(await events.next()).toBe("removed file /drop");
});

test("keeps to maxDepth, and inside a Root to the root", async () => {
  const { at } = scratch({
    "root/in/deep": "dir 755",
    "root/in/out": "link ../../outside",
    outside: "dir 755",
  });
  await using root = await value(openRoot(at("root")));
  await using events = await watching("in", { maxDepth: 1 }, root);
  for (const name of ["outside/a", "root/in/deep/a"]) fs.writeFileSync(at(name), "a");
  await sleep(200).then(() => fs.writeFileSync(at("root/in/a"), "a"));
  let event = await events.next();
  // The link's own entry may be said to have changed; nothing beyond it may be named.
  while (event === "changed file /out") event = await events.next();
  expect([event, await kindOf(root.watch("in/out").toArray())]).toEqual([
    "created file /a",
    "PermissionDenied",
  ]);
});

test("a missing path is NotFound, and a signal ends the wait", async () => {
  const { dir, at } = scratch();
  expect([
    await kindOf(watch(at("no")).toArray()),
    await kindOf(watch(dir, { signal: AbortSignal.timeout(200) }).toArray()),
  ]).toEqual(["NotFound", "TimedOut"]);
});

test("leaving the loop lets the process exit", async () => {
  const script = `for await (const event of k.watch(args[0], { onReady: () => k.writeFile(args[0] + "/a", "a") })) { say(event.value.kind); break; }`;
  expect(await inChild(script, [scratch().dir])).toBe("created");
});

test("sees a directory take a file's place, and what then happens in it", async () => {
  const { dir, at } = scratch({ f: "a" });
  await using events = await watching(dir);
  fs.rmSync(at("f"));
  fs.mkdirSync(at("f"));
  expect([await events.next(), await events.next()]).toEqual([
    "removed file /f",
    "created directory /f",
  ]);
  await sleep(100).then(() => fs.writeFileSync(at("f/in"), "a"));
  expect(await events.next()).toBe("created file /f/in");
});
