// Small files take quicker ways, which differ between Nodes. None may weaken what the usual way promises.
import fs from "node:fs";
import { copyFile, readFile, writeFile } from "kindfs";
import { expect, onTestFinished, test, vi } from "vitest";
import { inChild } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { failure, value } from "../../support/results.js";
import { mkfifo, scratch, snapshot } from "../../support/scratch.js";

needs("POSIX devices");

/** Runs `change` between kindfs's look at a path and whatever it does next. */
function afterTheLook(change: () => void) {
  const real = fs.stat;
  const spy = vi.spyOn(fs, "stat").mockImplementationOnce(((path, done) =>
    real(path, (error, status) => {
      change();
      done(error, status);
    })) as typeof fs.stat);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test.each(["", "a", "longer than it was"])("a file that becomes %j after the look", async (now) => {
  const { at } = scratch({ a: "old" });
  const spy = afterTheLook(() => fs.writeFileSync(at("a"), now));
  expect([String(await value(readFile(at("a")))), spy.mock.calls.length]).toEqual([now, 1]);
});

test("a file that outgrows maxBytes after the look is TooLarge", async () => {
  const { at } = scratch({ a: "old" });
  afterTheLook(() => fs.writeFileSync(at("a"), "larger"));
  expect(await failure(readFile(at("a"), { maxBytes: 4 }))).toMatchObject({ kind: "TooLarge" });
});

test("an endless device that takes the file's place is read only as far as maxBytes", async () => {
  const { at } = scratch({ a: "old" });
  afterTheLook(() => [fs.unlinkSync(at("a")), fs.symlinkSync("/dev/zero", at("a"))]);
  expect(await failure(readFile(at("a"), { maxBytes: 100 }))).toMatchObject({ kind: "TooLarge" });
});

test("a FIFO that takes the file's place is waited for, and not taken for empty", async () => {
  const { at } = scratch({ a: "old" });
  afterTheLook(() => [fs.unlinkSync(at("a")), mkfifo(at("a"))]);
  const signal = AbortSignal.timeout(200);
  expect(await failure(readFile(at("a"), { signal }))).toMatchObject({ kind: "TimedOut" });
});

test("a signal that fires during a small read is obeyed", async () => {
  const stop = new AbortController();
  afterTheLook(() => stop.abort());
  const reading = readFile(scratch({ a: "old" }).at("a"), { signal: stop.signal });
  expect(await failure(reading)).toMatchObject({ kind: "Aborted" });
});

test("a missing file is reported as by open", async () => {
  expect(await failure(readFile(scratch().at("a")))).toMatchObject({
    kind: "NotFound",
    cause: { code: "ENOENT", syscall: "open" },
  });
});

test("a small write that stops short says how far it got", async () => {
  const { at } = scratch();
  const script = `process.on("SIGXFSZ", () => {}); say((await k.writeFile(args[0], "a".repeat(3000))).error)`;
  const error = await inChild(script, [at("a")], { ulimit: "-f 2" });
  expect([error.kind, error.written, fs.statSync(at("a")).size]).toEqual(["TooLarge", 1024, 1024]);
});

test("a small write goes through a link, which stays", async () => {
  const { at } = scratch({ a: "old", link: "link a" });
  await value(writeFile(at("link"), "new"));
  expect([fs.readFileSync(at("a"), "utf8"), fs.readlinkSync(at("link"))]).toEqual(["new", "a"]);
});

test("a small write to a full FIFO waits for room, and arrives once", async () => {
  const fifo = mkfifo(scratch().at("fifo"));
  const fd = fs.openSync(fifo, fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
  try {
    const buffer = Buffer.alloc(2 ** 20);
    const held = fs.writeSync(fd, buffer);
    const writing = writeFile(fifo, "once");
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(fs.readSync(fd, buffer, 0, held, null)).toBe(held);
    await value(writing);
    expect(buffer.toString("utf8", 0, fs.readSync(fd, buffer))).toBe("once");
  } finally {
    fs.closeSync(fd);
  }
});

test("a small write that has emptied the file says so, though its signal fires meanwhile", async () => {
  const { at } = scratch({ a: "old" });
  const script = `import fs from "node:fs"; process.on("SIGXFSZ", () => {});
    const stop = new AbortController();
    for (const name of ["write", "writeFile"]) {
      const real = fs[name];
      fs[name] = (...all) => (real(...all), stop.abort());
    }
    say((await k.writeFile(args[0], "a".repeat(3000), { signal: stop.signal })).error)`;
  const error = await inChild(script, [at("a")], { ulimit: "-f 2" });
  expect(error).toMatchObject({ kind: "TooLarge", written: 1024 });
});

test("larger writes that overlap, and so have seen their files, each say how far they got", async () => {
  const { at } = scratch({ b: "old" });
  const script = `process.on("SIGXFSZ", () => {});
    const results = await Promise.all(args.map((path) => k.writeFile(path, "a".repeat(20_000))));
    say(results.map(({ error }) => error.written))`;
  const written = await inChild(script, ["a", "b", "c"].map(at), { ulimit: "-f 16" });
  expect(written).toEqual([8192, 8192, 8192]);
});

test("a larger write that overlaps with another arrives whole at a FIFO that is nearly full", async () => {
  const { at } = scratch();
  const fd = fs.openSync(mkfifo(at("fifo")), fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
  try {
    const filler = fs.writeSync(fd, Buffer.alloc(2 ** 20)) - fs.readSync(fd, Buffer.alloc(4096));
    const writes = [writeFile(at("a"), ""), writeFile(at("fifo"), "a".repeat(20_000))];
    await new Promise((resolve) => setTimeout(resolve, 50));
    let count = 0;
    await vi.waitFor(() => {
      count += fs.readSync(fd, Buffer.alloc(2 ** 20));
      expect(count).toBe(filler + 20_000);
    }, 30_000);
    await Promise.all(writes.map(value));
  } finally {
    fs.closeSync(fd);
  }
});

test("copies that overlap are each whole, keep the mode, and report their own failures", async () => {
  const { at } = scratch({ a: "file 640 one", link: "link a", dir: "dir 755", taken: "old" });
  const pairs = ["a b", "a c", "link d", "a c", "missing e", "a no/f", "dir g", "a taken", "a a"];
  const results = await Promise.all(
    pairs.map((pair) => pair.split(" ")).map(([from, to]) => copyFile(at(from), at(to))),
  );
  const outcomes = results.map((one) =>
    one.match(
      () => "ok",
      ({ kind, side }) => `${kind} ${side}`,
    ),
  );
  expect(outcomes).toEqual([
    ...["ok", "ok", "ok", "AlreadyExists dest", "NotFound path", "NotFound dest"],
    ...["IsDirectory path", "AlreadyExists dest", "InvalidArgument undefined"],
  ]);
  const [copy, link] = ["file 640 one", "link a"];
  expect(snapshot(at("."))).toEqual({
    ...{ a: copy, b: copy, c: copy, d: copy },
    ...{ link, dir: "dir 755", taken: "file 644 old" },
  });
});

test("a copy that overlaps with another works where the kernel's copy is refused", async () => {
  const { at } = scratch({ a: "one" });
  const refusal = Object.assign(new Error("refused"), { code: "EPERM" });
  const spy = vi.spyOn(fs, "copyFile").mockImplementation((...all: any[]) => all.at(-1)(refusal));
  onTestFinished(() => spy.mockRestore());
  await Promise.all(["b", "c"].map((name) => value(copyFile(at("a"), at(name)))));
  expect(fs.readFileSync(at("c"), "utf8")).toBe("one");
});

test("a small append that stops short says how much it added", async () => {
  const { at } = scratch({ a: "o".repeat(1000) });
  const script = `process.on("SIGXFSZ", () => {}); say((await k.appendFile(args[0], "a".repeat(100))).error)`;
  const error = await inChild(script, [at("a")], { ulimit: "-f 2" });
  expect(error).toMatchObject({ kind: "TooLarge", written: 24 });
});
