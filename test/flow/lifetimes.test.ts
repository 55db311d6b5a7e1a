import { setTimeout as sleep } from "node:timers/promises";
import { err, errAsync, ok, okAsync } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import {
  bracket,
  bufferedWriter,
  create,
  lines,
  open,
  pipe,
  retry,
  scoped,
  traverse,
} from "kindfs";
import { failing } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const bug = new Error("bug");
const throwing = (): never => {
  throw bug;
};

function resources() {
  const log: string[] = [];
  const make = (name: string, fails = false) => ({
    close() {
      log.push(name);
      return fails ? errAsync({ kind: `close ${name}` }) : okAsync();
    },
  });
  return { log, make };
}

describe("bracket", () => {
  test("releases after Ok, Err and a throw, for each sort of callback", async () => {
    const { log, make } = resources();
    expect(await bracket(ok(make("a")), () => ok(1))).toEqual(ok(1));
    expect(await bracket(okAsync(make("b")), () => errAsync("no"))).toEqual(err("no"));
    expect(await bracket(make("c"), async () => ok(2))).toEqual(ok(2));
    await expect(bracket(make("d"), throwing)).rejects.toBe(bug);
    await expect(bracket(make("e"), async () => throwing())).rejects.toBe(bug);
    expect(log).toEqual(["a", "b", "c", "d", "e"]);
  });

  test("does not run the body if the opening fails", async () => {
    expect(await kindOf(bracket(open(scratch().at("no")), throwing))).toBe("NotFound");
  });

  test("gives a failed close, alone or in suppressed", async () => {
    needs("POSIX error codes");
    const opened = () => failing("close", "EDQUOT").create(scratch().at("a"));
    expect(await failure(bracket(opened(), (file) => file.write("a")))).toMatchObject({
      kind: "NoSpace",
      op: "close",
    });
    expect(await failure(bracket(opened(), () => err({ kind: "Own" })))).toMatchObject({
      kind: "Own",
      suppressed: [{ code: "EDQUOT" }],
    });
    const thrown = new Error("own");
    await expect(bracket(opened(), () => Promise.reject<never>(thrown))).rejects.toBe(thrown);
    expect(thrown).toMatchObject({ suppressed: [{ code: "EDQUOT" }] });
  });

  test("lets the body close early, and still reports a close that it did not wait for", async () => {
    expect(await kindOf(bracket(open(fileWith("")), (file) => file.close()))).toBe("ok");
    expect(
      await kindOf(
        bracket(failing("close", "EIO").open(fileWith("")), (file) => ok(void file.close())),
      ),
    ).toBe("Io");
  });
});

describe("scoped", () => {
  test.each([
    ["Ok", () => ok(1), ok(1)],
    ["Err", () => err("no"), err("no")],
    ["an asynchronous Err", () => errAsync("no"), err("no")],
    ["a throw", throwing, bug],
  ])("runs finally, then releases in reverse order, after %s", async (_, step, expected) => {
    const { log, make } = resources();
    const outcome = scoped(async function* (own) {
      yield* own(ok(make("a")));
      try {
        yield* own(okAsync(make("b")));
        return ok(yield* step());
      } finally {
        log.push("finally");
      }
    });
    expect(await outcome.then(undefined, (thrown) => thrown)).toEqual(expected);
    expect(log).toEqual(["finally", "b", "a"]);
  });

  test("passes only own, so an optional parameter keeps its default", async () => {
    async function* tidy(own, force = false) {
      return ok(yield* ok(force));
    }
    expect(await value(scoped(tidy))).toBe(false);
  });

  test("is Ok of nothing if the body has no return", async () => {
    const { log, make } = resources();
    const outcome = scoped(async function* (own) {
      yield* own(make("a"));
    });
    expect([await outcome, log]).toEqual([ok(), ["a"]]);
  });

  test("releases everything even if closes fail or throw", async () => {
    const { log, make } = resources();
    const run = (middle) =>
      scoped(async function* (own) {
        for (const resource of [make("a", true), middle, make("c", true)]) yield* own(resource);
        return ok();
      });
    expect(await failure(run(make("b")))).toEqual({
      kind: "close c",
      suppressed: [{ kind: "close a" }],
    });
    await expect(run({ close: throwing })).rejects.toBe(bug);
    expect(log).toEqual(["c", "b", "a", "c", "a"]);
  });

  test("releases what came before a failed opening, and what was owned but never received", async () => {
    const outcome = scoped(async function* (own) {
      yield* own(open(fileWith("")));
      void own(open(fileWith("")));
      yield* own(open(scratch().at("no")));
      return ok();
    });
    expect(await kindOf(outcome)).toBe("NotFound");
  });

  test("keeps an Err from a finally block in suppressed, and lets a throw from one out", async () => {
    const run = (last) =>
      scoped(async function* () {
        try {
          return ok(yield* err({ kind: "First" }));
        } finally {
          yield* last();
        }
      });
    expect(await failure(run(() => errAsync({ kind: "Second" })))).toEqual({
      kind: "First",
      suppressed: [{ kind: "Second" }],
    });
    await expect(run(throwing)).rejects.toBe(bug);
  });

  test("does not hide buffered bytes that had nowhere to go", async () => {
    const outcome = scoped(async function* (own) {
      const file = yield* own(create(scratch().at("a")));
      yield* (yield* own(bufferedWriter(file))).write("lost");
      return file.close();
    });
    expect(await failure(outcome)).toMatchObject({ kind: "Closed", op: "write" });
  });
});

