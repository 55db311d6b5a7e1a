import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { createFsFromVolume, Volume } from "memfs";
import { ok } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import { copyTree, fileSystem, lock, openRoot, scoped, watch, writeFileAtomic } from "kindfs";
import * as tasks from "kindfs/fp-ts";
import { withFaults } from "kindfs/testing";
import { mainModule } from "../support/children.js";
import { age, claimsOn, holder, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { asOrdinaryUser, scratch } from "../support/scratch.js";
import { tryLock } from "./waiters.js";

const now = { wait: false };

describe("among callers", () => {
  test("a path that does not exist can be locked, and nothing is left", async () => {
    const { dir, at } = scratch();
    const held = await value(lock(at("a")));
    expect([held.path, fs.readdirSync(dir)]).toEqual([at("a"), [".a.kindfs-lock"]]);
    expect(await failure(lock(at("a"), now))).toMatchObject({
      kind: "Busy",
      op: "lock",
      path: at("a"),
    });
    expect([await tryLock(at("b")), await kindOf(held.verify())]).toEqual(["ok", "ok"]);
    await value(held.close());
    expect([await kindOf(held.verify()), await kindOf(held.close())]).toEqual(["Closed", "Closed"]);
    expect(fs.readdirSync(dir)).toEqual([]);
  });

  test("waiters hold it one at a time, in the order of their calls", async () => {
    const { at } = scratch();
    const log: number[] = [];
    const turn = (id) =>
      scoped(async function* (own) {
        yield* own(lock(at("a")));
        log.push(id);
        yield* writeFileAtomic(at("a"), String(id), { durable: false });
        log.push(id);
        return ok();
      });
    const ids = [...Array(40).keys()];
    await Promise.all(ids.map((id) => value(turn(id))));
    expect(log).toEqual(ids.flatMap((id) => [id, id]));
  });

  test("every spelling of a path has one lock", async () => {
    const { dir, at } = scratch({
      "d/a": "",
      link: "link d/a",
      via: "link d",
      early: "link d/new",
    });
    await using root = await value(openRoot(dir));
    await using _file = await value(lock(at("d/a")));
    await using _directory = await value(lock(at("d")));
    await using _missing = await value(lock(at("d/new")));
    const spellings = ["link", "via/a", "d/../d//a", "d/", "d/.", "via", "via/", "early"];
    for (const name of spellings)
      expect([await tryLock(at(name)), await tryLock(name, root)], name).toEqual(["Busy", "Busy"]);
  });

  test("a waiter for one path holds up no path that only looks like it", async () => {
    needs("POSIX paths");
    const { at } = scratch({ a: "" });
    fs.linkSync(at("a"), at("hard"));
    const held = await value(lock(at("a")));
    const waiting = lock(at("a"));
    const others = ["A", "hard"].map((name) =>
      kindOf(
        lock(at(name), { signal: AbortSignal.timeout(10_000) }).andThen((other) => other.close()),
      ),
    );
    const outcomes = await Promise.all(others);
    await value(
      held
        .close()
        .andThen(() => waiting)
        .andThen((next) => next.close()),
    );
    expect(outcomes).toEqual(["ok", "ok"]);
  });

  test("a signal ends a wait, and the next waiter still gets its turn", async () => {
    const { dir, at } = scratch();
    const held = await value(lock(at("a")));
    const stop = new AbortController();
    const [first, second] = [
      lock(at("a"), { signal: AbortSignal.timeout(30) }),
      lock(at("a"), stop),
    ];
    const third = lock(at("a"));
    expect(await kindOf(first)).toBe("TimedOut");
    stop.abort();
    expect(await kindOf(second)).toBe("Aborted");
    await value(held.close());
    await value(third.andThen((next) => next.close()));
    expect(fs.readdirSync(dir)).toEqual([]);
  });

  test("createParents makes the directory that the lock needs", async () => {
    const { at } = scratch();
    await value(lock(at("x/y/a"), { createParents: true }).andThen((held) => held.close()));
    expect(fs.readdirSync(at("x/y"))).toEqual([]);
  });

  test("what cannot have a lock is refused", async () => {
    const { dir, at } = scratch({ ".b.kindfs-lock": "mine" });
    await using root = await value(openRoot(dir));
    expect([
      await tryLock(at("no/a")),
      await tryLock(at("b")),
      await tryLock(".", root),
      await tryLock("../a", root),
    ]).toEqual(["NotFound", "NotDirectory", "InvalidArgument", "PermissionDenied"]);
    expect(fs.readFileSync(at(".b.kindfs-lock"), "utf8")).toBe("mine");
  });

  test("it works in memory, as a task, and under the fault kit", async () => {
    const memory = fileSystem(createFsFromVolume(Volume.fromJSON({ "/a": "" })));
    await using _held = await value(memory.lock("/a"));
    expect([await tryLock("/a", memory), await tryLock("/b", memory)]).toEqual(["Busy", "ok"]);

    const { at } = scratch();
    const task = tasks.lock(at("a"));
    expect(await tryLock(at("a"))).toBe("ok");
    await using _taken = ((await task()) as any).right;
    expect(await tryLock(at("a"))).toBe("Busy");

    const losing = withFaults(memory, [
      { op: "lock.verify", kind: "Busy" },
      { op: "lock.close", kind: "Io" },
    ]);
    const held = await value(losing.lock("/b"));
    expect([
      await kindOf(held.verify()),
      await kindOf(held.close()),
      await tryLock("/b", memory),
    ]).toEqual(["Busy", "Io", "ok"]);
  });
});

test("neither a copy nor a watch of a directory takes in its locks", async () => {
  const { at } = scratch({ "from/z": "" });
  await using _held = await value(lock(at("from/a")));
  await value(copyTree(at("from"), at("to")));
  const [first] = await value(
    watch(at("from"), { initial: true })
      .filter(({ path }) => path !== at("from"))
      .take(1)
      .toArray(),
  );
  expect([fs.readdirSync(at("to")), first.path]).toEqual([["z"], at("from/z")]);
});

describe("among processes", () => {
  test("a waiter gets it when the holder lets go", async () => {
    const { at } = scratch();
    await using other = await holder(at("a"));
    const { child, pid } = other;
    expect((await failure(lock(at("a"), now))).message).toContain(`locked by process ${pid}`);
    const waiting = lock(at("a"));
    expect(await Promise.race([waiting, sleep(100, "waiting")])).toBe("waiting");
    child.stdin.end();
    await value(waiting.andThen((held) => held.close()));
  });

  test.each(["", "process.exit(0);"])(
    "a process that ends holding it leaves nothing: %j",
    async (last) => {
      const { dir, at } = scratch();
      const { child, ended } = await holder(at("a"), last);
      child.stdin.end();
      expect([await ended, fs.readdirSync(dir)]).toEqual([[0, null], []]);
    },
  );

  test("a holder that was killed has freed it at once", async () => {
    const { dir, at } = scratch();
    await (await holder(at("a"))).kill();
    expect([claimsOn(at("a")).length, await tryLock(at("a")), fs.readdirSync(dir)]).toEqual([
      1,
      "ok",
      [],
    ]);
  });

  test("so has one whose parent never waits for it", async () => {
    needs("/proc");
    const { at } = scratch();
    await using parent = await holder(at("a"), "", [
      "sh",
      "-c",
      '{ "$@" <&3 & } 3<&0; exec sleep 100',
      "sh",
    ]);
    const { pid } = parent;
    process.kill(pid, "SIGKILL");
    await vi.waitUntil(() => / Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8")), 20_000);
    expect(await tryLock(at("a"))).toBe("ok");
  });

  test("so has one whose process id now belongs to another", async () => {
    needs("/proc");
    const { at } = scratch();
    await using _holder = await holder(at("a"));
    const [claim] = claimsOn(at("a"));
    fs.renameSync(claim, claim.replace(/-\d+(-\d{12})$/, "-1$1"));
    expect(await tryLock(at("a"))).toBe("ok");
  });

  test("so has a Worker that was terminated", async () => {
    needs("/proc");
    const { at } = scratch();
    const worker = new Worker(
      `import(${JSON.stringify(mainModule)}).then((k) => k.lock(${JSON.stringify(at("a"))}))
         .then(() => { require("node:worker_threads").parentPort.postMessage(0); setInterval(() => {}, 1000); });`,
      { eval: true },
    );
    await once(worker, "message");
    expect(await tryLock(at("a"))).toBe("Busy");
    await worker.terminate();
    await value(
      lock(at("a"), { signal: AbortSignal.timeout(20_000) }).andThen((held) => held.close()),
    );
  });

  test("a holder that is alive keeps it, however long it is stopped", async () => {
    needs("signals");
    const { at } = scratch();
    await using stopped = await holder(at("a"));
    stopped.child.kill("SIGSTOP");
    age(claimsOn(at("a"))[0], 3600);
    expect(await tryLock(at("a"))).toBe("Busy");
  });

  test("in a shared directory, another user can clear a dead lock", async () => {
    needs("root");
    const { dir, at } = scratch();
    fs.chmodSync(dir, 0o777);
    await (await holder(at("a"))).kill();
    expect(await asOrdinaryUser(() => tryLock(at("a")))).toBe("ok");
  });
});

describe("a holder", () => {
  test("keeps its claim fresh, for waiters that cannot probe it", async () => {
    const { at } = scratch();
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    try {
      await using _held = await value(lock(at("a")));
      const [claim] = claimsOn(at("a"));
      age(claim, 3600);
      vi.advanceTimersByTime(5000);
      await expect
        .poll(() => Date.now() - fs.statSync(claim).mtimeMs, { timeout: 20_000 })
        .toBeLessThan(60_000);
    } finally {
      vi.useRealTimers();
    }
  });

  test("that has lost its lock is told, and leaves the new holder's alone", async () => {
    const { at } = scratch();
    const held = await value(lock(at("a")));
    fs.rmSync(lockDirectory(at("a")), { recursive: true });
    await using _holder = await holder(at("a"));
    const lost = { kind: "Busy", path: at("a"), message: expect.stringContaining("was lost") };
    expect([await failure(held.verify()), await failure(held.close())]).toMatchObject([lost, lost]);
    expect(await tryLock(at("a"))).toBe("Busy");
  });

  test("that has lost its lock fails its scope", async () => {
    const { at } = scratch();
    const work = scoped(async function* (own) {
      yield* own(lock(at("a")));
      fs.rmdirSync(claimsOn(at("a"))[0]);
      return ok();
    });
    expect(await failure(work)).toMatchObject({ kind: "Busy", op: "lock.close" });
  });
});
