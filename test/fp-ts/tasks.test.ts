// What takes a task as a callback's result, and runs it.
import fs from "node:fs";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { execute, scriptArgs } from "../support/children.js";
import { fileWith, scratch } from "../support/scratch.js";

const mine = { kind: "Mine" } as const;
const textOf = (path: string) => fs.readFileSync(path, "utf8");

describe("the folds", () => {
  const lines = () => fp.readLines(fileWith("a\nb\nc\n"));

  test("forEach runs each task in turn, only when it is run itself, and afresh each time", async () => {
    const out = scratch().at("out");
    const task = pipe(
      lines(),
      fp.forEach((line) => fp.appendFile(out, line)),
    );
    expect(await fp.exists(out)()).toEqual(E.right(false));
    expect(await task()).toEqual(E.right(undefined));
    void (await task());
    expect(textOf(out)).toBe("abcabc");
  });

  test("forEach ends at the first task that fails", async () => {
    const seen: string[] = [];
    const step = (line: string) => (seen.push(line) < 2 ? TE.right(1) : TE.left(mine));
    expect(await fp.forEach(step)(lines())()).toEqual(E.left(mine));
    expect(seen).toEqual(["a", "b"]);
  });

  test("reduce gives the last sum, or the first failure", async () => {
    const join = fp.reduce("", (sum, line: string) => TE.right(sum + line));
    expect(await join(lines())()).toEqual(E.right("abc"));
    expect(await fp.reduce(0, () => TE.left(mine))(lines())()).toEqual(E.left(mine));
  });

  test.each([[null], [E.left(1)], [TE.left(1)], [k.fail(mine)]])(
    "reduce carries %j as a sum like any other",
    async (sum) => {
      expect(await fp.reduce(sum, (same) => TE.right(same))(lines())()).toEqual(E.right(sum));
      expect(await fp.reduce(sum, () => TE.left(mine))(lines())()).toEqual(E.left(mine));
    },
  );

  test("toArray gathers the values", async () => {
    expect(await fp.toArray(lines())()).toEqual(E.right(["a", "b", "c"]));
  });

  const folds = {
    forEach: fp.forEach(TE.right),
    reduce: fp.reduce(0, TE.right),
    toArray: fp.toArray,
  };

  test.each(Object.entries<any>(folds))("%s gives the stream's own error", async (_, fold) => {
    expect(await fold(fp.readLines(scratch().at("no")))()).toMatchObject(
      E.left({ kind: "NotFound" }),
    );
  });

  test.each(Object.entries<any>(folds))("%s refuses what is no stream", async (_, fold) => {
    expect(await fold(["a"])()).toMatchObject(
      E.left({ kind: "Io", code: "EINVAL", message: expect.stringContaining("the stream") }),
    );
  });

  test("a callback that is no function is refused", async () => {
    const refused = E.left({ kind: "Io", code: "EINVAL" });
    expect(await fp.forEach(null as any)(lines())()).toMatchObject(refused);
    expect(await fp.reduce(0, null as any)(lines())()).toMatchObject(refused);
  });

  test("a throw from a task propagates, and the file is closed", async () => {
    const broken = () => () => Promise.reject(new Error("bug"));
    await expect(fp.forEach(broken)(lines())()).rejects.toThrow("bug");
    await expect(fp.reduce(0, broken)(lines())()).rejects.toThrow("bug");
  });
});

test("recover runs the task of the error's kind, and leaves the other kinds", async () => {
  const { dir, at } = scratch({ fallback: "kept" });
  const read = (path: string) =>
    pipe(
      fp.readText(path),
      TE.orElseW(
        fp.recover({
          NotFound: () => fp.readText(at("fallback")),
          InvalidPath: () => E.left(mine),
        }),
      ),
    )();
  expect(await read(at("no"))).toEqual(E.right("kept"));
  expect(await read("\0")).toEqual(E.left(mine));
  expect(await read(dir)).toMatchObject(E.left({ kind: "IsDirectory" }));
});

