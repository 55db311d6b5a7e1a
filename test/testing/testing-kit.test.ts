import * as t from "io-ts";
import { createFsFromVolume, Volume } from "memfs";
import { ok, safeTry } from "neverthrow";
import { describe, expect, test } from "vitest";
import { bracket, type FileSystem, fileSystem, host, match, scoped } from "kindfs";
import { DecodeErrorCodec } from "kindfs/fp-ts";
import { sweepFaults, withFaults } from "kindfs/testing";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { scratch, snapshot } from "../support/scratch.js";

const fresh = () => fileSystem(createFsFromVolume(Volume.fromJSON({ "/a": "1\n" })));

describe("withFaults", () => {
  test("gives errors that look like real ones, and the call has no effect", async () => {
    needs("symbolic links");
    needs("/dev/full");
    const { dir, at } = scratch();
    const fs = withFaults(host, [
      { op: "writeFile", kind: "NoSpace" },
      { op: "symlink", kind: "NotFound" },
      { op: "readJson", kind: "InvalidJson" },
    ]);
    const real = await failure(host.writeFile("/dev/full", "a"));
    expect(await failure(fs.writeFile("/dev/full", "a"))).toEqual({
      ...real,
      cause: { ...real.cause, syscall: undefined },
    });
    expect(await failure(fs.symlink("target", at("link")))).toMatchObject({
      path: at("link"),
      dest: "target",
    });
    expect(DecodeErrorCodec.is(await failure(fs.readJson(at("a"), t.unknown)))).toBe(true);
    expect(snapshot(dir)).toEqual({});
  });

  test("picks calls by path and by number", async () => {
    const fs = withFaults(fresh(), [
      { op: "stat", kind: "Io", path: "/a", nth: 2 },
      { op: "exists", kind: "Io", path: /^\/x/g },
      { op: "rename", kind: "NoSpace", path: "/to", code: "EDQUOT" },
    ]);
    const calls = [
      fs.stat("/"),
      fs.stat("/a"),
      fs.stat("/a"),
      fs.stat("/a"),
      fs.exists("/x1"),
      fs.exists("/x2"),
      fs.exists("/y"),
    ];
    expect(await Promise.all(calls.map(kindOf))).toEqual([
      "ok",
      "ok",
      "Io",
      "ok",
      "Io",
      "Io",
      "ok",
    ]);
    expect((await failure(fs.rename("/a", "/to"))).code).toBe("EDQUOT");
  });

  test("gives a kind that an option adds only to calls with that option", async () => {
    const fs = withFaults(fresh(), [{ op: "readFile", kind: "TimedOut" }]);
    expect([
      await kindOf(fs.readFile("/a")),
      await kindOf(fs.readFile("/a", { signal: new AbortController().signal })),
    ]).toEqual(["ok", "TimedOut"]);
  });

  test("covers handles, streams and roots, and a failed close still closes", async () => {
    const faults = [
      { op: "write", kind: "NoSpace", nth: 2 },
      { op: "sync", kind: "Io" },
      { op: "close", kind: "NoSpace" },
      { op: "walk", kind: "Exhausted" },
    ] as const;
    await using root = await value(withFaults(host, faults).openRoot(scratch().dir));
    const file = await value(root.create("a"));
    const calls = [
      file.write("a"),
      file.write("b"),
      file.write("c"),
      file.sync(),
      file.close(),
      file.close(),
      root.walk(".").toArray(),
    ];
    expect(await Promise.all(calls.map(kindOf))).toEqual([
      "ok",
      "NoSpace",
      "ok",
      "Io",
      "NoSpace",
      "Closed",
      "Exhausted",
    ]);
    expect([
      await value(root.readText("a")),
      await kindOf(bracket(root.tempFile(), () => ok())),
    ]).toEqual(["ac", "NoSpace"]);
  });

  test.each([
    [[{ op: "stat", kind: "NoSpace" }]],
    [[{ op: "sta", kind: "Io" }]],
    [[{ op: "stat", kind: "Io", nth: 0 }]],
    [undefined],
  ])("is loud about the faults %o, which could never fire", async (faults: any) =>
    expect((await failure(withFaults(fresh(), faults).readFile("/a"))).message).toContain(
      "faults[0] needs",
    ),
  );
});

