// What the tests of locks share: a try at a lock, and the queue as it is on disk.
import fs from "node:fs";
import { vi } from "vitest";
import { lock } from "kindfs";
import { lockDirectory, start } from "../support/holders.js";
import { kindOf } from "../support/results.js";

/** Whether a lock can be had at once. It is given back. */
export const tryLock = (path: string, on = { lock }) =>
  kindOf(on.lock(path, { wait: false }).andThen((held) => held.close()));

export const ticketsOn = (path: string) =>
  fs
    .readdirSync(lockDirectory(path), { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => `${lockDirectory(path)}/${name}`);

export const until = (condition: () => unknown) =>
  vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

export const untilQueued = (path: string, count = 1) =>
  until(() => ticketsOn(path).length === count);

/** A process that has joined the queue for a lock. Its clock skips ahead, so that it joins at once. */
export async function queued(path: string) {
  const waiter = start(
    `let clock = 0; performance.now = () => Math.min((clock += 500), 10_000);
     process.stdin.on("end", () => process.exit(0)).resume();
     await k.lock(args[0]); process.exit(0);`,
    [path],
  );
  await untilQueued(path);
  return waiter;
}
