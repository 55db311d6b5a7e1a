import fsp from "node:fs/promises";
import { fdir } from "fdir";
import fsExtra from "fs-extra";
import * as k from "kindfs";
import { glob } from "tinyglobby";
import { must, settle } from "../harness.js";
import { writeTree } from "../inputs.js";

const prepare = (entries) => (dir) => writeTree(`${dir}/tree`, entries);

export const cases = {
  "walk, 50,000 entries": {
    rounds: 15,
    prepare: prepare(50_000),
    set: (dir) => ({
      contestants: {
        kindfs: async () => must(await k.walk(`${dir}/tree`).toArray()).length,
        // It lists the top directory too.
        fdir: async () =>
          (await new fdir().withFullPaths().withDirs().crawl(`${dir}/tree`).withPromise()).length -
          1,
        "recursive readdir": async () =>
          (await fsp.readdir(`${dir}/tree`, { recursive: true, withFileTypes: true })).length,
      },
    }),
    floors: { fdir: 0.8 },
    memory: true,
  },
  "glob, 10,000 matches among 50,000 entries": {
    rounds: 15,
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
    floors: { tinyglobby: 1.1 },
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
    floors: { "fs.promises.cp": { 24: 4, 26: 0.8 } },
  },
  "removeAll, 10,000 entries": {
    rounds: 9,
    set: (dir) => ({
      before: () => [prepare(10_000)(dir), settle(dir)],
      contestants: {
        kindfs: async () => must(await k.removeAll(`${dir}/tree`)),
        "fs.promises.rm": () => fsp.rm(`${dir}/tree`, { recursive: true }),
      },
    }),
  },
};
