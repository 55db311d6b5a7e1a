import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { appendFile, fileSystem, readFile, readText, writeFile } from "kindfs";
import { execute, inChild, scriptArgs } from "../support/children.js";
import { failing, faulty } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, timedOut, value } from "../support/results.js";
import { fileWith, mkfifo, scratch, snapshot, sparse } from "../support/scratch.js";

describe("readFile", () => {
  test.each([0, 1, 4095, 65535, 65536, 65537, 9_000_000])(
    "gives %d bytes in memory of their own",
    async (size) => {
      const content = randomBytes(size);
      const path = fileWith(content);
      for (const options of [undefined, { signal: new AbortController().signal, maxBytes: size }]) {
        const read = await value(readFile(path, options));
        expect(read.equals(content)).toBe(true);
        expect(read.buffer.byteLength).toEqual(size);
      }
    },
  );

  test("takes a string, a URL or bytes, and reports each as a path", async () => {
    const { at } = scratch({ "a é": "text" });
    for (const form of [
      String,
      pathToFileURL,
      (path: string) => Buffer.from(path),
      (path: string) => new TextEncoder().encode(path),
    ]) {
      expect(String(await value(readFile(form(at("a é")))))).toBe("text");
      expect((await failure(readFile(form(at("b é"))))).path).toBe(at("b é"));
    }
  });

  test.each([
    ["a\0b"],
    [1],
    [null],
    [undefined],
    [{}],
    [new URL("https://example.com/a")],
    [new URL("file://host/a")],
    ["\ud800"],
  ])("refuses %o as a path", async (path) => {
    needs("POSIX paths");
    return expect(await kindOf(readFile(path as any))).toBe("InvalidPath");
  });

  test("of a directory is IsDirectory, with the path", async () => {
    needs("POSIX error codes");
    const { dir } = scratch();
    expect(await failure(readFile(dir))).toMatchObject({
      kind: "IsDirectory",
      path: dir,
      code: "EISDIR",
    });
  });

  test("reads a /proc file, whose size shows as 0", async () => {
    needs("/proc");
    expect(await value(readFile("/proc/self/cmdline"))).toEqual(
      fs.readFileSync("/proc/self/cmdline"),
    );
    expect(await value(readText("/proc/self/smaps"))).toMatch(/^[^]{20000,}VmFlags:.*\n$/);
  });

  test.each([10, 100_000])(
    "reads to the end of a file of %d bytes that has grown since its size was taken",
    async (size) => {
      const path = fileWith("a".repeat(size));
      let grown = false;
      const growing = faulty((call) => {
        if (call === "read" && !grown) fs.appendFileSync(path, "more");
        grown ||= call === "read";
      });
      expect((await value(growing.readText(path))).slice(size - 1)).toBe("amore");
    },
  );

  test("refuses a file past the limit before reading any of it", async () => {
    const { at } = scratch();
    const calls: string[] = [];
    const watched = faulty((call) => void calls.push(call));
    expect(await kindOf(watched.readText(sparse(at("text"), 600e6)))).toBe("TooLarge");
    expect(await kindOf(watched.readFile(sparse(at("bytes"), 2 ** 31)))).toBe("TooLarge");
    expect(await kindOf(watched.readFile(fileWith("abcd"), { maxBytes: 3 }))).toBe("TooLarge");
    expect(calls).not.toContain("read");
  });

  test("of /dev/zero ends at the limit, or at a signal", async () => {
    needs("POSIX devices");
    expect(await kindOf(readText("/dev/zero"))).toBe("TooLarge");
    expect(await kindOf(readFile("/dev/zero", { signal: AbortSignal.timeout(5) }))).toBe(
      "TimedOut",
    );
  });

  test.each([["utf8"], [{ maxBytes: -1 }], [{ maxBytes: NaN }], [{ signal: 5 }]])(
    "explains the bad options %o",
    async (options) => {
      expect(await failure(readFile(fileWith(""), options as any))).toMatchObject({
        kind: "Io",
        code: "EINVAL",
        message: expect.stringMatching(/must be/),
      });
    },
  );

  test("waits for a lease to be recalled", async () => {
    const leased = faulty((call, [, flags]) =>
      call === "open" && flags & fs.constants.O_NONBLOCK ? "EAGAIN" : undefined,
    );
    expect(await value(leased.readText(fileWith("text")))).toBe("text");
  });
});

