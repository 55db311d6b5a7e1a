// A watch does not spin, either on a system watch that keeps failing or on files that are settling.
import { EventEmitter } from "node:events";
import fs from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { faulty, systemError } from "../support/faulty.js";
import { onPlatform } from "../support/machine.js";
import { needs } from "../support/needs.js";
import { scratch } from "../support/scratch.js";
import { eventually, mirror } from "../support/watching.js";

needs("POSIX paths");

/** Makes each `fs.watch` return, and then fail, as libuv's does on macOS. */
function failingLater(code: string) {
  return vi.spyOn(fs, "watch").mockImplementation((): any => {
    const watcher = Object.assign(new EventEmitter(), { close: () => clearImmediate(failure) });
    const failure = setImmediate(() => watcher.emit("error", systemError(code, "watch")));
    return watcher;
  });
}

/** Lets a test make each of the watch's periodic looks itself. */
function withoutPolling() {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  return { poll: () => vi.advanceTimersToNextTimer(), [Symbol.dispose]: () => vi.useRealTimers() };
}

/** Long enough for a watch that spins to scan several times. */
const aWhile = () => new Promise((resolve) => setTimeout(resolve, 150));

describe.each(["linux", "darwin"])("on %s, where a watch fails after it has started", (system) => {
  test("EMFILE is one Exhausted, and rescans wait for the periodic look", () =>
    onPlatform(system, async () => {
      const { dir, at } = scratch();
      using placing = failingLater("EMFILE");
      using clock = withoutPolling();
      await using copy = await mirror(dir);
      await aWhile();
      expect(placing).toHaveBeenCalledTimes(1);
      fs.writeFileSync(at("a"), "a");
      await eventually(() => (clock.poll(), expect(copy.events).toEqual(["created file /a"])));
      expect(copy.errors).toMatchObject([{ kind: "Exhausted", code: "EMFILE", path: dir }]);
    }));

  test("the parent of a watched file is not watched again until the periodic look", () =>
    onPlatform(system, async () => {
      const { at } = scratch({ a: "" });
      using placing = failingLater("EMFILE");
      using clock = withoutPolling();
      await using copy = await mirror(at("a"));
      await aWhile();
      expect(placing.mock.calls.filter(([path]) => path !== at("a"))).toHaveLength(1);
      fs.writeFileSync(at("a"), "a");
      await eventually(() => (clock.poll(), expect(copy.events).toContain("changed file ")));
    }));
});

test("a watch that ends as if its directory had gone is placed again at once, but not for ever", async () => {
  const { dir } = scratch();
  using placing = failingLater("EPERM");
  using _ = withoutPolling();
  await using copy = await mirror(dir);
  await eventually(() => expect(copy.errors).toMatchObject([{ code: "EPERM", path: dir }]), 30_000);
  expect(placing).toHaveBeenCalledTimes(41);
});

test("a file that is settling is looked at once more, at the end", async () => {
  const { dir, at } = scratch({ a: "" });
  let looks = 0;
  const counting = faulty((_, [path]) => void (path === at("a") && looks++));
  using _ = withoutPolling();
  await using copy = await mirror(dir, { initial: true, settleMs: 400 }, counting);
  await copy.saw("created file /a");
  expect(looks).toBe(2);
});

test("a write that causes no notification still keeps a file from settling", async () => {
  const { dir, at } = scratch({ a: "" });
  const silent = Object.assign(new EventEmitter(), { close() {} });
  using _placing = vi.spyOn(fs, "watch").mockReturnValue(silent as any);
  let looks = 0;
  const growing = faulty((_, [path]) => {
    if (path === at("a") && ++looks <= 4) fs.appendFileSync(path, "a");
  });
  using _ = withoutPolling();
  await using copy = await mirror(dir, { initial: true, settleMs: 10 }, growing);
  await copy.saw("created file /a");
  expect(looks).toBe(5);
});
