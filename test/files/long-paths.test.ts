// A very long path is refused at once, or takes work in step with its length. The tests count work, and do not time it.
import fs from "node:fs";
import { fileSystem, host } from "kindfs";
import * as sync from "kindfs/sync";
import { memfs } from "memfs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { faulty } from "../support/faulty.js";
import { operations, twoPathed } from "../support/operations.js";
import { failure, kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

const tooLong = `${"a/".repeat(20_000)}f`;
const refusal = { kind: "InvalidPath", code: "ENAMETOOLONG" };
const createParents = { createParents: true };

/** The real file system, with a list of the calls that are made on it. */
function recording() {
  const calls: string[] = [];
  return { calls, files: faulty((call) => void calls.push(call)) };
}

/** Adds up the lengths of the strings on which work calls a method. Each such call may copy the whole string. */
async function lengthsSeenBy(method: "at" | "normalize", work: () => PromiseLike<unknown>) {
  const real: any = Reflect.get(String.prototype, method);
  const seen = { longest: 0, total: 0 };
  onTestFinished(() => void (String.prototype[method] = real));
  String.prototype[method] = function (this: string, ...args: unknown[]) {
    seen.longest = Math.max(seen.longest, this.length);
    seen.total += this.length;
    return real.apply(this, args);
  };
  await work();
  return seen;
}

describe.each(["the host", "a Root"])("a path that no system takes, on %s", (where) => {
  async function setUp() {
    const { dir, at } = scratch({ f: "1", dir: "dir 755" });
    const { calls, files } = recording();
    const root = await value(files.openRoot(dir));
    calls.length = 0;
    const used = where === "a Root" ? { files: root, at: String } : { files, at };
    return { ...used, calls, [Symbol.asyncDispose]: () => value(root.close()) };
  }

  const queued = "writeFile appendFile truncate writeFileAtomic writeJson updateJson lock";

  test.each(queued.split(" "))("%s makes no call", async (op) => {
    await using world = await setUp();
    const { calls, files, at } = world;
    expect(await failure(operations[op](files, at(tooLong), undefined))).toMatchObject(refusal);
    expect(calls).toEqual([]);
  });

  test.each(Object.keys(operations))("%s fails after a few calls at most", async (op) => {
    await using world = await setUp();
    await failure(operations[op](world.files, world.at(tooLong), world.at("new")));
    expect(world.calls.length).toBeLessThan(50);
  });

  test.each(twoPathed)("%s blames it as the destination, after a few calls at most", async (op) => {
    await using world = await setUp();
    const { calls, files, at } = world;
    const source = at(op === "copyTree" ? "dir" : "f");
    const error = await failure(operations[op](files, source, at(tooLong), createParents));
    expect(error).toMatchObject({ ...refusal, side: "dest" });
    expect(calls.length).toBeLessThan(50);
  });

  test("a write does not join the queue of another to the same name", async () => {
    await using world = await setUp();
    const { calls, files, at } = world;
    await value(files.writeFile(at("f"), "x"));
    const alone = calls.splice(0);
    const other = files.writeFile(at("f"), "x");
    const path = at(`${"a/".repeat(150_000)}f`);
    const error = await failure(files.writeFile(path, "x", createParents));
    await value(other);
    expect(error).toMatchObject({ ...refusal, written: 0 });
    expect(calls).toEqual(alone);
  });
});

test("a synchronous copyTree refuses it at once too", () => {
  const { at } = scratch({ "dir/f": "" });
  const realPath = vi.spyOn(fs.realpathSync, "native");
  onTestFinished(() => realPath.mockRestore());
  expect(sync.copyTree(at("dir"), at(tooLong))).toMatchObject({ error: refusal });
  expect(realPath.mock.calls.length).toBe(0);
});

describe("a long path that works is not refused", () => {
  test("separators at the end do not count", async () => {
    const { at } = scratch({ "dir/f": "" });
    await value(host.lock(at("dir") + "/".repeat(40_000)).andThen((held) => held.close()));
    await value(host.removeAll(at("dir") + "/".repeat(40_000)));
    expect(fs.existsSync(at("dir"))).toBe(false);
  });

  test("realPath takes what the system's realpath takes", async () => {
    const path = scratch({ f: "" }).at(`${"./".repeat(20_000)}f`);
    const real = await fs.promises.realpath(path).catch(() => undefined);
    expect(await host.realPath(path).unwrapOr(undefined)).toBe(real);
  });

  test("memfs has no limit, even as the destination of a copy from the host", async () => {
    const memory = fileSystem(memfs().fs);
    const deep = `/${"n".repeat(200)}`.repeat(200);
    await value(host.copyTree(scratch({ f: "1" }).dir, deep, { into: memory }));
    await value(memory.symlink(`${deep}/f`, "/link"));
    await value(memory.appendFile(`${deep}/f`, "2"));
    expect(await value(memory.readText(`${deep}/f`))).toBe("12");
  });
});

describe("below the length that is refused at once", () => {
  test.each([
    ["missing directories", (levels: number) => "a/".repeat(levels)],
    ["a missing directory and `..`", (levels: number) => `m/../${"a/".repeat(levels)}`],
  ])("ordering a write through %s takes linear work", async (_, directories) => {
    const { at } = scratch();
    const work = async (levels: number) => {
      const paths = [at("f"), at(`${directories(levels)}f`)];
      const writing = () => Promise.all(paths.map((path) => host.writeFile(path, "")));
      return (await lengthsSeenBy("at", writing)).total;
    };
    const short = await work(3000);
    expect(await work(12_000)).toBeLessThan(6 * short);
  });

  test("a name of many accents is not normalized, which takes quadratic time", async () => {
    const { at } = scratch();
    const path = at(`a${"\u0301".repeat(5000)}${"\u0316".repeat(5000)}`);
    const both = () => Promise.all([host.writeFile(path, ""), host.writeFile(`${path}/f`, "")]);
    expect((await lengthsSeenBy("normalize", both)).longest).toBeLessThan(2000);
  });

  test("copyTree does not try each missing directory of its destination", async () => {
    const { at } = scratch({ "dir/f": "" });
    const { calls, files } = recording();
    expect(await kindOf(files.copyTree(at("dir"), at("a/".repeat(4000))))).toBe("InvalidPath");
    expect(calls.length).toBeLessThan(50);
  });
});
