// An operation in a Root that has waited does not go on in a directory that has left the root meanwhile.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import * as t from "io-ts";
import { fileSystem, host, type Root } from "kindfs";
import { ok, okAsync } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import { callsInRoot, procModes } from "../../support/call-counts.js";
import { inChild } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { build, type Layout, scratch, snapshot } from "../../support/scratch.js";

needs("symbolic links");

/** Deep enough for a root that holds directories by name to start its lookups there. */
const data = "data/a/b/c/d";

/** A root whose `data` can be moved out, over a back end that can stall a call. */
async function setUp(usesProc: boolean, leavesLink: boolean, layout: Layout = {}) {
  const { at } = scratch({ [`in/${data}/n`]: "1", "in/file": "2" });
  build(at("in"), layout);
  const stalled: (() => void)[] = [];
  const state: { stalls?: (call: string) => boolean; calls: string[] } = { calls: [] };
  const backEnd: any = { ...fs };
  for (const call of ["open", "stat", "lstat", "read", "write", "mkdir", "readdir"]) {
    backEnd[call] = (path, ...rest) => {
      state.calls.push(call);
      if (!usesProc && String(path).startsWith("/proc/")) fs.stat(at("none"), rest.at(-1));
      else if (state.stalls?.(call)) stalled.push(() => fs[call](path, ...rest));
      else fs[call](path, ...rest);
    };
  }
  const root = await value(fileSystem(backEnd).openRoot(at("in")));
  let before: Layout | undefined;
  return {
    root,
    at,
    state,
    untilStalled: (count: number) =>
      vi.waitFor(() => expect(stalled).toHaveLength(count), { timeout: 60_000 }),
    resume() {
      state.stalls = () => false;
      for (const call of stalled) call();
    },
    /** Only the first call has an effect. */
    moveOut(added: Layout = {}) {
      if (before) return;
      fs.renameSync(at("in/data"), at("out"));
      if (leavesLink) fs.symlinkSync(at("out"), at("in/data"));
      else build(at("in"), { [`${data}/n`]: "10" });
      build(at("out/a/b/c/d"), added);
      before = snapshot(at("out"));
    },
    expectOutsideUnchanged: () => expect(snapshot(at("out"))).toEqual(before),
    [Symbol.asyncDispose]: () => value(root.close()),
  };
}

const increment = (root: Root) => root.updateJson(`${data}/n`, t.number, (n) => n + 1);

const modes = procModes.flatMap(([mode, usesProc]) => [
  [mode, "made anew", usesProc, false] as const,
  [mode, "replaced with a link to it", usesProc, true] as const,
]);

