// Processes of release 1.1 and of this one share a lock.
import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "vitest";
import { lock } from "kindfs";
import { claimsOn, holder, start } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { scratch } from "../support/scratch.js";
import * as old from "./release-1.1.js";
import { queued, tryLock, untilQueued } from "./waiters.js";

needs("/proc");

const importOld = `import * as old from ${JSON.stringify(new URL("release-1.1.js", import.meta.url).href)};`;

function tryOldLock(path: string) {
  const release = old.tryLock(path);
  release?.();
  return release ? "ok" : "Busy";
}

test("1.1 respects this release's claim, and clears it once it is dead", async () => {
  const { dir, at } = scratch();
  const { kill } = await holder(at("a"));
  expect(tryOldLock(at("a"))).toBe("Busy");
  await kill();
  expect(tryOldLock(at("a"))).toBe("ok");
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("this release respects 1.1's claim, and clears it once it is dead", async () => {
  const { dir, at } = scratch();
  const { child, kill } = start(
    `${importOld} await old.lock(args[0]); say(0); process.stdin.resume();`,
    [at("a")],
  );
  await once(child.stdout, "data");
  expect(await tryLock(at("a"))).toBe("Busy");
  await kill();
  expect(claimsOn(at("a"))).toHaveLength(1);
  expect(await tryLock(at("a"))).toBe("ok");
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("a holder of 1.1 that comes straight back goes after the queue", async () => {
  const { dir, at } = scratch();
  const release = old.tryLock(at("a"))!;
  const waiting = lock(at("a"));
  await untilQueued(at("a"));
  release();
  expect(tryOldLock(at("a"))).toBe("Busy");
  await value(waiting.andThen((held) => held.close()));
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("1.1 clears a killed waiter's ticket at once", async () => {
  const { dir, at } = scratch();
  const release = old.tryLock(at("a"))!;
  await (await queued(at("a"))).kill();
  release();
  expect(tryOldLock(at("a"))).toBe("ok");
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("two processes of each release add to one counter, and no update is lost", async () => {
  const { dir, at } = scratch({ a: "0".padEnd(8) });
  const adder = (take: string) =>
    start(
      `${importOld} import fs from "node:fs"; import { once } from "node:events";
       // This release's waiters take a ticket at their first look.
       let clock = 0; performance.now = () => (clock += 500);
       const [path] = args; say(0); await once(process.stdin.resume(), "end");
       for (let done = 0; done < 40; done++) {
         const release = await ${take};
         const count = Number(await fs.promises.readFile(path, "utf8"));
         await fs.promises.writeFile(path, String(count + 1), { flag: "r+" });
         await release();
       }`,
      [at("a")],
    );
  const takeNew = "k.lock(path).match((held) => () => held.close(), k.toError)";
  const adders = [takeNew, takeNew, "old.lock(path)", "old.lock(path)"].map(adder);
  await Promise.all(adders.map(({ child }) => once(child.stdout, "data")));
  for (const { child } of adders) child.stdin.end();
  expect(await Promise.all(adders.map(({ ended }) => ended))).toEqual(Array(4).fill([0, null]));
  expect(Number(fs.readFileSync(at("a"), "utf8"))).toBe(160);
  expect(fs.readdirSync(dir)).toEqual(["a"]);
});
