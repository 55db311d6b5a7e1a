// Expensive patterns must not block the event loop. The back end here answers in microtasks, so the
// loop turns during a search only if the search itself yields to it.
import fs from "node:fs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { fileSystem, glob } from "kindfs";
import * as sync from "kindfs/sync";
import { calls } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, value } from "../../support/results.js";
import { build, type Layout, scratch } from "../../support/scratch.js";

needs("POSIX paths");

// A second passes at each reading of the clock, so a search pauses wherever it can, on any machine.
let seconds = process.uptime();
beforeEach(() => {
  const clock = vi.spyOn(process, "uptime").mockImplementation(() => ++seconds);
  return () => clock.mockRestore();
});

function inMicrotask(call: (...args: any[]) => unknown) {
  return (...args: any[]) => {
    const done = args.pop();
    void Promise.resolve()
      .then(() => call(...args))
      .then((result) => done(null, result), done);
  };
}

const backEnd: any = Object.fromEntries(
  calls.map((call) => [call, inMicrotask(fs[`${call}Sync`])]),
);
backEnd.realpath.native = inMicrotask(fs.realpathSync.native);
const withoutTurns = fileSystem({ ...backEnd, Stats: fs.Stats, constants: fs.constants });

/** A signal that fires when the event loop has turned a few times. */
function abortedAfterTurns(turns: number) {
  const controller = new AbortController();
  const turn = () => (turns-- > 0 ? setImmediate(turn) : controller.abort());
  turn();
  return controller.signal;
}

/** It matches the names that end in x1 to x20. */
const costly = "*!(*!(*))@(x{1..20})";
const nameAt = (at: number) => `x${at}`.padStart(40, "x123456789");
const layoutOf = (length: number, entry: (name: string) => [string, string]): Layout =>
  Object.fromEntries(Array.from({ length }, (_, at) => entry(nameAt(at))));
const files = layoutOf(40, (name) => [name, ""]);
const directories = layoutOf(40, (name) => [`${name}/f`, ""]);
const links = layoutOf(40, (name) => [name, "link ."]);
const longList = Array.from({ length: 50_000 }, (_, at) => `no/*${at}?.js`);
/** A set of 1,000 ranges, each test of which counts as one step towards the limit. */
const largeSet = `[${"0-9".repeat(1000)}]`;
const deep = Object.keys(files).join("/");

interface Case {
  layout: Layout;
  patterns: string | string[];
  cwd?: string;
  ignore?: string | string[];
  followLinks?: boolean;
}

const cases: Record<string, (dir: string) => Case> = {
  "many names": () => ({ layout: files, patterns: costly }),
  "many names in ignore": () => ({ layout: files, patterns: "*", ignore: costly }),
  "many names and a negated pattern": () => ({ layout: files, patterns: ["*", `!${costly}`] }),
  "directories on the way": () => ({ layout: directories, patterns: `${costly}/f` }),
  "directories on the way in ignore": () => ({
    layout: directories,
    patterns: "**",
    ignore: `${costly}/f`,
  }),
  "one name in each directory": () => ({
    layout: layoutOf(40, (name) => [`${name}/${name}`, ""]),
    patterns: `*/${costly}`,
  }),
  links: () => ({ layout: links, patterns: `${costly}/g`, followLinks: true }),
  "names that are looked up": () => ({ layout: {}, patterns: Object.keys(files), ignore: costly }),
  "one name and one pattern": () => ({
    layout: { ["a".repeat(250)]: "" },
    patterns: `*!(*${largeSet})`,
  }),
  "many simple patterns": () => ({
    layout: layoutOf(2000, (name) => [name, ""]),
    patterns: "*.{1..5000}",
  }),
  "the names above cwd, in ignore": (dir) => ({
    layout: { [`${deep}/f`]: "" },
    cwd: deep,
    patterns: "f",
    ignore: `${dir}/**/${costly}/g`,
  }),
  "the names above cwd, in an absolute pattern": (dir) => ({
    layout: { [`${deep}/f`]: "" },
    cwd: deep,
    patterns: ["f", `${dir}/**/${costly}/g`],
    ignore: ["/", "."],
  }),
  "a long list to parse": () => ({ layout: {}, patterns: longList }),
  "a long list to parse in ignore": () => ({ layout: {}, patterns: "*", ignore: longList }),
  "braces to parse": () => ({ layout: {}, patterns: `${"?([a]|b)".repeat(10)}{1..9999}` }),
  "braces that expand beyond the limit": () => ({ layout: {}, patterns: "{1..1}".repeat(100_000) }),
};

