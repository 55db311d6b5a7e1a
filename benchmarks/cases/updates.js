import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import * as k from "kindfs";
import writeFileAtomic from "write-file-atomic";
import { inFlight, must, syncDirectory } from "../harness.js";
import { adders } from "../updater.js";

const kib = Buffer.alloc(1024, "a");

const atomic = (durable, count) => ({
  prepare: (dir) => fs.writeFileSync(`${dir}/a`, kib),
  set: (dir) => ({
    contestants: {
      kindfs: () =>
        inFlight(1, count, async () => must(await k.writeFileAtomic(`${dir}/a`, kib, { durable }))),
      "write-file-atomic": () =>
        inFlight(1, count, async () => {
          await writeFileAtomic(`${dir}/a`, kib, { fsync: durable });
          if (durable) await syncDirectory(dir);
        }),
    },
  }),
});

/** Some processes that stay for all the rounds each add to one counter. The answer is its last value. */
const updating = (processes, each) => ({
  rounds: processes > 1 ? 7 : 11,
  set(dir) {
    const path = `${dir}/count.json`;
    const children = Array.from({ length: processes }, () =>
      fork(new URL("../updater.js", import.meta.url)),
    );
    const add = (name) => async () => {
      const done = children.map((child) => once(child, "message"));
      for (const child of children) child.send({ name, path, each });
      await Promise.all(done);
      return JSON.parse(fs.readFileSync(path, "utf8")).count;
    };
    return {
      before: () => fs.writeFileSync(path, '{ "count": 0 }'),
      after: () => children.forEach((child) => child.disconnect()),
      contestants: Object.fromEntries(Object.keys(adders).map((name) => [name, add(name)])),
    };
  },
  floors: { "proper-lockfile": 1 },
});

export const cases = {
  "writeFileAtomic, 1 KiB, file and directory synced": atomic(true, 150),
  "writeFileAtomic, 1 KiB, nothing synced": atomic(false, 300),
  "updateJson, alone": updating(1, 100),
  "updateJson, four processes": updating(4, 100),
};
