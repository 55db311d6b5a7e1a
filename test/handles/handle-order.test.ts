// Overlapping calls on one open file equal those that gave Ok, made one by one on a string.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { heldSystem, listenersOn } from "../support/held.js";
import { seeded } from "../support/results.js";
import { fileWith } from "../support/scratch.js";

const initial = "0123456789";
const letters = (id: number) => String.fromCharCode(65 + id).repeat(2);
const overwrite = (old: string, at: number, text: string) =>
  old.padEnd(at, "\0").slice(0, at) + text + old.slice(at + text.length);

/** Each call: how to make it, and what it does to the model and gives. */
const sorts = {
  write: {
    run: (file, { id, signal }) => file.write(letters(id), { signal }),
    model(state, { id }) {
      state.content = overwrite(state.content, state.position, letters(id));
      state.position += 2;
      return 2;
    },
  },
  writeAt: {
    run: (file, { id, offset, signal }) => file.writeAt(letters(id), offset, { signal }),
    model(state, { id, offset }) {
      state.content = overwrite(state.content, offset, letters(id));
      return 2;
    },
  },
  read: {
    run(file, { signal }) {
      const buffer = Buffer.alloc(3);
      return file.read(buffer, { signal }).map((count) => buffer.toString("utf8", 0, count ?? 0));
    },
    model(state) {
      const text = state.content.slice(state.position, state.position + 3);
      state.position += text.length;
      return text;
    },
  },
  seek: {
    run: (file, { offset }) => file.seek(offset),
    model: (state, { offset }) => (state.position = offset),
  },
};

const signals = 4;
const call = fc.record({
  sort: fc.constantFrom(...Object.keys(sorts)),
  offset: fc.nat(12),
  signal: fc.nat(signals), // The last number stands for no signal.
});
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ call }) },
  { weight: 2, arbitrary: fc.record({ release: fc.nat(9) }) },
  { weight: 1, arbitrary: fc.record({ abort: fc.nat(signals - 1) }) },
);
/** A step that is `hasty` is followed by the next before kindfs has had time to react. */
const schedule = fc.array(fc.tuple(step, fc.record({ hasty: fc.boolean() })), {
  maxLength: 40,
  size: "max",
});

async function play(steps: any[], signalAtOpening: boolean) {
  const path = fileWith(initial);
  const { system, held, made, open, start, release, settle, drain } = heldSystem();
  // The last one never fires.
  const controllers = Array.from({ length: signals + 1 }, () => new AbortController());
  const lasting = signalAtOpening ? controllers[signals].signal : undefined;
  const opening = start(() => system.openFile(path, { read: true, write: true, signal: lasting }));
  await drain();
  const file = opening.value;
  const calls: any[] = [];

  function begin({ sort, offset, signal: which }) {
    const signal = which < signals && sort !== "seek" ? controllers[which].signal : undefined;
    const given = { id: calls.length, offset, signal };
    calls.push({ sort, given, task: start(() => sorts[sort].run(file, given), signal) });
  }

  let closing;
  try {
    for (const [action, { hasty }] of steps) {
      if ("call" in action) begin(action.call);
      if ("release" in action) release(action.release);
      if ("abort" in action) controllers[action.abort].abort();
      if (hasty) continue;
      await settle();
      const [first, ...rest] = calls.map(({ task }) => task).filter(({ kind }) => !kind);
      const running = held.map(({ task }) => task.id);
      expect(running, "the calls that are running").toEqual(first ? [first.id] : []);
      const deaf = rest.filter(({ signal }) => signal?.aborted);
      expect(deaf, "aborted calls that go on waiting").toEqual([]);
    }
  } finally {
    closing = start(() => file.close());
    await drain();
  }

  const state = { content: initial, position: 0 };
  for (const { sort, given, task } of calls) {
    expect(task.signal?.aborted ? ["ok", "Aborted"] : ["ok"]).toContain(task.kind);
    if (task.kind === "ok") expect(task.value).toBe(sorts[sort].model(state, given));
  }
  expect(fs.readFileSync(path, "utf8")).toBe(state.content);
  expect([closing.kind, made.at(-1)?.name, open.size]).toEqual(["ok", "close", 0]);
  expect(Math.max(...listenersOn(controllers)), "abort listeners").toBe(0);
}

test("a file's calls run one at a time in call order, and close waits for them", async () => {
  await fc.assert(fc.asyncProperty(schedule, fc.boolean(), play), seeded(200));
});
