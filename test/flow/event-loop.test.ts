// Long work that does no I/O must let timers fire.
import * as t from "io-ts";
import { ok, okAsync } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import * as k from "kindfs";
import { inChild } from "../support/children.js";
import { value } from "../support/results.js";

/** Input that ends when `going` says so. The bound makes a starved timer a failure and not a hang. */
function sources(going: () => boolean) {
  function* items() {
    for (let count = 0; count < 1e6 && going(); count++) yield 1;
  }
  const steps = items();
  const reader = {
    read: (buffer) => okAsync(steps.next().done ? null : Buffer.from("1\n").copy(buffer)),
  };
  async function* later() {
    yield* items();
  }
  return { items, later, reader };
}

const writeEach = (items, options) =>
  k.scoped(async function* (own) {
    const out = yield* own(k.bufferedWriter(k.discard, { size: 2 ** 21 }));
    for (const item of items()) yield* out.write(String(item), options);
  });

const loops: Record<string, (from: ReturnType<typeof sources>) => any> = {
  traverse: ({ items }) => k.traverse(items(), ok),
  "traverse with no bound": ({ items }) => k.traverse(items(), ok, { concurrency: Infinity }),
  "traverse of an async source": ({ later }) => k.traverse(later(), ok),
  copy: ({ reader }) => k.copy(reader, k.discard),
  readAll: ({ reader }) => k.readAll(k.limitReader(reader, 1e9)),
  forEach: ({ reader }) => k.lines(reader).forEach(ok),
  reduce: ({ reader }) => k.jsonLines(reader, t.number).reduce((sum, n) => sum + n, 0),
  toArray: ({ reader }) => k.scan(reader, k.splitWords).toArray(),
  "for await": async ({ reader }) => {
    for await (const line of k.lines(reader)) if (line.isErr()) return line;
    return ok();
  },
  writeJsonLines: ({ later }) => k.writeJsonLines(k.discard, later()),
  "buffered writes": ({ items }) => writeEach(items, undefined),
  "buffered writes with a signal": ({ items }) => writeEach(items, new AbortController()),
  toWebReadable: ({ reader }) => k.copy(k.fromWebReadable(k.toWebReadable(reader)), k.discard),
  "a stream that is read by Node": async ({ reader }) =>
    ok(await k.toNodeReadable(reader).toArray()),
};

describe.each(Object.entries(loops))("%s", (_, loop) => {
  test("lets a timer fire", async () => {
    // The timer is set from inside the loop, so that a wait before the loop does not count.
    let timer: NodeJS.Timeout | undefined;
    let fired = false;
    const going = () => ((timer ??= setTimeout(() => (fired = true), 1)), !fired);
    await value(loop(sources(going)));
    expect(fired).toBe(true);
  });

  test("ends under fake timers", async () => {
    let turned = false;
    let timer: NodeJS.Timeout | undefined;
    const realTimeout = setTimeout;
    const going = () => ((timer ??= realTimeout(() => (turned = true), 1)), !turned);
    vi.useFakeTimers();
    await value(loop(sources(going))).finally(() => vi.useRealTimers());
    expect(turned).toBe(true);
  });
});

test("traverse keeps a million values in order, under node:test's fake timers too", async () => {
  const script = `import { mock } from "node:test"; import { ok } from "neverthrow";
    mock.timers.enable();
    const { value } = await k.traverse(Array(1e6).keys(), ok);
    say([value.length, value.every((n, index) => n === index)])`;
  expect(await inChild(script)).toEqual([1e6, true]);
});
