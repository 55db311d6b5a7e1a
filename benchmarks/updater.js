// Adds to a counter in a JSON file, under a lock. As a child process, it does so when it is told to.
import fsp from "node:fs/promises";
import { dirname } from "node:path";
import * as t from "io-ts";
import { updateJson } from "kindfs";
import lockfile from "proper-lockfile";
import writeFileAtomic from "write-file-atomic";
import { inFlight, must, syncDirectory } from "./harness.js";

const Counter = t.type({ count: t.number });
const increment = ({ count }) => ({ count: count + 1 });

/** By default proper-lockfile's first wait is a second. These waits are like kindfs's own. */
const retries = { retries: 8, forever: true, minTimeout: 1, maxTimeout: 40, randomize: true };

export const adders = {
  kindfs: async (path) => must(await updateJson(path, Counter, increment)),
  async "proper-lockfile"(path) {
    const release = await lockfile.lock(path, { retries });
    try {
      const old = Counter.decode(JSON.parse(await fsp.readFile(path, "utf8"))).right;
      await writeFileAtomic(path, `${JSON.stringify(increment(old), null, 2)}\n`);
      await syncDirectory(dirname(path));
    } finally {
      await release();
    }
  },
};

process.on("message", async ({ name, path, each }) => {
  await inFlight(1, each, () => adders[name](path));
  process.send("done");
});
