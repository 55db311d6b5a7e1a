// Several waiters meet one dead lock. A scheduler puts their system calls in a seeded order.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fileSystem } from "kindfs";
import { calls } from "../support/faulty.js";
import { age, lockDirectory } from "../support/holders.js";
import { needs } from "../support/needs.js";
import { seeded } from "../support/results.js";
import { scratch } from "../support/scratch.js";

needs("POSIX error codes");

/** Holds back each call of its file systems, and makes one at a time. `picks` says whose, and for how long. */
function scheduler(picks: [number, number][]) {
  const waiting: { who: number; go: () => void }[] = [];
  const turns = picks.flatMap(([who, run]) => Array(run).fill(who));
  let planned = false;
  const plan = () => {
    if (planned || waiting.length === 0) return;
    planned = true;
    setImmediate(() => {
      const who = turns.shift();
      const [next] = waiting.splice(
        Math.max(
          0,
          waiting.findIndex((call) => call.who === who),
        ),
        1,
      );
      planned = false;
      next.go();
      plan();
    });
  };
  const held =
    (who: number, call: string) =>
    (...args) => {
      const answer = args.pop();
      const go = () => {
        let outcome;
        try {
          outcome = [null, fs[`${call}Sync`](...args)];
        } catch (error) {
          outcome = [error];
        }
        answer(...outcome);
      };
      waiting.push({ who, go });
      plan();
    };
  return (who: number) =>
    fileSystem({
      ...fs,
      ...Object.fromEntries(calls.map((call) => [call, held(who, call)])),
    } as any);
}

test("waiters that find the same dead lock never hold it together", async () => {
  const { dir, at } = scratch();
  const pick = fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 8 }));
  const property = fc.asyncProperty(
    fc.array(pick, { minLength: 10, maxLength: 40 }),
    async (picks) => {
      const dead = `${lockDirectory(at("a"))}/1-0123456789abcdef-7-7-000000000007`;
      fs.mkdirSync(dead, { recursive: true });
      age(dead, 60);
      const systemOf = scheduler(picks);
      const outcomes = await Promise.all(
        [0, 1, 2].map((who) => systemOf(who).lock(at("a"), { wait: false })),
      );
      const closed = await Promise.all(
        outcomes.map((outcome) => outcome.asyncAndThen((held) => held.close())),
      );
      expect(
        closed
          .map((outcome) => (outcome.isOk() ? "ok" : `${outcome.error.op} ${outcome.error.kind}`))
          .sort(),
      ).toEqual(["lock Busy", "lock Busy", "ok"]);
      expect(fs.readdirSync(dir)).toEqual([]);
    },
  );
  await fc.assert(property, seeded(300));
});