describe("yields to the event loop, and heeds the signal", () => {
  test("unless the search is cheap", async () => {
    const options = { cwd: scratch(directories).dir, signal: abortedAfterTurns(2) };
    expect(await value(withoutTurns.glob("x*1/f", options).toArray())).toHaveLength(4);
  });

  test.each(Object.entries(cases))("with %s", async (_, caseIn) => {
    const { dir, at } = scratch();
    const { layout, patterns, cwd = ".", ...options } = caseIn(dir);
    build(dir, layout);
    const signal = abortedAfterTurns(2);
    const search = withoutTurns.glob(patterns, { ...options, cwd: at(cwd), signal });
    const error = await failure(search.toArray());
    expect(error.kind).toBe("Aborted");
    expect(error.message).not.toContain("pattern");
  });
});

test.each(Object.entries(cases).filter(([name]) => !/parse|limit|simple|one pattern/.test(name)))(
  "finds what kindfs/sync finds, however often it pauses, with %s",
  async (_, caseIn) => {
    const { dir, at } = scratch();
    const { layout, patterns, cwd = ".", ...rest } = caseIn(dir);
    build(dir, layout);
    const options = { ...rest, cwd: at(cwd) };
    const expected = [...sync.glob(patterns, options)].map((result) => result._unsafeUnwrap());
    expect(await value(glob(patterns, options).toArray())).toEqual(expected);
  },
);

test("heeds a signal that fires while it matches the host's own listing", async () => {
  const { dir } = scratch(layoutOf(1000, (name) => [name, ""]));
  const search = glob(costly, { cwd: dir, signal: AbortSignal.timeout(50) });
  expect(await failure(search.toArray())).toMatchObject({ kind: "TimedOut" });
});

test("finds the same when directories take turns with one pattern, and in kindfs/sync", async () => {
  const names = [1, 7, 8, 17, 18].map(nameAt);
  const paths = ["a", "b", "c", "d"].flatMap((parent) => names.map((name) => `${parent}/${name}`));
  const { dir, at } = scratch(Object.fromEntries(paths.map((path) => [path, ""])));
  const pattern = "*/*!(*!(*))@(x{7..17})";
  const expected = paths
    .filter((path) => /x(7|8|17)$/.test(path))
    .sort()
    .map(at);
  const found = await value(glob(pattern, { cwd: dir }).toArray());
  expect(found.map(({ path }) => path)).toEqual(expected);
  const results = [...sync.glob(pattern, { cwd: dir })];
  expect(results.map((result) => result._unsafeUnwrap().path)).toEqual(expected);
});

// The rest of this search takes minutes, so the test's own time limit shows a failure.
test("stops matching when the caller leaves the loop", async () => {
  const { dir } = scratch({ "a/f": "", ...layoutOf(5000, (name) => [`b/${name}`, ""]) });
  const search = glob(["a/*", `b/*!(*${largeSet})?(a{1..20})x`], { cwd: dir });
  expect(await value(search.take(1).toArray())).toMatchObject([{ name: "f" }]);
});

test("lets a cheap search finish beside an expensive one", async () => {
  const { dir } = scratch(layoutOf(1000, (name) => [name, ""]));
  const controller = new AbortController();
  const expensive = failure(glob(costly, { cwd: dir, signal: controller.signal }).toArray());
  expect(await value(glob("*x9?9", { cwd: dir }).toArray())).toHaveLength(10);
  controller.abort();
  expect(await expensive).toMatchObject({ kind: "Aborted" });
});
