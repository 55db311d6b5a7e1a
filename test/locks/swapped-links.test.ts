// Another user, who may write in a lock's directory, puts a link in the way while a claim is being removed.
import fs from "node:fs";
import { basename } from "node:path";
import * as t from "io-ts";
import { describe, expect, test, vi } from "vitest";
import { lock } from "kindfs";
import { updateJson } from "kindfs/sync";
import { age, claimsOn, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";
import { tryLock } from "./waiters.js";

needs("/proc");

const deadClaim = "1-0123456789abcdef-7-7-000000000007";
const runnersListeners = process.listeners("exit");
const calls = ["lstat", "open", "readdir", "rmdir", "unlink"].flatMap((one) => [one, `${one}Sync`]);

/** Runs `swap` just before the nth call of node:fs that `work` makes, and says whether there was one. */
async function swapBefore(nth: number, swap: () => void, work: () => unknown) {
  let count = 0;
  const spies = calls.map((call) => {
    const real = fs[call];
    return vi.spyOn(fs as any, call).mockImplementation((...args) => {
      if (++count === nth) swap();
      return real(...args);
    });
  });
  try {
    await work();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return count >= nth;
}

function leaveDeadClaim(path: string) {
  fs.mkdirSync(`${lockDirectory(path)}/${deadClaim}`, { recursive: true });
}

/** Each makes a claim, and gives the work that removes it. */
const removals: Record<string, (path: string) => unknown> = {
  "a waiter": (path) => (leaveDeadClaim(path), () => tryLock(path)),
  "a synchronous waiter": (path) => {
    leaveDeadClaim(path);
    return () => updateJson(path, t.number, (sum) => sum, { wait: false });
  },
  "its holder": async (path) => {
    const held = await value(lock(path));
    return () => held.close();
  },
  "its holder's exit": async (path) => {
    const held = await value(lock(path));
    const [atExit] = process.listeners("exit").filter((one) => !runnersListeners.includes(one));
    return () => (atExit(0), held.close());
  },
};

describe.each(Object.keys(removals))("a claim that is removed by %s", (remover) => {
  test.each(["lock", "claim"])("leads nowhere else if the %s becomes a link", async (swapped) => {
    const { at } = scratch();
    let nth = 1;
    for (; ; nth++) {
      const path = at(`file-${nth}`);
      const remove = (await removals[remover](path)) as () => unknown;
      const [claim] = claimsOn(path);
      const twin = at(`other-${nth}/${basename(claim)}`);
      for (const directory of [claim, twin]) {
        fs.mkdirSync(directory, { recursive: true });
        fs.writeFileSync(`${directory}/kept`, "");
        age(directory, 60);
      }
      const [from, to] =
        swapped === "lock" ? [lockDirectory(path), at(`other-${nth}`)] : [claim, twin];
      const swap = () => {
        if (!fs.existsSync(from)) return;
        fs.renameSync(from, at(`aside-${nth}`));
        fs.symlinkSync(to, from);
      };
      const wasSwapped = await swapBefore(nth, swap, remove);
      expect(fs.existsSync(`${twin}/kept`), `swapped before call ${nth}`).toBe(true);
      if (wasSwapped) continue;
      expect(fs.existsSync(claim)).toBe(false);
      break;
    }
    expect(nth).toBeGreaterThan(3);
  });
});

test("what cannot be removed from a dead claim is named by its whole path", async () => {
  const { at } = scratch({ [`.a.kindfs-lock/${deadClaim}/stuck`]: "" });
  const [claim] = claimsOn(at("a"));
  age(claim, 60);
  const refusal = Object.assign(new Error("EACCES"), { code: "EACCES" });
  using _unlink = vi.spyOn(fs, "unlink").mockImplementation((_, done) => done(refusal));
  expect(await failure(lock(at("a"), { wait: false }))).toMatchObject({
    kind: "PermissionDenied",
    path: `${claim}/stuck`,
  });
});
