import fs from "node:fs";
import * as k from "kindfs";
import { inFlight, must } from "../harness.js";

/** A call in a Root beside the plain call. */
const confined = (name, width, count, ...args) => ({
  prepare(dir) {
    fs.mkdirSync(`${dir}/a/b/c`, { recursive: true });
    fs.writeFileSync(`${dir}/a/b/c/file`, Buffer.alloc(1024, "a"));
  },
  async set(dir) {
    const root = must(await k.openRoot(dir));
    const many = (on, path) => () =>
      inFlight(width, count, async () => must(await on[name](path, ...args)));
    return {
      contestants: {
        kindfs: many(root, "a/b/c/file"),
        "the plain call": many(k, `${dir}/a/b/c/file`),
      },
    };
  },
});

export const cases = {
  "Root, three deep: stat": confined("stat", 1, 1000),
  "Root, three deep: readFile": confined("readFile", 1, 700),
  "Root, three deep: readFile, 64 in flight": confined("readFile", 64, 5000),
  "Root, three deep: writeFile": confined("writeFile", 1, 400, "a"),
};
