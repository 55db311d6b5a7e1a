// What a watch leaves out, what it spends, and how it ends.
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { fileSystem, openRoot, walk, watch } from "kindfs";
import { faulty } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { everything, kindOf, value } from "../support/results.js";
import { build, scratch } from "../support/scratch.js";
import { eventually, inotifyWatches, mirror } from "../support/watching.js";

needs("POSIX paths");

test("no watch and no call is spent on what is skipped, and no watch on a file", async () => {
  needs("inotify");
  const { dir, at } = scratch({ "node_modules/p/q/a": "", "src/a": "", "src/b": "", "a.log": "" });
  const paths: string[] = [];
  const recording = faulty((_, [path]) => void paths.push(String(path)));
  const skip = ({ name }) => name === "node_modules" || name.endsWith(".log");
  const before = inotifyWatches();
  await using copy = await mirror(dir, { skip }, recording);
  build(dir, { "node_modules/p/b": "", "src/node_modules/c": "", "a.log": "a", "b.log": "" });
  fs.writeFileSync(at("src/last"), "");
  await copy.caughtUp();
  expect(inotifyWatches() - before).toBe(2);
  expect([...paths, ...copy.events].filter((one) => /node_modules|\.log/.test(one))).toEqual([]);
});

test("skip is given the entries that walk gives it", async () => {
  const { dir } = scratch({ "a/b/c": "", "a/link": "link b", "no/in": "" });
  const asked = { walk: new Set<string>(), watch: new Set<string>() };
  const skipFor = (op) => (entry) => (asked[op].add(JSON.stringify(entry)), entry.name === "no");
  await value(walk(`${dir}/.`, { skip: skipFor("walk") }).toArray());
  await value(
    watch(`${dir}/.`, { skip: skipFor("watch"), initial: true })
      .take(4)
      .toArray(),
  );
  expect([asked.watch, asked.watch.size]).toEqual([asked.walk, 5]);
});

test.each(["skip", "onReady"])("a throw from %s comes out, and leaves no watch", async (option) => {
  needs("inotify");
  const { dir } = scratch({ "a/b": "" });
  const [before, bug] = [inotifyWatches(), new Error("bug")];
  const throwing = () => {
    throw bug;
  };
  await expect(everything(watch(dir, { [option]: throwing }))).rejects.toBe(bug);
  expect(inotifyWatches()).toBe(before);
  expect(await kindOf(watch(dir, { [option]: 1 }).toArray())).toBe("Io");
});

/** A file system on which one directory seems to hold more files than may be left unread. */
function crowded(dir: string) {
  const [file] = fs.readdirSync(dir, { withFileTypes: true });
  const status = fs.lstatSync(`${dir}/${file.name}`);
  const entries = Array.from({ length: 110_000 }, (_, n) =>
    Object.create(file, { name: { value: `f${1e6 + n}` } }),
  );
  const readdir = (...args) => args.at(-1)(null, entries);
  const lstat = (path, ...rest) =>
    path.startsWith(`${dir}/f`) ? rest.at(-1)(null, status) : (fs.lstat as any)(path, ...rest);
  return fileSystem({ ...fs, readdir, lstat } as any);
}

test("100,000 unread events end the stream, but more than that can be read", async () => {
  needs("inotify");
  const { dir } = scratch({ a: "" });
  const stream = crowded(dir).watch(dir, { initial: true });
  expect((await value(stream.take(110_000).toArray())).length).toBe(110_000);
  const before = inotifyWatches();
  let [count, last] = [0, ""];
  for await (const item of stream) {
    if (count++ === 0) await eventually(() => expect(inotifyWatches()).toBe(before));
    last = item.isOk() ? "ok" : item.error.kind;
  }
  expect([count, last]).toEqual([100_002, "Exhausted"]);
});

test.each([".", "in"])("a root's watch of %s neither looks nor watches outside", async (path) => {
  needs("/proc");
  const { dir, at } = scratch({ "root/in/d/a": "", "outside/d/secret": "" });
  const looked: string[] = [];
  const recording = faulty((_, [given]) => {
    const [, held, rest] = /^(\/proc\/self\/fd\/\d+)?(.*)$/.exec(String(given))!;
    looked.push((held ? fs.readlinkSync(held) : "") + rest);
  });
  await using root = await value(recording.openRoot(at("root")));
  using placed = vi.spyOn(fs, "watch");
  await using copy = await mirror(path, {}, root, at(path === "." ? "root" : "root/in"));
  fs.renameSync(at("root/in"), at("root/old"));
  fs.symlinkSync(at("outside"), at("root/in"));
  await copy.caughtUp();
  const touched = [...looked, ...placed.mock.calls.map(([given]) => String(given))];
  expect(touched.filter((one) => one.startsWith(dir) && !one.startsWith(at("root")))).toEqual([]);
  expect(copy.errors).toEqual([]);
});

test("closing a root ends its watch with an error", async () => {
  const root = await value(openRoot(scratch().dir));
  await using copy = await mirror(".", {}, root, scratch().dir);
  await value(root.close());
  await copy.ended;
  expect(copy.errors).toMatchObject([{ code: "EBADF" }]);
});

test("settleMs goes by the file that a watched link leads to", async () => {
  const { at } = scratch({ file: "", link: "link file" });
  const looked: string[] = [];
  const recording = faulty((call, [path]) => void (call === "lstat" && looked.push(path)));
  await using copy = await mirror(at("link"), { settleMs: 50 }, recording, at("file"));
  fs.writeFileSync(at("file"), "a");
  await copy.caughtUp();
  expect(looked).not.toContain(at("link"));
});