describe("a FIFO", () => {
  test("with no writer times out, five at once, while other work runs, and the process exits", async () => {
    const { at } = scratch({ plain: "text" });
    const said = await inChild(
      `const controller = new AbortController();
       const waiting = args.slice(1).map((path) => k.readFile(path, { signal: controller.signal }));
       await new Promise((resolve) => setTimeout(resolve, 100));
       const plain = kind(await k.readFile(args[0]));
       controller.abort();
       const timed = args.slice(1).map((path) => k.readFile(path, { signal: AbortSignal.timeout(50) }));
       say([plain, ...new Set((await Promise.all([...waiting, ...timed])).map(kind))]);`,
      [at("plain"), ...[1, 2, 3, 4, 5].map((n) => mkfifo(at(`fifo${n}`)))],
    );
    expect(said).toEqual(["ok", "Aborted", "TimedOut"]);
  });

  test("does not keep other files waiting at the gate", async () => {
    const { at } = scratch({ plain: "text" });
    const controller = new AbortController();
    mkfifo(at("fifo"));
    const waiting = Array.from({ length: 100 }, () =>
      kindOf(readFile(at("fifo"), { signal: controller.signal })),
    );
    expect(await value(readText(at("plain")))).toBe("text");
    controller.abort();
    expect(new Set(await Promise.all(waiting))).toEqual(new Set(["Aborted"]));
  });

  test.each([0, 5, 1_000_000])("carries %d bytes, whichever end comes first", async (size) => {
    const path = mkfifo(scratch().at("fifo"));
    const content = randomBytes(size);
    const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
    const reading = readFile(path);
    await pause();
    await value(writeFile(path, content));
    expect((await value(reading)).equals(content)).toBe(true);
    const writing = writeFile(path, content);
    await pause();
    expect((await value(readFile(path))).equals(content)).toBe(true);
    await value(writing);
  });

  test("with no reader times out a write", async () => {
    const error = await failure(
      writeFile(mkfifo(scratch().at("fifo")), "a", { signal: AbortSignal.timeout(30) }),
    );
    expect(error).toMatchObject({ kind: "TimedOut", written: 0 });
  });
});

