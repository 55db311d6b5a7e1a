import fs from "node:fs";
import fc from "fast-check";
import { ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { startProcess } from "kindfs/os";
import { inChild } from "../support/children.js";
import { failing, faulty } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { everything, failure, kindOf, seeded, value } from "../support/results.js";
import { fileWith, mkfifo, scratch, snapshot } from "../support/scratch.js";

const both = { read: true, write: true } as const;
const text = (reader) => value(k.readAll(reader).map(String));

describe("a file", () => {
  test("agrees with a simple model, whether or not calls wait for each other", async () => {
    const path = scratch().at("a");
    const offset = fc.nat(40);
    const data = fc.string({ maxLength: 8 });
    const step = fc.oneof(
      fc.tuple(fc.constant("read"), fc.nat(10)),
      fc.tuple(fc.constant("readAt"), fc.nat(10), offset),
      fc.tuple(fc.constant("write"), data),
      fc.tuple(fc.constant("writeAt"), data, offset),
      fc.tuple(
        fc.constant("seek"),
        fc.integer({ min: -20, max: 20 }),
        fc.constantFrom("start", "current", "end"),
      ),
      fc.tuple(fc.constant("truncate"), offset),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(step, { maxLength: 25 }),
        fc.boolean(),
        fc.boolean(),
        async (steps, append, waits) => {
          let content = "0123456789";
          let position = 0;
          const get = (size, at) => (size === 0 ? "" : content.slice(at, at + size) || null);
          const put = (what, at) => {
            if (what)
              content =
                content.padEnd(at, "\0").slice(0, at) + what + content.slice(at + what.length);
            return what.length;
          };
          const model = {
            read: (size) =>
              [get(size, position), (position += get(size, position)?.length ?? 0)][0],
            readAt: get,
            write: (what) =>
              [
                put(what, append && what ? (position = content.length) : position),
                (position += what.length),
              ][0],
            writeAt: (what, at) => (append ? "InvalidArgument" : put(what, at)),
            seek(by, whence) {
              const to = { start: 0, current: position, end: content.length }[whence] + by;
              return to < 0 ? "InvalidArgument" : (position = to);
            },
            truncate: (size) => void (content = content.padEnd(size, "\0").slice(0, size)),
          };
          fs.writeFileSync(path, content);
          const file: any = await value(k.openFile(path, { ...both, append }));
          const answers: unknown[] = [];
          for (const [name, first, second] of steps as any[]) {
            const buffer = name.startsWith("read") ? Buffer.alloc(first) : undefined;
            const answer = file[name](buffer ?? first, second).match(
              (got) => (buffer && got !== null ? buffer.toString("latin1", 0, got) : got),
              (e) => e.kind,
            );
            answers.push(waits ? await answer : answer);
          }
          await value(file.close());
          expect(await Promise.all(answers)).toEqual(
            (steps as any[]).map(([name, ...args]) => model[name](...args)),
          );
          expect(fs.readFileSync(path, "latin1")).toBe(content);
        },
      ),
      seeded(300),
    );
  });

  test("refuses a bad offset, and the position has not moved", async () => {
    await using file = await value(k.openFile(fileWith("abc"), { read: true, append: true }));
    const buffer = Buffer.alloc(1);
    const bad = [
      file.readAt(buffer, -5),
      file.readAt(buffer, 1.5),
      file.readAt(buffer, 2 ** 53),
      file.writeAt("x", 0),
      file.seek(-1),
      file.seek(0, "top" as any),
    ];
    expect(new Set(await Promise.all(bad.map(kindOf)))).toEqual(new Set(["InvalidArgument"]));
    expect(await text(file)).toBe("abc");
  });

  test("gives 0 for an empty buffer, even at the end, and null for the end", async () => {
    await using file = await value(k.open(fileWith("")));
    expect([
      await value(file.read(Buffer.alloc(0))),
      await value(file.read(Buffer.alloc(1))),
    ]).toEqual([0, null]);
  });

  test("works past 4 GiB", async () => {
    await using file = await value(k.create(scratch().at("big")));
    const far = 5 * 2 ** 30 + 1;
    await value(
      file
        .seek(far)
        .andThen(() => file.write("ab"))
        .andThen(() => file.writeAt("c", far + 2)),
    );
    expect([
      (await value(file.stat())).size,
      await value(file.seek(-3, "end")),
      await text(file),
    ]).toEqual([far + 3, far, "abc"]);
    expect(await text(k.sectionReader(file, far + 1, 9))).toBe("bc");
  });

  test("lands pending writes, in order, before it closes", async () => {
    const path = scratch().at("a");
    const file = await value(k.create(path));
    const parts = Array.from({ length: 300 }, (_, n) => `${n},`.repeat(n % 7 ? 1 : 5000));
    const writes = parts.map((part) => kindOf(file.write(part)));
    await value(file.close());
    expect(fs.readFileSync(path, "utf8") === parts.join("")).toBe(true);
    expect(new Set(await Promise.all(writes))).toEqual(new Set(["ok"]));
  });

  test("is Closed after close, and never touches the descriptor's next owner", async () => {
    needs("permission bits");
    const { at } = scratch({ other: "other" });
    const file = await value(k.create(at("a")));
    const { fd } = file;
    await value(file.close());
    const reused = fs.openSync(at("other"), "r+");
    const calls = [
      file.write("x"),
      file.writeAt("x", 0),
      file.read(Buffer.alloc(1)),
      file.seek(0),
      file.stat(),
      file.sync(),
      file.truncate(0),
      file.chmod(0),
      file.chown(-1, -1),
      file.close(),
    ];
    expect(new Set(await Promise.all(calls.map(kindOf)))).toEqual(new Set(["Closed"]));
    expect([reused, file.fd, fs.readFileSync(reused, "utf8")]).toEqual([fd, -1, "other"]);
    fs.closeSync(reused);
  });

  test("has its path in errors, and its metadata can be changed", async () => {
    needs("permission bits");
    const { dir, at } = scratch();
    await using directory = await value(k.open(dir));
    expect(await failure(directory.read(Buffer.alloc(1)))).toMatchObject({
      kind: "IsDirectory",
      op: "read",
      path: dir,
    });
    await using file = await value(
      k.openFile(at("a"), { write: true, exclusive: true, sync: true, mode: 0o600 }),
    );
    expect(await value(file.stat())).toMatchObject({ name: "a", mode: 0o600 });
    await value(
      file
        .chmod(0o640)
        .andThen(() => file.chown(-1, -1))
        .andThen(() => file.write("é"))
        .andThen(() => file.sync()),
    );
    expect(snapshot(dir)).toEqual({ a: "file 640 é" });
  });

  test.each([
    [{ truncate: true }],
    [{ read: false }],
    [{ write: true, exclusive: true, create: false }],
    [{ write: "yes" }],
  ])("openFile refuses %o, and the content stays", async (options) => {
    const path = fileWith("old");
    expect([await kindOf(k.openFile(path, options as any)), fs.readFileSync(path, "utf8")]).toEqual(
      ["InvalidArgument", "old"],
    );
  });

  test("asks the system for synchronous writes only when told to", async () => {
    needs("POSIX devices");
    const flags: number[] = [];
    const watched = faulty(
      (call, args) => void (call === "open" && flags.push(args[1] & fs.constants.O_SYNC)),
    );
    for (const sync of [true, false])
      await value(
        watched.openFile(fileWith(""), { write: true, sync }).andThen((file) => file.close()),
      );
    expect(flags).toEqual([fs.constants.O_SYNC, 0]);
  });

  test("await using throws a failed close, which has nowhere else to go", async () => {
    const use = async () => {
      await using file = await value(failing("close", "EIO").create(scratch().at("a")));
      return file.name;
    };
    await expect(use()).rejects.toMatchObject({ kind: "Io", op: "close" });
  });

  test("shares its position with a child until it seeks", async () => {
    needs("sh");
    const path = scratch().at("log");
    await using file = await value(k.create(path));
    await value(file.write("first\n"));
    await value(
      k.bracket(startProcess("echo", ["second"], { stdio: ["ignore", file, "ignore"] }), (child) =>
        child.wait(),
      ),
    );
    await value(file.write("third\n"));
    expect(fs.readFileSync(path, "utf8")).toBe("first\nsecond\nthird\n");
  });
});

