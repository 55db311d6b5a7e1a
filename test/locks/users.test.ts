// Whoever may replace a file can wait for its lock and clear a dead one, and nobody else can.
import fs from "node:fs";
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { lock, openRoot, updateJson } from "kindfs";
import { faulty } from "../support/faulty.js";
import { claimsOn, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { kindOf, value } from "../support/results.js";
import { asOrdinaryUser, scratch, snapshot } from "../support/scratch.js";
import { tryLock } from "./waiters.js";

needs("permission bits");

const team = 60_100;
/** The first of a user's groups is its own. */
const users = {
  root: [0],
  ann: [60_001, team],
  bob: [60_002, team],
  eve: [60_003],
};
type User = keyof typeof users;

async function as<T>(user: User, work: () => T | PromiseLike<T>): Promise<T> {
  const before = process.getgroups!();
  const [id] = users[user];
  process.setgroups!(users[user]);
  process.setegid!(id);
  process.seteuid!(id);
  try {
    return await work();
  } finally {
    process.seteuid!(0);
    process.setegid!(0);
    process.setgroups!(before);
  }
}

async function underUmask<T>(mask: string, work: () => Promise<T>): Promise<T> {
  const before = process.umask(mask);
  return work().finally(() => process.umask(before));
}

/** A directory of the team's group, with a file of ann's. */
function place(owner: User, mode: string) {
  const { dir, at } = scratch({ a: "file 644 0" });
  fs.chownSync(at("a"), users.ann[0], team);
  fs.chownSync(dir, users[owner][0], team);
  fs.chmodSync(dir, mode);
  return { dir, path: at("a") };
}

/** Leaves what an update leaves if it is killed just before its rename. Its process id is no one's. */
async function dieUpdating(path: string) {
  let dead = false;
  const dying = faulty((call, [subject]) => {
    dead ||= call === "rename";
    if (dead && typeof subject !== "number") return "EBADF";
  });
  expect(await kindOf(dying.updateJson(path, t.number, (n) => n, { durable: false }))).toBe("Io");
  const [claim] = claimsOn(path);
  expect(fs.readdirSync(claim)).toHaveLength(1);
  fs.renameSync(claim, claim.replace(/-\d+(-\d+-\d{12})$/, "-999999999$1"));
}

function mayWriteIn(directory: string) {
  try {
    fs.mkdirSync(`${directory}/probe`);
    fs.rmdirSync(`${directory}/probe`);
    return true;
  } catch {
    return false;
  }
}

describe.each(["022", "077", "000"])("under umask %s", (mask) => {
  needs("root", "Linux's rules for groups and modes");

  test.each<[User, string, User, User, User[]]>([
    // The directory's owner and mode; the holder; who clears; who must gain nothing.
    ["ann", "755", "root", "ann", ["bob", "eve"]],
    ["ann", "755", "ann", "ann", ["bob", "eve"]],
    ["ann", "775", "ann", "bob", ["eve"]],
    ["ann", "775", "bob", "ann", ["eve"]],
    ["root", "775", "root", "bob", ["eve"]],
    ["eve", "775", "root", "eve", []],
    ["root", "2770", "ann", "bob", ["eve"]],
    ["root", "777", "ann", "eve", []],
    ["root", "1777", "root", "ann", ["bob", "eve"]],
    ["root", "1777", "ann", "ann", ["bob", "eve"]],
  ])(
    "in %s's %s directory, %s dies and %s clears the lock",
    async (owner, mode, holder, heir, others) => {
      const { dir, path } = place(owner, mode);
      const held = await underUmask(mask, () => as(holder, () => value(lock(path))));
      expect(await as(heir, () => tryLock(path))).toBe("Busy");
      await value(held.close());

      await underUmask(mask, () => as(holder, () => dieUpdating(path)));
      for (const other of others) {
        for (const made of [lockDirectory(path), ...claimsOn(path)])
          expect(await as(other, () => mayWriteIn(made)), `${other} in ${made}`).toBe(false);
      }
      expect(await as(heir, () => kindOf(updateJson(path, t.number, (n) => n + 1)))).toBe("ok");
      expect(fs.readdirSync(dir)).toEqual(["a"]);
    },
  );
});

describe("as root", () => {
  needs("root", "Linux's rules for groups and modes");

  test("a holder that is not in the directory's group gives its own group nothing", async () => {
    const { path } = place("eve", "775");
    await using _held = await underUmask("002", () => as("eve", () => value(lock(path))));
    expect(fs.statSync(lockDirectory(path)).mode & 0o777).toBe(0o755);
  });

  test("a lock through a Root is given to the directory's owner too", async () => {
    const { dir, path } = place("ann", "755");
    await using root = await value(openRoot(dir));
    await using _held = await value(root.lock("a"));
    expect(fs.statSync(lockDirectory(path)).uid).toBe(users.ann[0]);
  });

  test("a holder that died before it could open up its directory holds nothing", async () => {
    const { path } = place("ann", "755");
    fs.mkdirSync(lockDirectory(path), 0o700);
    expect(await as("ann", () => tryLock(path))).toBe("ok");
  });

  test("in a sticky directory, another user can wait for a lock, and cannot clear it", async () => {
    const { path } = place("root", "1777");
    const held = await as("ann", () => value(lock(path)));
    expect(await as("bob", () => tryLock(path))).toBe("Busy");
    await value(held.close());
    await as("ann", () => dieUpdating(path));
    expect(await as("bob", () => tryLock(path))).toBe("PermissionDenied");
  });
});

test.each([
  ["a link to it", fs.symlinkSync],
  ["it", fs.renameSync],
])("a private directory stays so if %s takes the place of a new lock's", async (_, put) => {
  const { dir, at } = scratch({ "private/secret": "file 644 ", private: "dir 700" });
  fs.chmodSync(dir, 0o777);
  const stop = new AbortController();
  const swapping = faulty(() => {
    if (stop.signal.aborted || !fs.existsSync(lockDirectory(at("a")))) return;
    stop.abort();
    fs.rmdirSync(lockDirectory(at("a")));
    put(at("private"), lockDirectory(at("a")));
  });
  expect(await kindOf(swapping.lock(at("a"), stop))).not.toBe("ok");
  expect(fs.statSync(lockDirectory(at("a"))).mode & 0o777).toBe(0o700);
  expect(snapshot(lockDirectory(at("a")))).toEqual({ secret: "file 644 " });
});

test.each(["277", "477", "777"])(
  "umask %s, which shuts a user out of its own directories, is PermissionDenied",
  (mask) =>
    asOrdinaryUser(async () => {
      const { dir, at } = scratch();
      fs.chmodSync(dir, 0o775);
      expect(await underUmask(mask, () => tryLock(at("a")))).toBe("PermissionDenied");
      expect(fs.readdirSync(dir)).toEqual([]);
    }),
);

test.each([
  ["755", "022", 0],
  ["775", "002", 0],
  ["775", "022", 2],
])(
  "in a %s directory under umask %s, an update opens %i of its lock's directories",
  async (mode, mask, count) => {
    const { dir, at } = scratch({ a: "0" });
    fs.chownSync(dir, -1, process.getegid!());
    fs.chmodSync(dir, mode);
    let opened = 0;
    const counting = faulty((call, [path, flags]) => {
      const isDirectory = call === "open" && flags & fs.constants.O_DIRECTORY;
      if (isDirectory && String(path).includes(".kindfs-lock")) opened++;
    });
    await underUmask(mask, () => value(counting.updateJson(at("a"), t.number, (n) => n)));
    expect(opened).toBe(count);
  },
);
