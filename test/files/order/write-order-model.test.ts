// Overlapping writes, under any schedule and any aborts, equal those that gave Ok, made one by one.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as k from "kindfs";
import { faulty } from "../../support/faulty.js";
import { heldSystem, lateReader, listenersOn, type Task } from "../../support/held.js";
import { seeded, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

const spellings = { a: ["a", "./a", "link"], b: ["b"] };
const replace = (_: string, text: string) => text;

/** Each sort of write: how to start it, and what the model says that it does to the content. */
const sorts = {
  write: { model: replace, run: (s, path, { text }, options) => s.writeFile(path, text, options) },
  append: {
    model: (old: string, text: string) => old + text,
    run: (s, path, { text }, options) => s.appendFile(path, text, options),
  },
  atomic: {
    model: replace,
    run: (s, path, { text }, options) => s.writeFileAtomic(path, text, options),
  },
  reader: {
    model: replace,
    run: (s, path, { reader }, options) => s.writeFileAtomic(path, reader, options),
  },
  callback: {
    model: replace,
    run: (s, path, { reader }, options) =>
      s.writeFileAtomic(path, (out) => k.copy(reader, out, { signal: options.signal }), options),
  },
};

const signals = 4;

function schedules(among: string[]) {
  const write = fc.record({
    sort: fc.constantFrom(...among),
    file: fc.constantFrom("a", "a", "a", "b"),
    spelling: fc.nat(2),
    signal: fc.nat(signals), // The last number stands for no signal.
  });
  const step = fc.oneof(
    { weight: 3, arbitrary: fc.record({ write }) },
    { weight: 5, arbitrary: fc.record({ release: fc.array(fc.nat(9), { minLength: 1 }) }) },
    { weight: 1, arbitrary: fc.record({ abort: fc.nat(signals - 1) }) },
    { weight: 1, arbitrary: fc.record({ arrive: fc.nat(9) }) },
  );
  // A step that is `hasty` is followed by the next before kindfs has had time to react.
  return fc.array(fc.tuple(step, fc.record({ hasty: fc.boolean() })), {
    maxLength: 40,
    size: "max",
  });
}

const isLookup = ({ name }) => /^(l?stat|realpath|readlink)$/.test(name);

async function play(steps: any[], descriptors: number) {
  const { dir, at } = scratch({ a: "old", b: "old", link: "link a" });
  const { system, held, made, open, start, release, settle, drain } = heldSystem(
    undefined,
    descriptors,
  );
  const controllers = Array.from({ length: signals }, () => new AbortController());
  const writes: any[] = [];

  function begin({ sort, file, spelling, signal: which }) {
    const text = `<${writes.length}>`;
    const late = lateReader(text);
    if (!["reader", "callback"].includes(sort)) late.arrive();
    const path = at(spellings[file][spelling % spellings[file].length]);
    const options = { signal: controllers[which]?.signal, durable: false };
    const run = () => sorts[sort].run(system, path, { text, reader: late.reader }, options);
    writes.push({ sort, file, text, late, task: start(run, options.signal) });
  }

  function checkProgress() {
    const busy = (task: Task) => held.some((call) => call.task === task);
    const unfinished = writes.filter(({ task }) => !task.kind);
    const deaf = unfinished.filter(({ task }) => task.signal?.aborted && !busy(task));
    expect(deaf, "aborted writes that go on waiting").toEqual([]);
    const stray = held.filter((call) => call.task.kind && !isLookup(call));
    expect(stray, "changes that outlive their write").toEqual([]);
    if (held.length > 0) return;
    const firsts = ["a", "b"].map((file) => unfinished.find((one) => one.file === file));
    const stuck = firsts.filter((first) => first?.late.arrived);
    expect(stuck, "writes that wait for nothing").toEqual([]);
  }

  try {
    for (const [action, { hasty }] of steps) {
      if ("write" in action) begin(action.write);
      if ("abort" in action) controllers[action.abort].abort();
      if ("arrive" in action) writes[action.arrive % writes.length]?.late.arrive();
      for (const pick of action.release ?? []) {
        await settle();
        release(pick);
      }
      if (hasty) continue;
      await settle();
      checkProgress();
    }
    await drain();
    checkProgress();
  } finally {
    for (const { late } of writes) late.arrive();
    await drain();
  }

  for (const { task } of writes)
    expect(task.signal?.aborted ? ["ok", "Aborted"] : ["ok"]).toContain(task.kind);
  const lateRenames = made.filter(({ name, afterAbort }) => name === "rename" && afterAbort);
  expect(lateRenames, "renames that began after an abort").toEqual([]);
  for (const file of ["a", "b"]) {
    const turns = made
      .filter((call) => !isLookup(call) && writes[call.task.id].file === file)
      .map(({ task }) => task.id);
    expect(turns, `the turns at ${file}`).toEqual(turns.toSorted((x, y) => x - y));
    const content = writes
      .filter((one) => one.file === file && one.task.kind === "ok")
      .reduce((old, { sort, text }) => sorts[sort].model(old, text), "old");
    expect(fs.readFileSync(at(file), "utf8")).toBe(content);
  }
  expect([fs.readdirSync(dir).sort(), open.size]).toEqual([["a", "b", "link"], 0]);
  expect(listenersOn(controllers), "abort listeners").toEqual(Array(signals).fill(0));
}

test("writes take effect in call order, and an aborted one has no effect", async () => {
  await fc.assert(
    fc.asyncProperty(schedules(Object.keys(sorts)), (steps) => play(steps, Infinity)),
    seeded(200),
  );
});

// A write from a reader or a callback keeps its descriptor without a slot, so nobody waits for it.
test("writes keep their order when they must share one descriptor", async () => {
  await fc.assert(
    fc.asyncProperty(schedules(["write", "append", "atomic"]), (steps) => play(steps, 1)),
    seeded(100),
  );
});

test("a write keeps its turn although the lookup that identifies its file fails", async () => {
  const { at } = scratch({ File: "old" });
  let lookups = 0;
  const system = faulty((call) => (call === "realpath" && lookups++ === 0 ? "EIO" : undefined));
  const late = lateReader("first");
  const first = value(system.writeFileAtomic(at("File"), late.reader));
  const second = value(system.writeFile(at("File"), "second"));
  await value(system.writeFile(at("other"), "time to overtake"));
  late.arrive();
  await Promise.all([first, second]);
  expect(fs.readFileSync(at("File"), "utf8")).toBe("second");
});
