// Windows and macOS serve a tree with one watch. Here a stand-in says what libuv says on those systems.
import { EventEmitter } from "node:events";
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { faulty } from "../support/faulty.js";
import { onPlatform } from "../support/machine.js";
import { needs } from "../support/needs.js";
import { build, scratch } from "../support/scratch.js";
import { eventually, mirror } from "../support/watching.js";

needs("POSIX paths");

/** Runs work as on macOS. `open` holds the watches. With `rescans: false`, only a notification counts. */
function withStandIn(rescans: boolean, work: (open: Set<any>) => Promise<void>) {
  return onPlatform("darwin", async () => {
    const open = new Set<any>();
    using placing = vi.spyOn(fs, "watch");
    placing.mockImplementation(((path, { recursive }) => {
      const close = () => open.delete(watcher);
      const watcher = Object.assign(new EventEmitter(), { path, recursive, close });
      return (open.add(watcher), watcher);
    }) as any);
    using poll = vi.spyOn(globalThis, "setInterval");
    if (!rescans) poll.mockReturnValue(undefined as any);
    await work(open);
  });
}

test.each([
  ["its path", "change", "Café/Long name.txt"],
  ["another case", "change", "CAFÉ/long NAME.txt"],
  ["another Unicode form", "rename", "Cafe\u0301/Long name.txt"],
  ["a short name", "rename", "Café/LONGNA~1.TXT"],
  ["no name", "change", null],
])("a change is found by %s", (_, event, name) =>
  withStandIn(false, async (open) => {
    const { dir } = scratch({ "Café/Long name.txt": "a" });
    await using copy = await mirror(dir);
    expect([...open]).toMatchObject([{ path: dir, recursive: true }]);
    build(dir, { "Café/Long name.txt": "bb" });
    [...open][0].emit("change", event, name);
    await copy.caughtUp();
  }),
);

test("a file that was only read has not changed, and what is skipped costs no call", () =>
  withStandIn(false, async (open) => {
    const { dir, at } = scratch({ read: "a", "skipped/a": "" });
    const paths: string[] = [];
    const recording = faulty((_, [path]) => void paths.push(path));
    await using copy = await mirror(dir, { skip: ({ name }) => name === "skipped" }, recording);
    fs.writeFileSync(at("z"), "");
    for (const name of ["read", "skipped/a", "z"]) [...open][0].emit("change", "change", name);
    await copy.caughtUp();
    expect([copy.events, paths.filter((path) => path.includes("skipped"))]).toEqual([
      ["created file /z"],
      [],
    ]);
  }));

test("a watch that fails is made again", () =>
  withStandIn(false, async (open) => {
    const { dir, at } = scratch();
    await using copy = await mirror(dir);
    const [first] = open;
    fs.writeFileSync(at("a"), "");
    first.emit("error", Object.assign(new Error("EPERM"), { code: "EPERM" }));
    await copy.caughtUp();
    await eventually(() => expect([open.size, open.has(first)]).toEqual([1, false]));
  }));

test("what FSEvents never tells is found by a rescan, which leaves the watch alone", () =>
  withStandIn(true, async (open) => {
    const { dir } = scratch({ "sub/a": "a" });
    await using copy = await mirror(dir);
    const [first] = open;
    build(dir, { "sub/a": "bb", "new/b": "" });
    await copy.caughtUp();
    expect(open.size).toBe(1);
    expect(open.has(first)).toBe(true);
  }));