describe("traverse", () => {
  test("keeps order within its bound, and takes items only as it needs them", async () => {
    let [taken, done, most] = [0, 0, 0];
    function* items() {
      for (; taken < 40;) yield taken++;
    }
    const out = await traverse(
      items(),
      async (n) => {
        most = Math.max(most, taken - done);
        await sleep((n * 7) % 5);
        done++;
        return ok(n);
      },
      { concurrency: 3 },
    );
    expect([out, most]).toEqual([ok([...Array(40).keys()]), 3]);
  });

  test("stops at an error, waits for those in flight, and closes an endless source", async () => {
    const log: unknown[] = [];
    async function* endless() {
      try {
        for (let n = 0; ; n++) yield n;
      } finally {
        log.push("closed");
      }
    }
    const out = await traverse(
      endless(),
      async (n) => {
        await sleep(n === 0 ? 30 : 1);
        log.push(n);
        return err(n);
      },
      { concurrency: 2 },
    );
    expect([out, log]).toEqual([err(0), [1, "closed", 0]]);
  });

  test("collects all errors on request", async () => {
    expect(
      await traverse([1, 2, 3], (n) => (n === 2 ? ok(n) : errAsync(n)), { collect: true }),
    ).toEqual(err([1, 3]));
    expect(await traverse([], ok, { collect: true })).toEqual(ok([]));
  });

  test.each([0, -1, NaN, 1.5, Infinity])(
    "does all the work with a concurrency of %d",
    async (concurrency) => {
      expect(await traverse([1, 2, 3], (n) => okAsync(n), { concurrency })).toEqual(ok([1, 2, 3]));
    },
  );

  test("lets a throw out once the others have ended, even after an Err", async () => {
    let ended = false;
    const steps = [
      () => err(1),
      async () => ok((ended = await sleep(10, true))),
      () => sleep(1).then(throwing),
    ];
    await expect(traverse(steps, (step) => step())).rejects.toBe(bug);
    expect(ended).toBe(true);
  });
});

describe("retry", () => {
  type E = { kind: "Busy" | "Io"; n?: number };

  test("tries again only for its kinds, and no more than it may", async () => {
    const options = { kinds: ["Busy"], backoff: 0, attempts: 4 } as const;
    expect(
      await retry((n) => (n < 3 ? err<number, E>({ kind: "Busy" }) : okAsync(n)), options),
    ).toEqual(ok(3));
    expect(await retry(async (n) => err<number, E>({ kind: "Busy", n }), options)).toEqual(
      err({ kind: "Busy", n: 4 }),
    );
    expect(await retry((n) => err<number, E>({ kind: "Io", n }), options)).toEqual(
      err({ kind: "Io", n: 1 }),
    );
  });

  test.each([
    [100, [0, 100, 300, 700]],
    [(failures: number) => failures, [0, 1, 3, 6]],
  ])("waits as backoff says", async (backoff, expected) => {
    vi.useFakeTimers({ now: 0 });
    const times: number[] = [];
    const outcome = retry(() => err<number, E>({ kind: "Busy", n: times.push(Date.now()) }), {
      kinds: ["Busy"],
      attempts: 4,
      backoff,
    });
    await vi.runAllTimersAsync().finally(() => vi.useRealTimers());
    expect([await kindOf(outcome), times]).toEqual(["Busy", expected]);
  });

  test("ends its wait at a signal, with the last failure as the cause", async () => {
    const busy = () => err<number, E>({ kind: "Busy" });
    const error = await failure(
      retry(busy, { kinds: ["Busy"], backoff: 1e9, signal: AbortSignal.timeout(10) }),
    );
    expect(error).toMatchObject({ kind: "TimedOut", cause: { kind: "Busy" } });
    expect(await value(retry(() => ok(1), { kinds: [] }))).toBe(1);
  });
});

test("traverse gives its error while its source is waiting, and takes no signal", async () => {
  const { reader, writer } = pipe();
  void writer.write("one\n");
  const options = { concurrency: 2, signal: AbortSignal.abort() };
  expect(await traverse(lines(reader), () => sleep(10, err("no")), options)).toEqual(err("no"));
});