describe.each(modes)("a Root %s, whose directory is moved out and %s", (_, __, proc, link) => {
  test.each(["updateJson", "lock"])("%s waits for a lock", async (name) => {
    await using world = await setUp(proc, link);
    const { root, at, state } = world;
    const holder = await value(host.lock(at(`in/${data}/n`)));
    const waiting: any = name === "lock" ? root.lock(`${data}/n`) : increment(root);
    // A try ends with a listing, so the change comes between that try and the next.
    state.stalls = (call) => call === "readdir";
    await world.untilStalled(1);
    const [lockDirectory] = fs.readdirSync(at(`in/${data}`));
    fs.rmSync(at(`in/${data}/${lockDirectory}`), { recursive: true });
    world.moveOut();
    world.resume();
    const result = await waiting;
    await kindOf(holder.close());
    world.expectOutsideUnchanged();
    if (link) expect(result.error).toMatchObject({ code: "ERR_OUTSIDE_ROOT" });
    else if (name === "lock") await value(result.value.close());
    else expect(fs.readFileSync(at(`in/${data}/n`), "utf8")).toBe("11\n");
  });

  test.each(["change", "promised change", "schema"])("updateJson runs a %s", async (name) => {
    await using world = await setUp(proc, link);
    const moveOutAt = (n: number) => (n === 2 && world.moveOut(), n);
    const change = {
      change: () => moveOutAt(2),
      "promised change": () => sleep(1, 2).then(moveOutAt),
      schema: () => 2,
    }[name]!;
    const validate = async (n) => ({ value: moveOutAt(n) });
    const schema: any = { "~standard": { version: 1, vendor: "test", validate } };
    const error = await failure(world.root.updateJson(`${data}/n`, schema, change));
    expect(error).toMatchObject({ kind: link ? "PermissionDenied" : "Busy", replaced: false });
    world.expectOutsideUnchanged();
  });

  test("updateJson fails in its change", async () => {
    await using world = await setUp(proc, link);
    const change = () => (world.moveOut(), host.stat(world.at("none")).map(() => 2));
    expect(await kindOf(world.root.updateJson(`${data}/n`, t.number, change))).toBe("NotFound");
    world.expectOutsideUnchanged();
  });

  test("updateJson keeps its lock fresh during a long change", async () => {
    await using world = await setUp(proc, link);
    const timers = vi.spyOn(globalThis, "setInterval");
    const claimTime = () => {
      const lockDirectory = world.at(`out/a/b/c/d/${fs.readdirSync(world.at("out/a/b/c/d"))[0]}`);
      return fs.statSync(`${lockDirectory}/${fs.readdirSync(lockDirectory)[0]}`).mtimeMs;
    };
    const times: number[] = [];
    const change = async () => {
      world.moveOut();
      times.push(await sleep(20, claimTime()));
      timers.mock.calls[0][0]();
      await sleep(100);
      return times.push(claimTime());
    };
    await kindOf(world.root.updateJson(`${data}/n`, t.number, change));
    timers.mockRestore();
    expect(times[1]).toBe(times[0]);
  });

  test("updateJson waits for an earlier write", async () => {
    await using world = await setUp(proc, link);
    world.state.stalls = (call) => call === "write";
    const earlier = world.root.appendFile(`${data}/n`, " ");
    await world.untilStalled(1);
    const changed = vi.fn(() => 2);
    const updating = world.root.updateJson(`${data}/n`, t.number, changed);
    await vi.waitFor(() => expect(changed).toHaveBeenCalled(), { timeout: 60_000 });
    await sleep(50);
    world.moveOut();
    world.resume();
    await value(earlier);
    await failure(updating);
    expect(fs.readFileSync(world.at("out/a/b/c/d/n"), "utf8")).toBe("1 ");
  });

  test.each(["callback", "reader"])("writeFileAtomic waits for a %s", async (name) => {
    await using world = await setUp(proc, link);
    const content: any =
      name === "callback"
        ? () => (world.moveOut(), ok())
        : { read: () => (world.moveOut(), okAsync(null)) };
    const error = await failure(world.root.writeFileAtomic(`${data}/n`, content));
    expect(error).toMatchObject({ kind: link ? "PermissionDenied" : "NotFound", replaced: false });
    world.expectOutsideUnchanged();
  });

  const needDescriptors: Record<string, (root: Root) => any> = {
    writeFileAtomic: (root) => root.writeFileAtomic(`${data}/n`, "2"),
    copyFile: (root) => root.copyFile("file", `${data}/n`, { overwrite: true }),
    copyTree: (root) => root.copyTree("file", `${data}/new`),
  };

  test.each(Object.keys(needDescriptors))("%s waits for a descriptor", async (name) => {
    await using world = await setUp(proc, link);
    const { root, state } = world;
    state.stalls = (call) => call === "read";
    const reads = Array.from({ length: 64 }, () => value(root.readFile("file")));
    await world.untilStalled(64);
    const waiting = needDescriptors[name](root);
    for (let seen = 0; seen !== state.calls.length; await sleep(100)) seen = state.calls.length;
    world.moveOut();
    world.resume();
    await Promise.all(reads);
    expect(await kindOf(waiting)).toBe(link ? "PermissionDenied" : "ok");
    world.expectOutsideUnchanged();
  });

  test("copyTree waits for its filter, in the copy", async () => {
    await using world = await setUp(proc, link, { "tree/new": "" });
    const filter = () => sleep(1).then(() => (world.moveOut(), true));
    await kindOf(world.root.copyTree("tree", data, { filter }));
    world.expectOutsideUnchanged();
  });

  test("copyTree waits for its filter, in the source", async () => {
    await using world = await setUp(proc, link);
    const filter = () => sleep(1).then(() => (world.moveOut({ n: "secret" }), true));
    await kindOf(world.root.copyTree(data, world.at("copy"), { filter, into: host }));
    expect(snapshot(world.at("copy"))).toEqual(link ? {} : { n: "file 644 10" });
  });

  test("copyTree reports progress", async () => {
    await using world = await setUp(proc, link, { "tree/first": "", "tree/later/file": "" });
    await kindOf(world.root.copyTree("tree", data, { onProgress: () => world.moveOut() }));
    world.expectOutsideUnchanged();
  });

  test("removeAll reports progress", async () => {
    await using world = await setUp(proc, link, { [`${data}/later/file`]: "" });
    await kindOf(world.root.removeAll(data, { onProgress: () => world.moveOut() }));
    world.expectOutsideUnchanged();
  });

  test("walk asks what to skip", async () => {
    await using world = await setUp(proc, link, { [`${data}/later/file`]: "" });
    const skip = ({ name }) => (name === "later" && world.moveOut({ "later/secret": "" }), false);
    const results: unknown[] = [];
    for await (const result of world.root.walk(data, { skip })) results.push(result);
    expect(JSON.stringify(results)).not.toContain("secret");
  });

  test("watch asks what to skip", async () => {
    await using world = await setUp(proc, link, { [`${data}/later/file`]: "" });
    const asked: string[] = [];
    const skip = ({ name }) => {
      if (name === "later") world.moveOut({ "later/secret": "" });
      return (asked.push(name), false);
    };
    const stop = new AbortController();
    const options = { skip, signal: stop.signal, onReady: () => stop.abort() };
    await kindOf(world.root.watch(data, options).forEach(() => undefined));
    expect(asked).toContain("later");
    expect(asked).not.toContain("secret");
  });
});

