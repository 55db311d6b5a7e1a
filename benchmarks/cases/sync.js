import fs from "node:fs";
import * as k from "kindfs/sync";
import { must } from "../harness.js";

const kib = Buffer.alloc(1024, "a");

/** A case in which a blocking call is made many times, beside node:fs's own. */
const repeated = (name, count, ...args) => ({
  rounds: 15,
  prepare(dir) {
    for (let n = 0; n < 64; n++) fs.writeFileSync(`${dir}/${n}`, kib);
  },
  set(dir) {
    const paths = Array.from({ length: 64 }, (_, n) => `${dir}/${n}`);
    const [own, peer] = [k[name], fs[`${name}Sync`]];
    // Both keep what they get, or V8 could leave out the making of it.
    const results = Array(64);
    return {
      contestants: {
        kindfs() {
          for (let n = 0; n < count; n++) results[n % 64] = must(own(paths[n % 64], ...args));
        },
        "node:fs"() {
          for (let n = 0; n < count; n++) results[n % 64] = peer(paths[n % 64], ...args);
        },
      },
    };
  },
  floors: { "node:fs": 0.7 },
});

export const cases = {
  "kindfs/sync: readFile, 1 KiB": repeated("readFile", 5000),
  "kindfs/sync: writeFile, 1 KiB": repeated("writeFile", 500, kib),
  "kindfs/sync: stat": repeated("stat", 20_000),
};