describe("fileFromFd", () => {
  test("goes on from the descriptor's position, and knows if it appends", async () => {
    needs("/proc");
    const fd = fs.openSync(fileWith("abcdef"), "a+");
    fs.readSync(fd, Buffer.alloc(2));
    await using file = await value(k.fileFromFd(fd, { name: "given" }));
    expect([file.name, await value(file.seek(1, "current")), await text(file)]).toEqual([
      "given",
      3,
      "def",
    ]);
    expect(await kindOf(file.writeAt("x", 0))).toBe("InvalidArgument");
  });

  test("refuses what is not an open descriptor", async () => {
    expect(await Promise.all([9999, -1, 1.5].map((fd) => kindOf(k.fileFromFd(fd))))).toEqual([
      "Closed",
      "InvalidArgument",
      "InvalidArgument",
    ]);
  });

  test("makes a blocking pipe one that a signal can interrupt", async () => {
    await using file = await value(k.fileFromFd(fs.openSync(mkfifo(scratch().at("fifo")), "r+")));
    expect(await kindOf(file.read(Buffer.alloc(1), { signal: AbortSignal.timeout(20) }))).toBe(
      "TimedOut",
    );
    expect(
      await failure(file.write(Buffer.alloc(1e6), { signal: AbortSignal.timeout(20) })),
    ).toMatchObject({ kind: "TimedOut", written: 65536 });
  });
});

