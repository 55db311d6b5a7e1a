// A lock on disk is a stored format: releases that share a file must exclude each other.
import fs from "node:fs";
import { basename } from "node:path";
import { expect, test, vi } from "vitest";
import { lock } from "kindfs";
import stored from "../fixtures/lock-format-1.json" with { type: "json" };
import { age, claimsOn, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";
import { tryLock } from "./waiters.js";

function hash(text: string) {
  const step = (sum, byte) => ((sum ^ BigInt(byte)) * 1099511628211n) % 2n ** 64n;
  return [...Buffer.from(text)].reduce(step, 14695981039346656037n).toString(16).padStart(16, "0");
}

test.each(stored.directories)(
  "a stored lock holds until it is stale: %#",
  async ({ name, lock: directory }) => {
    const claim = `${directory}/${stored.claim}`;
    const { dir, at } = scratch({ [`${claim}/half-written`]: "{" });
    age(at(claim), stored.staleMs / 1000 - 10);
    expect((await failure(lock(at(name), { wait: false }))).message).toContain("by process 4242");
    age(at(claim), stored.staleMs / 1000 + 1);
    expect([await tryLock(at(name)), fs.readdirSync(dir)]).toEqual(["ok", []]);
  },
);

test("a new claim names this boot, these namespaces, this thread and its start", async () => {
  needs("/proc");
  const { bootId, pidNamespace, timeNamespace } = stored.machine;
  expect(hash(`${bootId} ${pidNamespace} ${timeNamespace}`)).toBe(stored.machine.hash);

  const { at } = scratch();
  await using _held = await value(lock(at("a")));
  const boot = fs.readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
  const spaces = ["pid", "time"]
    .map((name) => `/proc/self/ns/${name}`)
    .map((path) => (fs.existsSync(path) ? fs.readlinkSync(path) : ""));
  const started = fs.readFileSync("/proc/self/stat", "utf8").split(") ").at(-1)!.split(" ")[19];
  expect(claimsOn(at("a")).map((claim) => basename(claim))).toEqual([
    expect.stringMatching(
      `^1-${hash([boot, ...spaces].join(" "))}-${process.pid}-${started}-\\d{12}$`,
    ),
  ]);
});

test("an entry in another format holds the lock too, until it is stale", async () => {
  const { at } = scratch({ ".a.kindfs-lock/2-anything": "" });
  expect(await tryLock(at("a"))).toBe("Busy");
  age(claimsOn(at("a"))[0], 31);
  expect(await tryLock(at("a"))).toBe("ok");
});

test("a directory without a claim holds nothing", async () => {
  const { at } = scratch();
  fs.mkdirSync(lockDirectory(at("a")));
  expect(await tryLock(at("a"))).toBe("ok");
});

test("a claim from the future is stale once a waiter has seen it untouched for the full time", async () => {
  const { at } = scratch({ [`.a.kindfs-lock/${stored.claim}`]: "dir 755" });
  age(claimsOn(at("a"))[0], -3600);
  expect(await kindOf(lock(at("a"), { signal: AbortSignal.timeout(100) }))).toBe("TimedOut");
  let clock = 0;
  const fast = vi.spyOn(performance, "now").mockImplementation(() => (clock += 4000));
  const outcome = await kindOf(lock(at("a")).andThen((held) => held.close()));
  fast.mockRestore();
  expect(outcome).toBe("ok");
});
