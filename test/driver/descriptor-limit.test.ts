// The limit on descriptors against its model: a fixed number of slots, and one queue for them.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as k from "kindfs";
import { heldSystem, lateReader, listenersOn } from "../support/held.js";
import { seeded } from "../support/results.js";
import { scratch } from "../support/scratch.js";

/** Only `open` is held, so the tasks that have a slot are those with a held call. */
const heldAtOpen = () => heldSystem((name) => name === "open");

/** How many reads of a crowd are let in at once. */
async function countSlots(path: string) {
  const { system, held, start, settle, drain } = heldAtOpen();
  for (let count = 0; count < 500; count++) start(() => system.readFile(path));
  await settle();
  const slots = held.length;
  await drain();
  return slots;
}

const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ begin: fc.constantFrom("read", "reader", "callback") }) },
  { weight: 2, arbitrary: fc.record({ release: fc.nat(99) }) },
  { weight: 1, arbitrary: fc.record({ abort: fc.nat(99) }) },
);

async function play(slots: number, steps: any[]) {
  const { at } = scratch({ file: "text" });
  const { system, held, tasks, open, start, release, settle, drain } = heldAtOpen();
  const controllers: AbortController[] = [];
  const readers: ReturnType<typeof lateReader>[] = [];
  const model = { inside: [] as number[], waiting: [] as number[], gaveUp: [] as number[] };

  function begin(sort: string) {
    const controller = new AbortController();
    const options = { signal: controller.signal, durable: false };
    const late = lateReader("text");
    const path = at(`new-${tasks.length}`);
    const content: any =
      sort === "reader" ? late.reader : (out) => k.copy(late.reader, out, options);
    const run = () =>
      sort === "read"
        ? system.readFile(at("file"), options)
        : system.writeFileAtomic(path, content, options);
    model.waiting.push(start(run, options.signal).id);
    controllers.push(controller);
    readers.push(late);
  }

  function abort(id: number) {
    controllers[id].abort();
    if (model.waiting.includes(id)) model.gaveUp.push(id);
    model.waiting = model.waiting.filter((other) => other !== id);
  }

  async function compare() {
    model.inside.push(...model.waiting.splice(0, slots - model.inside.length));
    await settle();
    const inside = held.map(({ task }) => task.id);
    expect(inside, "the tasks that have a slot").toEqual(model.inside);
    for (const id of model.gaveUp) expect(tasks[id].kind).toBe("Aborted");
  }

  try {
    while (tasks.length < slots - 1) begin("read");
    await compare();
    for (const action of steps) {
      // Both count from the newest, where the tasks of the schedule are.
      if ("begin" in action) begin(action.begin);
      if ("abort" in action) abort(tasks.length - 1 - (action.abort % 6));
      if ("release" in action) {
        // Once it has opened its file, a read ends and an atomic write waits. Both give up the slot.
        const index = held.length - 1 - (action.release % 4);
        model.inside.splice(index, 1);
        release(index);
      }
      await compare();
    }
    // No slot has been lost or gained, although the readers are still waiting.
    for (let count = model.inside.length; count <= slots; count++) begin("read");
    await compare();
  } finally {
    for (const late of readers) late.arrive();
    await drain();
  }

  for (const { signal, kind } of tasks)
    expect(signal?.aborted ? ["ok", "Aborted"] : ["ok"]).toContain(kind);
  expect(open.size).toBe(0);
  expect(Math.max(...listenersOn(controllers)), "abort listeners").toBe(0);
}

test("slots go out in call order, and neither an abort nor a waiting reader keeps one", async () => {
  const slots = await countSlots(scratch({ file: "text" }).at("file"));
  const maxLength = 30;
  expect(slots).toSatisfy((count: number) => count > maxLength + 4 && count < 500);
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength, size: "max" }), (steps) => play(slots, steps)),
    seeded(60),
  );
});

test("a limit that was lowered is restored when all is quiet, even if the last waiter gave up", async () => {
  const path = scratch({ file: "text" }).at("file");
  const { system, held, start, release, settle, drain } = heldSystem(undefined, 1);
  const controller = new AbortController();
  start(() => system.readFile(path));
  start(() => system.readFile(path, { signal: controller.signal }));
  await settle();
  release();
  release(); // The second open finds no descriptor free.
  await settle();
  controller.abort();
  await drain();
  for (let count = 0; count < 10; count++) start(() => system.readFile(path));
  await settle();
  const admitted = held.length;
  await drain();
  expect(admitted).toBe(10);
});