test("an exit during a wait removes nothing from a directory that has been moved out", async () => {
  const { at } = scratch({ "in/data/n": "1" });
  const script = `const fs = await import("node:fs");
    const root = (await k.openRoot(args[0])).value;
    await root.writeFileAtomic("data/n", () => {
      fs.renameSync(args[0] + "/data", args[1]);
      say(fs.readdirSync(args[1]));
      process.exit();
    });`;
  const before = await inChild(script, [at("in"), at("out")]);
  expect(fs.readdirSync(at("out"))).toEqual(before);
});

test.each([
  ["at the same depth", "data/a/old"],
  ["higher", "old"],
  ["deeper", "x/x/x/old"],
])("an update whose directory is moved inside the root, %s, ends there", async (_, to) => {
  needs("/proc");
  await using world = await setUp(true, false, { "x/x/x": "dir 755" });
  const change = () => (fs.renameSync(world.at("in/data/a/b"), world.at(`in/${to}`)), 2);
  await value(world.root.updateJson(`${data}/n`, t.number, change));
  expect(snapshot(world.at(`in/${to}/c/d`))).toEqual({ n: "file 644 2\n" });
});

describe.each(procModes)("a Root %s", (_, usesProc) => {
  const options = { filter: async () => true, skip: () => false, onProgress: () => undefined };
  const withCallbacks: Record<string, (root: Root) => any> = {
    copyTree: (root) => root.copyTree("d", "copy", options),
    removeAll: (root) => root.removeAll("d", options),
    walk: (root) => root.walk("d", options).toArray(),
  };

  test.each(Object.keys(withCallbacks))(
    "%s does not start again after each callback",
    async (op) => {
      const cost = (levels: number) =>
        callsInRoot(scratch({ [`${"d/".repeat(levels)}file`]: "" }).dir, usesProc, (root) =>
          value(withCallbacks[op](root)),
        );
      expect(await cost(100)).toBeLessThan(20 * (await cost(10)));
    },
  );
});