describe("writeFile", () => {
  test("to /dev/full is NoSpace, with the path", async () => {
    needs("/dev/full");
    expect(await failure(writeFile("/dev/full", "a"))).toMatchObject({
      kind: "NoSpace",
      path: "/dev/full",
      code: "ENOSPC",
      written: 0,
    });
  });

  test("gives a new file its mode, and leaves an old one's", async () => {
    const { dir, at } = scratch({ old: "file 640 long content" });
    for (const name of ["old", "new"]) await value(writeFile(at(name), "é", { mode: 0o600 }));
    expect(snapshot(dir)).toEqual({ old: "file 640 é", new: "file 600 é" });
  });

  test("leaves the old content after a fired signal, bad data, a bad mode or exclusive", async () => {
    const path = fileWith("old");
    const outcomes = [
      writeFile(path, "new", { signal: AbortSignal.abort() }),
      writeFile(path, "new", { signal: timedOut() }),
      writeFile(path, undefined as any),
      writeFile(path, "new", { mode: 0o10000 }),
      writeFile(path, "new", { exclusive: true }),
    ];
    expect(await Promise.all(outcomes.map(kindOf))).toEqual([
      "Aborted",
      "TimedOut",
      "Io",
      "Io",
      "AlreadyExists",
    ]);
    expect(fs.readFileSync(path, "utf8")).toBe("old");
  });

  test("does not leave a file empty when the signal fires as it opens", async () => {
    const path = fileWith("old");
    const controller = new AbortController();
    await value(
      faulty(() => controller.abort()).writeFile(path, "new", { signal: controller.signal }),
    );
    expect(fs.readFileSync(path, "utf8")).toBe("new");
  });

  test("goes on after a short write", async () => {
    const path = scratch().at("a");
    const write = (fd, data, offset, _, position, done) =>
      fs.write(fd, data, offset, 1, position, done);
    await value(fileSystem({ ...fs, write }).writeFile(path, "abc"));
    expect(fs.readFileSync(path, "utf8")).toBe("abc");
  });

  test("says how much it wrote before a limit on size", async () => {
    const path = scratch().at("a");
    const error = await inChild(
      `say((await k.writeFile(args[0], Buffer.alloc(20000))).error)`,
      [path],
      { ulimit: "-f 4" },
    );
    expect(error).toMatchObject({
      kind: "TooLarge",
      code: "EFBIG",
      written: fs.statSync(path).size,
    });
    expect(error.written).toBeGreaterThan(0);
  });

  test("reports a quota error that shows only at close", async () => {
    needs("POSIX error codes");
    const error = await failure(failing("close", "EDQUOT").writeFile(scratch().at("a"), "abc"));
    expect(error).toMatchObject({ kind: "NoSpace", code: "EDQUOT", written: 3 });
  });

  test("puts a failed close after a failed write in suppressed", async () => {
    const path = scratch().at("a");
    const error = await failure(
      faulty((call) => ({ write: "ENOSPC", close: "EIO" })[call]).writeFile(path, "abc"),
    );
    expect(error).toMatchObject({
      kind: "NoSpace",
      suppressed: [{ kind: "Io", code: "EIO", path }],
    });
  });
});

test("two 2 MB appends at once each stay whole", async () => {
  const path = scratch().at("log");
  await Promise.all(["a", "b"].map((letter) => value(appendFile(path, letter.repeat(2e6)))));
  const text = fs.readFileSync(path, "utf8");
  expect(text.length).toEqual(4e6);
  expect(["ab", "ba"].includes(text.replace(/a+/g, "a").replace(/b+/g, "b"))).toBe(true);
});

describe("descriptors", () => {
  test("5,000 calls at once all succeed under ulimit -n 64, sharing one signal without a warning", async () => {
    const said = await inChild(
      `process.on("warning", () => process.exit(9));
       const { signal } = new AbortController();
       const all = async (f) => [...new Set((await Promise.all(Array.from({ length: 5000 }, (_, i) => f(args[0] + "/" + i)))).map(kind))];
       say([await all((p) => k.writeFile(p, p, { signal })), await all((p) => k.readText(p).map((text) => text === p || process.exit(8)))]);`,
      [scratch().dir],
      { ulimit: "-n 64" },
    );
    expect(said).toEqual([["ok"], ["ok"]]);
  });

  test("are Exhausted when others hold them all, and usable again after", async () => {
    const said = await inChild(
      `import fs from "node:fs";
       const held = [];
       try { for (;;) held.push(fs.openSync(args[0])); } catch {}
       const kinds = (await Promise.all(Array.from({ length: 200 }, () => k.readFile(args[0])))).map(kind);
       fs.closeSync(held.pop());
       const after = (await Promise.all(Array.from({ length: 200 }, () => k.readFile(args[0])))).map(kind);
       held.forEach((fd) => fs.closeSync(fd));
       say([...new Set(kinds), ...new Set(after)]);`,
      [fileWith("a")],
      { ulimit: "-n 64" },
    );
    expect(said).toEqual(["Exhausted", "ok"]);
  });
});

test("Node's permission model is PermissionDenied", async () => {
  const flag = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const { stdout } = await execute(process.execPath, [
    flag,
    "--allow-fs-read=*",
    ...scriptArgs(`say((await k.writeFile(args[0], "")).error)`, [scratch().at("a")]),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ kind: "PermissionDenied", code: "ERR_ACCESS_DENIED" });
});
