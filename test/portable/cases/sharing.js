// Files that several programs share.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import * as t from "io-ts";
import { err } from "neverthrow";
import { fails, gives, value } from "../support/checks.js";
import { program } from "../support/system.js";

const start = (source, path) =>
  spawn(process.execPath, program(`const path = ${JSON.stringify(path)}; ${source}`), {
    stdio: ["ignore", "pipe", "inherit"],
  });

export default {
  async lock(k, scratch) {
    const { at, holds } = scratch();
    const held = await value(k.lock(at("a")));
    await fails(k.lock(at("a"), { wait: false }), "Busy");
    await value(held.verify().andThen(() => held.close()));

    const holder = start(
      `await k.lock(path); console.log("held"); setInterval(() => {}, 1000);`,
      at("a"),
    );
    const ended = once(holder, "close");
    try {
      await once(holder.stdout, "data");
      await fails(k.lock(at("a"), { wait: false }), "Busy");
    } finally {
      holder.kill("SIGKILL");
      await ended;
    }
    // This is well short of the time after which any lock is stale.
    const freed = await value(k.lock(at("a"), { signal: AbortSignal.timeout(15_000) }));
    await value(freed.close());
    holds({});
  },
  async updateJson(k, scratch) {
    const { dir, at } = scratch();
    const adding = `const any = { "~standard": { version: 1, vendor: "", validate: (value) => ({ value }) } };
      for (let n = 0; n < 20; n++) await os.runMain(k.updateJson(path, any, (sum) => sum + 1, { initial: 0 }));`;
    const others = [1, 2].map(() => once(start(adding, at("a")), "close"));
    for (let n = 0; n < 20; n++)
      await value(k.updateJson(at("a"), t.number, (sum) => sum + 1, { initial: 0 }));
    assert.deepEqual(await Promise.all(others), Array(2).fill([0, null]));
    await fails(
      k.updateJson(at("a"), t.number, () => err({ kind: "Mine" })),
      "Mine",
    );
    await gives(
      k.updateJson(at("a"), t.number, (sum) => sum + 1),
      61,
    );
    assert.deepEqual(fs.readdirSync(dir), ["a"]);
  },
};
