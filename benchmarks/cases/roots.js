import fs from "node:fs";
import * as k from "kindfs";
import { inFlight, must } from "../harness.js";

/** A call in a Root beside the plain call. The calls go to each of the `tops` in turn. */
const confined = (name, width, count, args = [], tops = ["a"]) => ({
  prepare(dir) {
    for (const top of tops) {
      fs.mkdirSync(`${dir}/${top}/b/c`, { recursive: true });
      fs.writeFileSync(`${dir}/${top}/b/c/file`, Buffer.alloc(1024, "a"));
    }
  },
  async set(dir) {
    const root = must(await k.openRoot(dir));
    const many = (on, prefix) => {
      const paths = tops.map((top) => `${prefix}${top}/b/c/file`);
      return () =>
        inFlight(width, count, async (n) => must(await on[name](paths[n % paths.length], ...args)));
    };
    return { contestants: { kindfs: many(root, ""), "the plain call": many(k, `${dir}/`) } };
  },
});

const floors = { "the plain call": 0.25 };

export const cases = {
  "Root, three deep: stat": { ...confined("stat", 1, 1500), floors },
  "Root, three deep: stat, in other directories each time": {
    ...confined("stat", 1, 1000, [], ["a", "z"]),
    floors,
  },
  "Root, three deep: readFile": confined("readFile", 1, 700),
  "Root, three deep: readFile, 64 in flight": confined("readFile", 64, 5000),
  "Root, three deep: writeFile": confined("writeFile", 1, 400, ["a"]),
};