describe("a pipe", () => {
  const fifo = () => mkfifo(scratch().at("fifo"));

  test("loses nothing to a read that timed out, and a waiting read does not block a write", async () => {
    await using file = await value(k.openFile(fifo(), both));
    const buffer = Buffer.alloc(9);
    expect(await kindOf(file.read(buffer, { signal: AbortSignal.timeout(20) }))).toBe("TimedOut");
    const reading = file.read(buffer);
    await value(file.write("hello"));
    expect(buffer.toString("utf8", 0, (await value(reading))!)).toBe("hello");
  });

  test("is bounded for good by a signal given at opening", async () => {
    await using file = await value(k.open(fifo(), { signal: AbortSignal.timeout(50) }));
    expect([
      await kindOf(k.readAll(file)),
      await kindOf(file.read(Buffer.alloc(1), { signal: new AbortController().signal })),
    ]).toEqual(["TimedOut", "TimedOut"]);
  });

  test("ends a waiting read when it is closed, and cannot seek", async () => {
    const file = await value(k.open(fifo()));
    expect([await kindOf(file.seek(0)), await kindOf(file.readAt(Buffer.alloc(1), 0))]).toEqual([
      "Unsupported",
      "Unsupported",
    ]);
    const reading = [1, 2].map(() => kindOf(file.read(Buffer.alloc(1))));
    await value(file.close());
    expect(await Promise.all(reading)).toEqual(["Closed", "Closed"]);
  });

  test("is BrokenPipe once its reader has gone", async () => {
    const path = fifo();
    const reader = await value(k.open(path));
    await using writer = await value(k.openFile(path, { write: true }));
    await value(reader.close());
    expect(await failure(writer.write("a"))).toMatchObject({
      kind: "BrokenPipe",
      written: 0,
      path,
    });
  });

  test("gives lines as they come, and lets go when the loop is left", async () => {
    const path = fifo();
    await using writer = await value(k.openFile(path, both));
    await value(writer.write("one\n"));
    expect(await value(k.readLines(path).take(1).toArray())).toEqual(["one"]);
  });
});

test("a terminal times out a read, and cannot seek", async () => {
  needs("Linux's devices");
  await using terminal = await value(k.openFile("/dev/ptmx", { read: true }));
  expect([
    await kindOf(terminal.read(Buffer.alloc(1), { signal: AbortSignal.timeout(30) })),
    await kindOf(terminal.seek(0)),
  ]).toEqual(["TimedOut", "Unsupported"]);
});

describe("temporary things", () => {
  test("follow the pattern, and are private", async () => {
    needs("permission bits");
    const { dir } = scratch();
    await using file = await value(k.createTemp({ dir, pattern: "a*b*.txt" }));
    const made = await value(k.mkdirTemp({ dir, pattern: "work" }));
    expect([file.name, made].map((path) => path.slice(dir.length).replace(/\d+/, "N"))).toEqual([
      "/a*bN.txt",
      "/workN",
    ]);
    expect(Object.values(snapshot(dir))).toEqual(["file 600 ", "dir 700"]);
  });

  test("fail with the pattern as the path", async () => {
    const { dir, at } = scratch();
    expect(await failure(k.createTemp({ dir: at("no"), pattern: "a-*" }))).toMatchObject({
      kind: "NotFound",
      path: at("no/a-*"),
    });
    expect(await kindOf(k.mkdirTemp({ dir, pattern: "../*" }))).toBe("InvalidArgument");
    expect(await failure(failing("mkdir", "EEXIST").mkdirTemp({ dir }))).toMatchObject({
      kind: "Io",
      code: "EEXIST",
    });
  });

  test("remove themselves when their scope ends", async () => {
    needs("permission bits");
    const { dir } = scratch();
    const seen = await value(
      k.scoped(async function* (own) {
        const { file, path } = yield* own(k.tempFile({ dir }));
        yield* file.write("kept for now").andThen(() => file.close());
        const work = yield* own(k.tempDirectory({ dir }));
        yield* k.mkdirAll(`${work.path}/a/b`).andThen(() => k.chmod(`${work.path}/a`, 0o500));
        return ok(yield* k.readText(path));
      }),
    );
    expect([seen, snapshot(dir)]).toEqual(["kept for now", {}]);
  });
});

