// Lets one test run against both forms, by dressing kindfs/sync up as a FileSystem.
import fs from "node:fs";
import { Result, ResultAsync } from "neverthrow";
import { type FileSystem, host } from "kindfs";
import * as sync from "kindfs/sync";
import { calls, faulty, systemError } from "./faulty.js";
import { fileSystemRows } from "./rows.js";

type Decide = Parameters<typeof faulty>[0];

const later = (result) => new ResultAsync(Promise.resolve(result));

/** The synchronous operations, each of which is made inside `around`. */
function dressed(around: <T>(work: () => T) => T): FileSystem {
  const all = Object.entries<any>(sync).map(([op, call]) => [
    op,
    fileSystemRows[op].stream
      ? (...args) => ({ toArray: () => later(around(() => Result.combine([...call(...args)]))) })
      : (...args) => later(around(() => call(...args))),
  ]);
  return Object.fromEntries(all);
}

/** Runs work while a call of node:fs's Sync functions fails if `decide` gives an errno's name for it. */
function withFaultyCalls<T>(decide: Decide, work: () => T): T {
  const real = Object.fromEntries(calls.map((call) => [`${call}Sync`, fs[`${call}Sync`]]));
  let deciding = false;
  const wrap =
    (call: string, own) =>
    (...args) => {
      if (deciding) return own(...args);
      deciding = true;
      const name = decide(call, args);
      deciding = false;
      if (!name) return own(...args);
      if (call === "close") own(...args);
      throw systemError(name, call);
    };
  for (const call of calls) fs[`${call}Sync`] = wrap(call, real[`${call}Sync`]);
  fs.realpathSync.native = wrap("realpath", real.realpathSync.native);
  try {
    return work();
  } finally {
    Object.assign(fs, real);
  }
}

/** Each form, with the real file system and one whose calls can be made to fail. */
export const forms = [
  { name: "kindfs", blocks: false, host, faulty },
  {
    name: "kindfs/sync",
    blocks: true,
    host: dressed((work) => work()),
    faulty: (decide: Decide) => dressed((work) => withFaultyCalls(decide, work)),
  },
];

export type Form = (typeof forms)[number];
