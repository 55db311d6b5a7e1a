import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fsp from "node:fs/promises";
import { fdir } from "fdir";
import fsExtra from "fs-extra";
import * as k from "kindfs";
import { glob } from "tinyglobby";
import writeFileAtomic from "write-file-atomic";
import { inFlight, must } from "../harness.js";
import { writeTree } from "../inputs.js";

const kib = Buffer.alloc(1024, "a");
const prepare = (entries) => (dir) => writeTree(`${dir}/tree`, entries);
/** Writes out what an earlier round left in the cache, so that the next contestant does not pay for it. */
const settle = (dir) => execFileSync("sync", ["-f", dir]);

async function syncDirectory(dir) {
  const handle = await fsp.open(dir);
  await handle.sync().finally(() => handle.close());
}

const atomic = (durable, count) => ({
  prepare: (dir) => fs.writeFileSync(`${dir}/a`, kib),
  set: (dir) => ({
    contestants: {
      kindfs: () =>
        inFlight(1, count, async () => must(await k.writeFileAtomic(`${dir}/a`, kib, { durable }))),
      "write-file-atomic": () =>
        inFlight(1, count, async () => {
          await writeFileAtomic(`${dir}/a`, kib, { fsync: durable });
          // It does not sync the directory by itself.
          if (durable) await syncDirectory(dir);
        }),
    },
  }),
  targets: { "write-file-atomic": 1 },
});

export const cases = {
  "walk, 50,000 entries": {
    rounds: 25,
    prepare: prepare(50_000),
    set: (dir) => ({
      contestants: {
        kindfs: async () => must(await k.walk(`${dir}/tree`).toArray()).length,
        // It lists the top directory too.
        fdir: async () =>
          (await new fdir().withFullPaths().withDirs().crawl(`${dir}/tree`).withPromise()).length -
          1,
      },
    }),
    targets: { fdir: 0.8 },
  },
  "glob, 10,000 matches among 50,000 entries": {
    rounds: 25,
    prepare: prepare(50_000),
    set(dir) {
      const [pattern, cwd] = ["**/*[12].{txt,md}", `${dir}/tree`];
      return {
        contestants: {
          kindfs: async () => must(await k.glob(pattern, { cwd }).toArray()).length,
          tinyglobby: async () => (await glob(pattern, { cwd, expandDirectories: false })).length,
        },
      };
    },
    targets: { tinyglobby: 1.1 },
  },
  "copyTree, 10,000 entries": {
    rounds: 7,
    prepare: prepare(10_000),
    set(dir) {
      // Each copy goes to a new place and stays, since ext4 is slow to reuse inodes just freed.
      const to = () => `${dir}/copy-${process.pid}-${performance.now()}`;
      return {
        before: () => settle(dir),
        contestants: {
          kindfs: async () => must(await k.copyTree(`${dir}/tree`, to())),
          "fs.promises.cp": () => fsp.cp(`${dir}/tree`, to(), { recursive: true }),
          "fs-extra": () => fsExtra.copy(`${dir}/tree`, to()),
        },
      };
    },
    targets: { "fs.promises.cp": 4, "fs-extra": 1.5 },
  },
  "removeAll, 10,000 entries": {
    rounds: 7,
    set: (dir) => ({
      before: () => [prepare(10_000)(dir), settle(dir)],
      contestants: {
        kindfs: async () => must(await k.removeAll(`${dir}/tree`)),
        "fs.promises.rm": () => fsp.rm(`${dir}/tree`, { recursive: true }),
      },
    }),
    targets: { "fs.promises.rm": 1 },
  },
  "writeFileAtomic, 1 KiB, file and directory synced": atomic(true, 150),
  "writeFileAtomic, 1 KiB, nothing synced": atomic(false, 300),
};