test("openDir streams a large directory, and closes when it is left", async () => {
  needs("names that are not UTF-8");
  const names = Array.from({ length: 1500 }, (_, n) => `f${n}`);
  const { dir, at } = scratch(Object.fromEntries(names.map((name) => [name, ""])));
  fs.mkdirSync(Buffer.concat([Buffer.from(at("")), Buffer.of(0xff)]));
  const entries = await everything(k.openDir(dir));
  expect(entries.map(({ name }) => name).sort()).toEqual([...names.sort(), "\udcff"]);
  expect(await value(k.openDir(dir).take(3).toArray())).toHaveLength(3);
});

describe("the standard streams", () => {
  const piped = (command: string) => ({ before: ["sh", "-c", command, "sh"] });

  test("stdout into head is BrokenPipe, not a crash", async () => {
    const script = `let r; do r = await k.stdout.write("line\\n".repeat(1000)); while (r.isOk()); await k.stderr.write(JSON.stringify(r.error));`;
    expect(
      await inChild(script, [], piped(`{ "$@" 2>&3 | head -n 1 >/dev/null; } 3>&1`)),
    ).toMatchObject({ kind: "BrokenPipe", path: "/dev/stdout" });
  });

  test("stdout does not overtake console.log, and loses nothing to a slow reader", async () => {
    const script = `process.stdout.write('"' + "a".repeat(300000)); await k.stdout.write("b".repeat(300000) + '"');`;
    expect(
      (await inChild(script, [], piped(`"$@" | { sleep 0.3; cat; }`))) ===
        "a".repeat(3e5) + "b".repeat(3e5),
    ).toBe(true);
  });

  test("stdout to a full device is NoSpace", async () => {
    needs("/dev/full");
    const script = `await k.stderr.write(JSON.stringify(kind(await k.stdout.write("a"))))`;
    expect(await inChild(script, [], piped(`"$@" 2>&1 >/dev/full`))).toBe("NoSpace");
  });

  test.each([`seq 100000 | "$@"`, `seq 100000 >"$F"; "$@" <"$F"`])(
    "stdin is read whole from %s",
    async (command) => {
      const script = `say((await k.lines(k.stdin).reduce((sum, line) => sum + Number(line), 0)).value)`;
      expect(await inChild(script, [], { ...piped(command), env: { F: scratch().at("in") } })).toBe(
        5000050000,
      );
    },
  );

  test("stdin times out, is not read ahead, and lets the process exit", async () => {
    const path = mkfifo(scratch().at("fifo"));
    await using fifo = await value(k.openFile(path, both));
    const script = `const b = Buffer.alloc(2); const first = kind(await k.stdin.read(b, { signal: AbortSignal.timeout(30) }));
      setTimeout(() => k.appendFile(args[0], "abcd"), 30); await k.readFull(k.stdin, b); say([first, String(b)]);`;
    expect(await inChild(script, [path], { ...piped(`"$@" <"$F"`), env: { F: path } })).toEqual([
      "TimedOut",
      "ab",
    ]);
    expect(await text(k.limitReader(fifo, 2))).toBe("cd");
  });
});

test("a temporary directory with a relative path is removed after a chdir", async () => {
  const [home, { dir }] = [process.cwd(), scratch()];
  process.chdir(dir);
  await value(k.bracket(k.tempDirectory({ dir: "." }), () => ok(process.chdir(home))));
  expect(snapshot(dir)).toEqual({});
});

test("stdin still times out after a child has shared it", async () => {
  const path = mkfifo(scratch().at("fifo"));
  await using fifo = await value(k.openFile(path, both));
  const script = `const read = async () => kind(await k.stdin.read(Buffer.alloc(1), { signal: AbortSignal.timeout(20) }));
    say([await read(), kind(await k.bracket(os.startProcess("true", [], { stdio: "inherit" }), (child) => child.wait())), await read()]);`;
  expect(
    await inChild(script, [], {
      before: ["sh", "-c", 'exec "$@" <"$F"', "sh"],
      env: { F: fifo.name },
    }),
  ).toEqual(["TimedOut", "ok", "TimedOut"]);
});
