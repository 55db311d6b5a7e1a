// An atomic write, aborted during each of its calls in turn. Only the rename's start is too late.
import { expect, test } from "vitest";
import * as k from "kindfs";
import { heldSystem, listenersOn } from "../../support/held.js";
import { scratch, snapshot } from "../../support/scratch.js";

const contents = {
  bytes: () => "new",
  "a reader": () => k.bytesReader("new"),
  "a callback": () => (out) => out.write("new"),
};
const cases = Object.keys(contents).flatMap((sort) => [
  { sort, exclusive: false, commit: "rename" },
  { sort, exclusive: true, commit: "link" },
]);

test.each(cases)(
  "an abort before the $commit stores nothing of $sort, and a later one changes nothing",
  async ({ sort, exclusive, commit }) => {
    const outcomes = new Set();
    for (let calls = 0, ended = false; !ended; calls++) {
      const { dir, at } = scratch(exclusive ? {} : { file: "old" });
      const before = snapshot(dir);
      const { system, made, open, start, release, settle, drain } = heldSystem();
      const controller = new AbortController();
      const options = { signal: controller.signal, exclusive };
      const task = start(() => system.writeFileAtomic(at("file"), contents[sort](), options));
      await settle();
      for (let count = 0; count < calls; count++) {
        release();
        await settle();
      }
      ended = task.kind !== undefined || made.length <= calls;
      const committed = made.some(({ name }) => name === commit);
      const during = `aborted during call ${calls}, ${made[calls]?.name}`;
      controller.abort();
      await drain();
      expect([task.kind, snapshot(dir)], during).toEqual(
        committed ? ["ok", { file: "file 644 new" }] : ["Aborted", before],
      );
      expect([open.size, ...listenersOn([controller])], during).toEqual([0, 0]);
      outcomes.add(task.kind);
    }
    expect([...outcomes]).toEqual(["Aborted", "ok"]);
  },
);
