// The cases in which the system says too little, or nothing.
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { fileSystem, move, watch, writeFile } from "kindfs";
import { inChild } from "../support/children.js";
import { calls, failing, systemError } from "../support/faulty.js";
import { replacing } from "../support/machine.js";
import { has, inMountNamespace, needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { asOrdinaryUser, build, scratch } from "../support/scratch.js";
import { eventually, mirror } from "../support/watching.js";

needs("POSIX paths");

const queueSize = has("inotify")
  ? Number(fs.readFileSync("/proc/sys/fs/inotify/max_queued_events", "utf8"))
  : 0;

/** Fills inotify's queue. It joins equal events that are next to each other, so two files take turns. */
function flood(dir: string) {
  const fds = ["x", "y"].map((name) => fs.openSync(`${dir}/${name}`, "w"));
  for (let n = 0; n <= queueSize; n++) fs.writeSync(fds[n % 2], "a", 0);
  for (const fd of fds) fs.closeSync(fd);
}

/** The real file system, with `change` applied to each status. */
function withStatus(change: (status: any, path: string) => void) {
  const lstat = (path, ...rest) => {
    const done = rest.pop();
    (fs.lstat as any)(path, ...rest, (error, status) => {
      if (status) change(status, path);
      done(error, status);
    });
  };
  const plain = Object.fromEntries(calls.map((call) => [call, fs[call]]));
  return fileSystem({ ...plain, lstat, Stats: fs.Stats, constants: fs.constants } as any);
}

test("12,000 files written while the event loop is busy all come, and so does what follows", async () => {
  const { dir, at } = scratch();
  await using copy = await mirror(dir);
  for (let n = 0; n < 12_000; n++) fs.writeFileSync(at(`f${n}`), "a");
  fs.mkdirSync(at("late"));
  await copy.saw("created directory /late");
  fs.writeFileSync(at("late/in"), "a");
  await copy.caughtUp();
  expect(copy.errors).toEqual([]);
});

test.skipIf(queueSize > 1e6).each([
  ["other code's watch", false],
  ["a watch that is closed before its events are read", true],
])("a change is found though %s has filled the queue", async (_, closed) => {
  needs("inotify");
  const { at } = scratch({ "mine/old": "a", "mine/sub": "dir 755", theirs: "dir 755" });
  await using copy = await mirror(at("mine"));
  const theirs = fs.watch(at("theirs"));
  flood(at("theirs"));
  if (closed) theirs.close();
  fs.rmdirSync(at("mine/sub"));
  build(at("mine"), { old: "b", "sub/new": "c" });
  await copy.caughtUp().finally(() => theirs.close());
  fs.writeFileSync(at("mine/sub/later"), "d");
  await copy.saw("created file /sub/later");
});

test.each([
  [
    "two renames",
    (at) => (fs.renameSync(at("live"), at("old")), fs.renameSync(at("next"), at("live"))),
  ],
  ["move", (at) => value(move(at("next"), at("live"), { overwrite: true }))],
])("the watched directory is replaced by %s", async (_, replace) => {
  const { at } = scratch({ "live/a": "1", "live/sub/b": "1", "next/a": "2", "next/sub/c": "2" });
  await using copy = await mirror(at("live"));
  await Promise.resolve(replace(at));
  await copy.caughtUp();
  fs.writeFileSync(at("live/sub/d"), "3");
  await copy.saw("created file /sub/d");
});

test("a directory that is replaced at once gives only the differences", async () => {
  const { at } = scratch({ "live/a": "1", "live/sub/b": "1", "next/a": "2", "next/sub/c": "2" });
  await using copy = await mirror(at("live"));
  fs.renameSync(at("live"), at("old"));
  fs.renameSync(at("next"), at("live"));
  await copy.caughtUp();
  expect(new Set(copy.events)).toEqual(
    new Set(["changed file /a", "removed file /sub/b", "created file /sub/c"]),
  );
});

test.each(["a/b/dir", "a/b/dir/file"])(
  "%s comes back after an ancestor was moved",
  async (path) => {
    const { dir, at } = scratch({ "a/b/dir/file": "1" });
    await using copy = await mirror(at(path));
    fs.renameSync(at("a"), at("gone"));
    await copy.caughtUp();
    build(dir, { "a/b/dir/file": "2" });
    await copy.caughtUp();
    fs.writeFileSync(at("a/b/dir/file"), "3");
    await copy.caughtUp();
  },
);

test("an ancestor that is away for just one call leaves no lasting mistake", async () => {
  const { at } = scratch({ "a/b/dir/file": "1" });
  let armed = false;
  const lstat = (path, ...rest) => {
    if (!armed || path !== at("a/b/dir/file")) return (fs.lstat as any)(path, ...rest);
    armed = false;
    fs.renameSync(at("a"), at("away"));
    fs.lstat(path, (error) => (fs.renameSync(at("away"), at("a")), rest.at(-1)(error)));
  };
  await using copy = await mirror(at("a/b/dir"), {}, fileSystem({ ...fs, lstat } as any));
  armed = true;
  fs.writeFileSync(at("a/b/dir/file"), "2");
  await copy.saw("removed file /file");
  await copy.caughtUp();
});

test.each(["app/my config", "app"])(
  "a write to the source of a mounted file is seen by a watch of %s",
  async (watched) => {
    needs("a mount namespace");
    const { at } = scratch({ "host/source": "1", "app/my config": "" });
    const script = `const [source, mounted, watched] = args;
      (await import("node:child_process")).execFileSync("mount", ["--bind", source, mounted]);
      const options = { onReady: () => k.appendFile(source, "2"), signal: AbortSignal.timeout(60_000) };
      for await (const event of k.watch(watched, options)) { say(event.value ?? event.error); break; }`;
    const args = [at("host/source"), at("app/my config"), at(watched)];
    expect(await inChild(script, args, { before: inMountNamespace })).toEqual({
      kind: "changed",
      path: at("app/my config"),
      type: "file",
    });
  },
);

test("a directory that becomes a link is removed, and the link is not followed", async () => {
  const { at } = scratch({ "top/d/in": "", "other/secret": "" });
  await using copy = await mirror(at("top"));
  fs.renameSync(at("top/d"), at("old"));
  fs.symlinkSync("../other", at("top/d"));
  await copy.saw("created file /d");
  for (const name of ["other/more", "old/more", "top/last"]) fs.writeFileSync(at(name), "");
  await copy.saw("created file /last");
  expect(copy.events.filter((event) => !event.startsWith("changed"))).toEqual([
    "removed file /d/in",
    "removed directory /d",
    "created file /d",
    "created file /last",
  ]);
});

test("the watched file becomes a directory", async () => {
  const { dir, at } = scratch({ top: "" });
  await using copy = await mirror(at("top"));
  fs.rmSync(at("top"));
  build(dir, { "top/in": "" });
  await copy.caughtUp();
  expect(copy.events).toEqual(["removed file ", "created directory ", "created file /in"]);
});

test.each(["000", "400", "100"])(
  "a directory of mode %s is named once, and watched later",
  (mode) =>
    asOrdinaryUser(async () => {
      const { dir, at } = scratch({ "locked/in": "" });
      fs.chmodSync(at("locked"), mode);
      const seen: any[] = [];
      const steps = {
        error: () => fs.writeFileSync(at("beside"), ""),
        [at("beside")]: () => fs.chmodSync(at("locked"), 0o755),
        [at("locked/in")]: () => fs.writeFileSync(at("locked/later"), ""),
      };
      for await (const item of watch(dir, { initial: true, signal: AbortSignal.timeout(60_000) })) {
        const { kind, path } = item.isOk() ? item.value : item.error;
        if (kind === "changed") continue;
        if (seen.push(`${kind} ${path.slice(dir.length)}`) === 5) break;
        steps[item.isOk() ? path : "error"]?.();
      }
      expect(seen).toEqual([
        "created /locked",
        "PermissionDenied /locked",
        "created /beside",
        "created /locked/in",
        "created /locked/later",
      ]);
    }),
);

test("names that are not UTF-8 have their events, and can be watched", async () => {
  needs("names that are not UTF-8");
  const { dir, at } = scratch();
  await using copy = await mirror(dir);
  fs.mkdirSync(Buffer.from(at("\xff\\"), "latin1"));
  await copy.saw("created directory /\udcff\\");
  await using inner = await mirror(at("\udcff\\"));
  await value(writeFile(at("\udcff\\/\udcfe"), "a"));
  await Promise.all([copy.saw("created file /\udcff\\/\udcfe"), inner.saw("created file /\udcfe")]);
});

test.each(["", "/file"])(
  "a rewrite that leaves size and times alone is a change: %j",
  async (to) => {
    const { dir, at } = scratch({ file: "a" });
    const frozen = withStatus((status) => (status.mtimeMs = status.ctimeMs = 1.5));
    await using copy = await mirror(dir + to, {}, frozen);
    for (const text of ["b", "c"]) {
      fs.writeFileSync(at("file"), text);
      await copy.caughtUp();
    }
  },
);

test.skipIf(queueSize > 1e6)("such a rewrite is a change even if its event is lost", async () => {
  needs("inotify");
  const { dir, at } = scratch({ file: "a" });
  // The file always seems to be in the tick in which it was first seen.
  const now = Math.floor(Date.now()) + 0.5;
  const frozen = withStatus((status) => (status.mtimeMs = status.ctimeMs = now));
  await using copy = await replacing(
    Date,
    "now",
    () => now,
    () => mirror(dir, {}, frozen),
  );
  flood(dir);
  fs.writeFileSync(at("file"), "b");
  await copy.caughtUp();
});

test("with no watches left it says so, and keeps up by rescanning", async () => {
  const { dir, at } = scratch({ sub: "dir 755" });
  using placing = vi.spyOn(fs, "watch").mockImplementation(() => {
    throw systemError("ENOSPC", "watch");
  });
  await using copy = await mirror(dir);
  fs.writeFileSync(at("sub/a"), "a");
  await copy.caughtUp();
  expect(placing.mock.calls.length).toBeGreaterThan(2);
  expect(copy.errors).toMatchObject([dir, at("sub")].map((path) => ({ kind: "Exhausted", path })));
});

test("a directory that can never be listed, though it is there, is an error", async () => {
  const { dir } = scratch({ a: "" });
  await using copy = await mirror(dir, {}, failing("readdir", "ENOENT"));
  await eventually(() => expect(copy.errors).toMatchObject([{ kind: "NotFound", path: dir }]));
});
