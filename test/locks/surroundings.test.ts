// Locks where the file system lacks something, a failure passes, or the globals are not Node's.
import fs from "node:fs";
import * as t from "io-ts";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fileSystem, lock, openRoot, updateJson } from "kindfs";
import { inChild } from "../support/children.js";
import { failing, faulty } from "../support/faulty.js";
import { forms } from "../support/forms.js";
import { age, claimsOn, holder, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";
import { tryLock, until } from "./waiters.js";

const add = (n: number) => n + 1;
const fakeIntervals = () => vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe("on a share", () => {
  needs("POSIX error codes");

  test.each(["EPERM", "ENOSYS"])("where utimes gives %s, the heartbeat works", async (code) => {
    const { dir, at } = scratch();
    fakeIntervals();
    const held = await value(failing("utimes", code).lock(at("a")));
    const [claim] = claimsOn(at("a"));
    age(claim, 3600);
    vi.advanceTimersByTime(5000);
    await until(() => Date.now() - fs.statSync(claim).mtimeMs < 600_000);
    expect(await kindOf(held.verify())).toBe("ok");
    await value(held.close());
    expect(fs.readdirSync(dir)).toEqual([]);
  });

  test("where utimes is refused, a lost lock is still Busy", async () => {
    const { at } = scratch();
    const held = await value(failing("utimes", "EPERM").lock(at("a")));
    fs.rmSync(lockDirectory(at("a")), { recursive: true });
    expect(await kindOf(held.verify())).toBe("Busy");
    expect(await kindOf(held.close())).toBe("Busy");
  });

  test("where every inode number is 0, each file has its own lock", async () => {
    const { dir, at } = scratch({ a: "0", b: "0" });
    fs.chmodSync(dir, 0o777);
    const withoutInode = (call: string) => (subject, done) =>
      fs[call](subject, (error, status) =>
        done(error, status && Object.assign(status, { ino: 0 })),
      );
    const calls = ["stat", "lstat", "fstat"].map((call) => [call, withoutInode(call)]);
    const share = fileSystem({ ...fs, ...Object.fromEntries(calls) });
    await using _held = await value(share.lock(at("a")));
    expect(await tryLock(at("a"), share)).toBe("Busy");
    const updates = [1, 2, 3].map(() => value(share.updateJson(at("b"), t.number, add)));
    expect(await Promise.all(updates)).toEqual([1, 2, 3]);
  });

  test("`wait: false` ends even if the lock's directory looks empty and will not go", async () => {
    const { at } = scratch({ ".a.kindfs-lock": "dir 755" });
    expect(await tryLock(at("a"), failing("rmdir", "ENOTEMPTY"))).toBe("Busy");
  });
});

describe("a claim that could not be removed", () => {
  needs("POSIX error codes");

  async function abandon(path: string) {
    let readOnly = false;
    const disk = faulty((call) => (readOnly && call === "rmdir" ? "EROFS" : undefined));
    const held = await value(disk.lock(path));
    readOnly = true;
    expect(await kindOf(held.close())).not.toBe("ok");
    expect(claimsOn(path)).toHaveLength(1);
    readOnly = false;
  }

  test("goes once the failure has passed, and its timer with it", async () => {
    const { dir, at } = scratch();
    fakeIntervals();
    await abandon(at("a"));
    vi.advanceTimersToNextTimer();
    await until(() => fs.readdirSync(dir).length === 0);
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each(forms)("is cleared by the next call of $name", async ({ host }) => {
    const { dir, at } = scratch({ a: "0" });
    fakeIntervals();
    await abandon(at("a"));
    expect(await kindOf(host.updateJson(at("a"), t.number, add, { wait: false }))).toBe("ok");
    expect(fs.readdirSync(dir)).toEqual(["a"]);
  });

  test("since its Root was closed first, is cleared by the next call too", async () => {
    const { dir, at } = scratch();
    const root = await value(openRoot(dir));
    const held = await value(root.lock("a"));
    await value(root.close());
    expect(await kindOf(held.close())).not.toBe("ok");
    expect(await tryLock(at("a"))).toBe("ok");
  });
});

describe("a lack of descriptors", () => {
  needs("/proc");

  /** Fails each opening of a file in /proc, as long as `starved` is set. */
  const starving = `import fs from "node:fs"; let starved = false;
    const emfile = () => Object.assign(new Error("EMFILE"), { code: "EMFILE" });
    const { open, openSync } = fs; const fails = (path) => starved && String(path).startsWith("/proc/");
    fs.openSync = (path, ...rest) => { if (fails(path)) throw emfile(); return openSync(path, ...rest); };
    fs.open = (path, ...rest) => (fails(path) ? rest.at(-1)(emfile()) : open(path, ...rest));`;

  test("at the first lock is not remembered, nor taken for a holder's death", async () => {
    const { at } = scratch();
    await using _holder = await holder(at("held"));
    age(claimsOn(at("held"))[0], 3600);
    const outcomes = await inChild(
      `${starving} const now = { wait: false };
       starved = true; const first = kind(await k.lock(args[0], now));
       starved = false; const second = kind(await k.lock(args[1], now));
       starved = true; say({ first, second, third: kind(await k.lock(args[1], now)) });`,
      [at("free"), at("held")],
    );
    expect(outcomes).toEqual({ first: "Exhausted", second: "Busy", third: "Busy" });
  });
});

describe("the heartbeat's timer", () => {
  test("is cleared when the lock is closed, or lost and closed", async () => {
    const { at } = scratch();
    fakeIntervals();
    const [kept, lost] = [await value(lock(at("a"))), await value(lock(at("b")))];
    expect(vi.getTimerCount()).toBe(2);
    fs.rmSync(lockDirectory(at("b")), { recursive: true });
    void (await Promise.all([kept.close(), lost.close()]));
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each(forms)("is cleared when an update of $name succeeds or fails", async ({ host }) => {
    const { at } = scratch({ a: "0" });
    fakeIntervals();
    expect(await kindOf(host.updateJson(at("a"), t.number, add))).toBe("ok");
    expect(await kindOf(host.updateJson(at("missing"), t.number, add))).toBe("NotFound");
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each(forms)("may be a browser's, in $name", async ({ host }) => {
    const { dir, at } = scratch({ a: "0" });
    const clear = vi.fn();
    vi.stubGlobal("setInterval", () => 7);
    vi.stubGlobal("clearInterval", clear);
    vi.stubGlobal("setImmediate", undefined);
    const updates = [1, 2].map(() => value(host.updateJson(at("a"), t.number, add)));
    expect(await Promise.all(updates)).toEqual([1, 2]);
    expect(clear.mock.calls).toEqual([[7], [7]]);
    expect(fs.readdirSync(dir)).toEqual(["a"]);
  });

  test("that cannot be started leaves the lock free, and the file as it was", async () => {
    const { dir, at } = scratch({ a: "0" });
    vi.stubGlobal("setInterval", () => {
      throw new Error("no timers");
    });
    expect(await kindOf(lock(at("a")))).toBe("Io");
    expect(await kindOf(updateJson(at("a"), t.number, add))).toBe("Io");
    expect(fs.readdirSync(dir)).toEqual(["a"]);
    expect(fs.readFileSync(at("a"), "utf8")).toBe("0");
  });
});

test("with every timer faked, updates that overlap need none to fire", async () => {
  const { at } = scratch({ a: "0" });
  vi.useFakeTimers();
  const updates = [1, 2, 3].map(() => value(updateJson(at("a"), t.number, add)));
  expect(await Promise.all(updates)).toEqual([1, 2, 3]);
});
