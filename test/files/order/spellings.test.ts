// The order holds under any schedule, whichever links and roots the writes go through.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { callsInRoot } from "../../support/call-counts.js";
import { faulty } from "../../support/faulty.js";
import { heldSystem, lateReader } from "../../support/held.js";
import { needs } from "../../support/needs.js";
import { seeded, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("symbolic links");

const layout = { "x/a": "", "y/a": "", "y/link": "link ../x/a", via: "link x", "y/h": "" };

/** The ways to each file: through the host, a root on the top folder, or a root on `x`. */
const ways = {
  "x/a": ["host x/a", "host via/a", "host y/link", "top via/a", "top y/link", "x a"],
  "y/a": ["host y/a", "host x/../y/a", "top y/a"],
  "y/h": ["host y/h", "host x/hard", "top y/h", "x hard"],
  "x/new/a": ["host x/new/a", "host via/new/a", "top via/./new/a", "x new/a"],
};

const write = fc.record({
  file: fc.constantFrom(...Object.keys(ways)),
  way: fc.nat(11),
  op: fc.constantFrom("appendFile", "appendFile", "writeFile", "writeFileAtomic"),
  /** It changes how a path is looked up. Where the directory is missing, it is always set. */
  createParents: fc.boolean(),
  /** Which of the calls that are held to make before the next write starts. */
  releases: fc.array(fc.nat(9), { maxLength: 8 }),
});

async function play(writes) {
  const { at, dir } = scratch(layout);
  fs.linkSync(at("y/h"), at("x/hard"));
  const { system, start, settle, release, drain } = heldSystem();
  const [top, x] = [dir, at("x")].map((path) => start(() => system.openRoot(path)));
  await drain();
  const model: Record<string, string> = {};
  const tasks: { kind?: string }[] = [];

  for (const [n, { file, way, releases, ...one }] of writes.entries()) {
    const [on, path] = ways[file][way % ways[file].length].split(" ");
    // An atomic write would part the two names of a hard link.
    const op = file === "y/h" && one.op === "writeFileAtomic" ? "writeFile" : one.op;
    const target = { host: system, top: top.value, x: x.value }[on];
    const options = { createParents: one.createParents || file === "x/new/a", durable: false };
    tasks.push(start(() => target[op](on === "host" ? `${dir}/${path}` : path, `<${n}>`, options)));
    model[file] = `${op === "appendFile" ? (model[file] ?? "") : ""}<${n}>`;
    for (const pick of releases) {
      await settle();
      release(pick);
    }
  }
  await drain();
  for (const root of [top, x]) start(() => root.value.close());
  await drain();

  expect(tasks.filter(({ kind }) => kind !== "ok")).toEqual([]);
  for (const [file, text] of Object.entries(model))
    expect(fs.readFileSync(at(file), "utf8"), file).toBe(text);
}

test("writes through symbolic links, hard links and roots take effect in call order", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(write, { minLength: 2, maxLength: 10 }), play),
    seeded(160),
  );
});

test.each([1, 2, 3, 4, 7, 12, 40])(
  "the order holds %i missing directories below a link",
  async (depth) => {
    const { at } = scratch(layout);
    const below = `${"d/".repeat(depth)}a`;
    const { system, start, drain } = heldSystem();
    const options = { createParents: true };
    for (const top of ["y", "via", "x"])
      start(() => system.appendFile(at(`${top}/${below}`), `<${top}>`, options));
    await drain();
    expect(fs.readFileSync(at(`x/${below}`), "utf8")).toBe("<via><x>");
  },
);

/** Has kindfs expect that the next write named `a` is in a new directory, until the given reader arrives. */
async function beginRunOfNewDirectories(system, dir, start, drain) {
  const late = lateReader("");
  start(() => system.writeFileAtomic(`${dir}/y/a`, late.reader));
  for (const name of ["first", "second"]) {
    start(() => system.writeFile(`${dir}/${name}/a`, "", { createParents: true }));
    await drain();
  }
  return late;
}

/** Paths that will lead to `x/new/a`, once `x/new` and `x/gone` have been made. */
const futureWays = [
  "soon/a",
  "later/a",
  "y/../soon/./a",
  "x/gone/../new/a",
  "x/gone/../../via/new/a",
];

const settings = ["on the host", "in a root", "in a run of new directories"];

test.each(futureWays.flatMap((way) => settings.map((setting) => [way, setting])))(
  "the order holds through %s, %s, before it leads anywhere",
  async (way, setting) => {
    const { dir } = scratch({ ...layout, soon: "link x/new", later: "link y/../soon" });
    const { system, start, drain } = heldSystem();
    const root = start(() => system.openRoot(dir));
    await drain();
    const [target, top] = setting === "in a root" ? [root.value, "."] : [system, dir];
    const first = setting.includes("run")
      ? await beginRunOfNewDirectories(system, dir, start, drain)
      : undefined;
    const options = { createParents: true, durable: false };
    const late = lateReader("<0>");
    const tasks = [
      start(() => target.writeFileAtomic(`${top}/x/new/a`, late.reader, options)),
      start(() => target.appendFile(`${top}/${way}`, "<1>", options)),
      start(() => target.appendFile(`${top}/x/new/a`, "<2>", options)),
    ];
    await drain();
    late.arrive();
    first?.arrive();
    await drain();
    start(() => root.value.close());
    await drain();
    expect(tasks.map(({ kind }) => kind)).toEqual(["ok", "ok", "ok"]);
    expect(fs.readFileSync(`${dir}/x/new/a`, "utf8")).toBe("<0><1><2>");
  },
);