describe("sweepFaults", () => {
  test("runs each call with each kind of its row, on a fresh file system", async () => {
    const seen: string[] = [];
    const workflow = (fs: FileSystem) =>
      bracket(fs.openFile("/a", { append: true }), (file) =>
        file.write("2").andThen(() => file.write("3")),
      );
    const report = await value(
      sweepFaults(fresh, workflow, async (outcome, { fault, fileSystem }) => {
        expect(
          outcome.match(
            () => undefined,
            (error) => error.kind,
          ),
        ).toBe(fault?.kind);
        seen.push(
          `${fault?.op} ${fault?.nth} ${JSON.stringify(await value(fileSystem.readText("/a")))}`,
        );
      }),
    );
    expect([...new Set(seen)]).toEqual([
      'undefined undefined "1\\n23"',
      'openFile 1 "1\\n"',
      'write 1 "1\\n"',
      'write 2 "1\\n2"',
      'close 1 "1\\n23"',
    ]);
    // A scope never sees Closed, so none is made up for it.
    expect(report.faults.filter(({ op }) => op === "close").map(({ kind }) => kind)).toEqual([
      "Io",
      "NoSpace",
    ]);
    expect(report.faults).toHaveLength(11 + 7 + 7 + 2);
  });

  test("reports the handle that safeTry leaves open, and none for scoped", async () => {
    const leaky = (fs: FileSystem) =>
      safeTry(async function* () {
        await using file = yield* fs.open("/a");
        return ok(yield* file.stat());
      });
    const sound = (fs: FileSystem) =>
      scoped(async function* (own) {
        return (yield* own(fs.open("/a"))).stat();
      });
    const { problems } = await failure(sweepFaults(fresh, leaky, () => undefined));
    expect(problems).toContainEqual({
      kind: "LeftOpen",
      fault: { op: "file.stat", kind: "Io", nth: 1, path: "/a" },
      message: "open /a: left open, under call 1 of file.stat /a: Io",
    });
    expect(await kindOf(sweepFaults(fresh, sound, () => undefined))).toBe("ok");
  });

  test("reports a stream that is left open, and a call that is not made again", async () => {
    const abandoned = await failure(
      sweepFaults(
        fresh,
        (fs) => fs.readLines("/a")[Symbol.asyncIterator]().next(),
        () => undefined,
      ),
    );
    expect(abandoned.problems).toMatchObject([{ kind: "LeftOpen", fault: undefined }]);
    let runs = 0;
    expect(
      (
        await failure(
          sweepFaults(
            fresh,
            (fs) => runs++ === 0 && fs.exists("/a"),
            () => undefined,
          ),
        )
      ).problems[0].kind,
    ).toBe("NotReached");
  });

  test.each([
    ["uses another file system", () => fresh().readText("/a")],
    ["never pulls its stream", (fs: FileSystem) => fs.readLines("/a")],
  ])("reports a workflow that %s, and so makes no call", async (_, workflow: any) => {
    const message = "the workflow made no call on the file system that it was given";
    expect(await failure(sweepFaults(fresh, workflow, () => undefined))).toStrictEqual({
      kind: "SweepFailed",
      message: `sweepFaults: ${message}`,
      problems: [{ kind: "NotReached", fault: undefined, message }],
    });
  });

  test("reports a throw with the fault that caused it", async () => {
    const workflow = (fs: FileSystem) =>
      fs.exists("/a").mapErr((match as any)({ Io: String, InvalidPath: String }));
    const { problems } = await failure(sweepFaults(fresh, workflow, () => undefined));
    expect(problems).toMatchObject([
      {
        kind: "Threw",
        fault: { op: "exists", kind: "PermissionDenied" },
        cause: expect.any(TypeError),
      },
    ]);
  });

  test("lets a failed check out, with the fault in its message", async () => {
    const sweep = sweepFaults(
      fresh,
      (fs) => fs.exists("/a"),
      (outcome) => expect(outcome.isOk()).toBe(true),
    );
    await expect(sweep).rejects.toThrow("(under call 1 of exists /a: PermissionDenied)");
  });
});

test("each fault of a sweep can be replayed by withFaults", async () => {
  const workflow = (fs: FileSystem) =>
    fs
      .writeFile("/b", "")
      .andThen(() => fs.writeFile("/c", "", { exclusive: true }))
      .andThen(() => fs.mkdirTemp({ dir: "/" }));
  const { faults } = await value(sweepFaults(fresh, workflow, () => undefined));
  for (const { op, kind, nth, path } of faults) {
    expect(await failure(workflow(withFaults(fresh(), [{ op, kind, nth } as any])))).toMatchObject({
      kind,
      path,
    });
  }
  expect(faults.at(-1)?.path).toBe("/*");
});
