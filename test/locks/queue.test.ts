// No waiter starves, and no waiter that has stopped holds up the rest.
import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { lock } from "kindfs";
import { faulty } from "../support/faulty.js";
import { age, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";
import { queued, ticketsOn, tryLock, until, untilQueued } from "./waiters.js";

needs("POSIX error codes");

/** Each back end has its own order of calls, so its waiters meet the others only on disk. */
const stranger = () => faulty(() => undefined);

/** Makes every waiter of this process seem to have waited for long. */
function skipAhead() {
  let clock = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (clock += 500));
}

afterEach(() => void vi.restoreAllMocks());

test("waiters are served in the order in which they queued, before a holder that comes straight back", async () => {
  const { dir, at } = scratch();
  const order: string[] = [];
  const turn = (name: string) =>
    value(
      stranger()
        .lock(at("a"))
        .andThen((held) => (order.push(name), held.close())),
    );
  const held = await value(lock(at("a")));
  const turns: Promise<void>[] = [];
  skipAhead();
  for (const name of ["first", "second", "third"]) {
    turns.push(turn(name));
    await untilQueued(at("a"), turns.length);
  }
  // Time stands still from here, so that no turn is lost on a slow machine.
  vi.spyOn(performance, "now").mockReturnValue(0);
  vi.spyOn(Date, "now").mockReturnValue(0);
  await value(held.close());
  await Promise.all([...turns, turn("holder")]);
  expect(order).toEqual(["first", "second", "third", "holder"]);
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("a waiter that gives up takes its ticket away", async () => {
  const { at } = scratch();
  await using _held = await value(lock(at("a")));
  skipAhead();
  const stop = new AbortController();
  const waiting = kindOf(stranger().lock(at("a"), stop));
  await untilQueued(at("a"));
  stop.abort();
  expect(await waiting).toBe("Aborted");
  expect(ticketsOn(at("a"))).toEqual([]);
});

test("so does one whose process exits", async () => {
  const { at } = scratch();
  await using _held = await value(lock(at("a")));
  const { child, ended } = await queued(at("a"));
  child.stdin.end();
  await ended;
  expect(ticketsOn(at("a"))).toEqual([]);
});

test("a killed waiter's ticket is cleared at once", async () => {
  const { dir, at } = scratch();
  const held = await value(lock(at("a")));
  await (await queued(at("a"))).kill();
  await value(held.close());
  age(lockDirectory(at("a")), -3600);
  expect(await tryLock(at("a"))).toBe("ok");
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("a suspended waiter loses its turn, and gets the lock once it runs again", async () => {
  needs("signals", "/proc");
  const { at } = scratch();
  const held = await value(lock(at("a")));
  const { child, ended } = await queued(at("a"));
  child.kill("SIGSTOP");
  await until(() => / T /.test(fs.readFileSync(`/proc/${child.pid}/stat`, "utf8")));
  await value(held.close());
  age(lockDirectory(at("a")), -3600);
  expect(await tryLock(at("a"))).toBe("Busy");
  age(lockDirectory(at("a")), 3);
  expect(await tryLock(at("a"))).toBe("ok");
  child.kill("SIGCONT");
  expect(await ended).toEqual([0, null]);
});

test("a waiter that cannot make a ticket waits without one", async () => {
  const { dir, at } = scratch();
  const held = await value(lock(at("a")));
  skipAhead();
  let refused = false;
  const full = faulty((call) => (call === "open" ? ((refused = true), "ENOSPC") : undefined));
  const waiting = kindOf(full.lock(at("a")).andThen((next) => next.close()));
  await until(() => refused);
  await value(held.close());
  expect(await waiting).toBe("ok");
  expect(fs.readdirSync(dir)).toEqual([]);
});