describe("updateJson", () => {
  test("runs a task under the lock, and stores its value", async () => {
    const path = fileWith("1");
    const change = (n: number) =>
      pipe(
        fp.lock(path, { wait: false }),
        TE.swap,
        TE.mapBoth(
          () => mine,
          (error) => (error.kind === "Busy" ? n + 1 : 0),
        ),
      );
    expect(await fp.updateJson(path, t.number, change)()).toEqual(E.right(2));
    expect(textOf(path)).toBe("2\n");
  });

  test("leaves the file after a task that fails, on any file system", async () => {
    const path = fileWith("1");
    const update = fp.taskFileSystem(k.host).updateJson(path, t.number, () => TE.left(mine));
    expect(await update()).toEqual(E.left(mine));
    expect(textOf(path)).toBe("1");
  });

  test("takes the value of a task once, where that is an Either", async () => {
    const path = fileWith(JSON.stringify(E.right(1)));
    expect(await fp.updateJson(path, t.unknown, () => TE.right(E.left(2)))()).toEqual(
      E.right(E.left(2)),
    );
    expect(await fp.updateJson(path, t.unknown, () => TE.left(mine))()).toEqual(E.left(mine));
    expect(JSON.parse(textOf(path))).toEqual(E.left(2));
  });

  test("gives up on a task that is stuck when the signal fires", async () => {
    const stop = new AbortController();
    const stuck = () => () => (stop.abort(), new Promise<E.Either<never, number>>(() => undefined));
    expect(
      await fp.updateJson(fileWith("1"), t.number, stuck, { signal: stop.signal })(),
    ).toMatchObject(E.left({ kind: "Aborted" }));
  });
});

test("writeFileAtomic runs its callback's task, in which a fold can write", async () => {
  const path = fileWith("a\nb\n");
  const shout = fp.writeFileAtomic(path, (out) =>
    pipe(
      fp.readLines(path),
      fp.forEach((line) => out.write(line.toUpperCase())),
    ),
  );
  expect(await shout()).toEqual(E.right(undefined));
  expect(textOf(path)).toBe("AB");
});

test("bracket's body may be a handle's own method", async () => {
  expect(await fp.bracket(fp.open(fileWith("abc")), (file) => file.stat())()).toMatchObject(
    E.right({ size: 3 }),
  );
});

describe("scoped", () => {
  test("owns a task's resource, steps through tasks, and runs the last before it closes", async () => {
    const { at } = scratch({ a: "one", b: "two" });
    const task = fp.scoped(async function* (own, step) {
      const out = yield* own(fp.create(at("out")));
      yield* out.write(yield* step(fp.readText(at("a"))));
      return fp.copy(yield* own(fp.open(at("b"))), out);
    });
    expect(await task()).toEqual(E.right(3));
    expect(textOf(at("out"))).toBe("onetwo");
  });

  test.each(["own", "step", "return"])("ends at a failure in %s, and releases", async (where) => {
    let file: k.ReadableFile | undefined;
    const task = fp.scoped(async function* (own, step) {
      file = yield* own(fp.open(fileWith("")));
      if (where === "own") yield* own(TE.left(mine));
      if (where === "step") yield* step(TE.left(mine));
      return where === "return" ? TE.left(mine) : TE.right("went on");
    });
    expect(await task()).toEqual(E.left(mine));
    expect(file?.fd).toBe(-1);
  });
});

test.each([
  ["a task", "task"],
  ["a promise of an Either", "task()"],
  ["an Either", "await task()"],
  ["a function from the signal to a task", "(signal) => fp.readText(args[0], { signal })"],
])("runMain takes %s", async (_, main) => {
  const script = `const fp = await import("kindfs/fp-ts"); const task = fp.readText(args[0]);
    await os.runMain(${main}, { NotFound: 66 });`;
  const run = (path: string) => execute(process.execPath, scriptArgs(script, [path]));
  expect(await run(fileWith(""))).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await run(scratch().at("no"))).toMatchObject({
    status: 66,
    stderr: expect.stringMatching(/^NotFound/),
  });
});

test.each([
  ["tasks that never ran", (out) => fp.copy(k.bytesReader("new"), out)],
  ["failures", () => E.left(mine)],
])("writeFileAtomic keeps the old file if its task gives a list of %s", async (_, item) => {
  const path = fileWith("old");
  const slip = (out) => fp.traverse([1, 2], () => TE.right(item(out)));
  expect(await fp.writeFileAtomic(path, slip)()).toMatchObject(E.left({ code: "EINVAL" }));
  expect(textOf(path)).toBe("old");
});