test.each([
  ["made", "new", (at) => fs.symlinkSync("y", at("new"))],
  ["pointed elsewhere", "via", (at) => [fs.unlinkSync(at("via")), fs.symlinkSync("y", at("via"))]],
])("a lookup from before a link was %s does not serve a later write", async (_, link, change) => {
  const { at } = scratch(layout);
  const { system, start, drain, settle, held } = heldSystem((name) => name === "realpath");
  for (const directory of ["x", link]) start(() => system.writeFile(at(`${directory}/other`), ""));
  await settle();
  // The link's lookup has been made, and only its answer is still to come.
  const [lookup] = held.splice(
    held.findIndex(({ args }) => args[0] === at(link)),
    1,
  );
  const answer = lookup.performLate();
  change(at);
  const late = lateReader("first");
  start(() => system.writeFileAtomic(at("y/a"), late.reader));
  start(() => system.appendFile(at(`${link}/a`), ", second"));
  await settle();
  answer();
  await drain();
  late.arrive();
  await drain();
  expect(fs.readFileSync(at("y/a"), "utf8")).toBe("first, second");
});

test("a link that is pointed elsewhere while writes go on is followed afresh", async () => {
  const { at } = scratch(layout);
  const system = faulty(() => undefined);
  const [first, second] = [lateReader("first"), lateReader("second")];
  const writes = [value(system.writeFileAtomic(at("x/a"), first.reader))];
  await value(system.writeFile(at("y/a"), "has been looked up"));
  fs.unlinkSync(at("via"));
  fs.symlinkSync("y", at("via"));
  writes.push(value(system.writeFileAtomic(at("via/a"), second.reader)));
  writes.push(value(system.appendFile(at("y/a"), ", third")));
  await value(system.writeFile(at("other"), "time to overtake"));
  first.arrive();
  second.arrive();
  await Promise.all(writes);
  expect(fs.readFileSync(at("y/a"), "utf8")).toBe("second, third");
});

/** The lookups that some writes make, if they all start at once. */
async function lookupsOf(paths: string[]) {
  const { at } = scratch(layout);
  const calls: string[] = [];
  const system = faulty((call) => void (/^(lstat|realpath)$/.test(call) && calls.push(call)));
  await Promise.all(paths.map((path) => system.writeFile(at(path), "").unwrapOr(undefined)));
  return calls;
}

test("a write that overlaps with no other looks nothing up", async () => {
  expect(await lookupsOf(["x/a"])).toEqual([]);
});

test("writes to files of different names make one lookup each", async () => {
  expect(await lookupsOf(["x/a", "x/b", "y/c"])).toEqual(["lstat", "lstat", "lstat"]);
});

test("many writes of one name in one directory share its lookups", async () => {
  const lookups = await lookupsOf(Array(10).fill("x/a"));
  expect(lookups.filter((call) => call === "realpath").length).toBeLessThan(5);
});

test("in a run of new directories, a write looks only at its own and at the one above", async () => {
  const { at, dir } = scratch(layout);
  const { system, start, drain, made } = heldSystem();
  const first = await beginRunOfNewDirectories(system, dir, start, drain);
  const { id } = start(() => system.writeFile(at("next/a"), "", { createParents: true }));
  await drain();
  const own = made.filter(({ task }) => task.id === id).map(({ name, args }) => [name, args[0]]);
  expect(own.slice(0, 3)).toEqual([
    ["lstat", at("next")],
    ["realpath", dir],
    ["mkdir", at("next")],
  ]);
  first.arrive();
  await drain();
});

test("in a root, links that dangle far down cost a few lookups of the path", async () => {
  const deep = "d/".repeat(60);
  const links = [0, 1, 2, 3, 4].map((n) => [`${deep}${n}`, `link ${n + 1}`]);
  const { dir } = scratch(Object.fromEntries(links));
  const path = `${deep}0/${"e/".repeat(60)}a`;
  const cost = (count: number) =>
    callsInRoot(dir, true, (root) =>
      Promise.all(Array.from({ length: count }, () => root.writeFile(path, ""))),
    );
  expect(await cost(3)).toBeLessThan(20 * (await cost(1)));
});

test("the lookups above a missing directory do not grow with its depth", async () => {
  expect((await lookupsOf(["x/a", `${"d/".repeat(400)}a`])).length).toBeLessThan(25);
});
