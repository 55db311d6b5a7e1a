// Lets one test run against both forms, by dressing kindfs/sync up as a FileSystem.
import { Result, ResultAsync } from "neverthrow";
import { type FileSystem, host } from "kindfs";
import * as sync from "kindfs/sync";
import { type Decide, faulty } from "./faulty.js";
import { withFaultyCalls, withFaultySyncCalls } from "./faulty-host.js";
import { fileSystemRows } from "./rows.js";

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

/** Each form, with the real file system and one whose calls can be made to fail. */
export const forms = [
  { name: "kindfs", blocks: false, host, faulty },
  {
    name: "kindfs/sync",
    blocks: true,
    host: dressed((work) => work()),
    faulty: (decide: Decide) => dressed((work) => withFaultySyncCalls(decide, work)),
  },
];

export type Form = (typeof forms)[number];

type Work = (files: FileSystem) => PromiseLike<any>;

/**
 * Each way to run work whose calls can fail. The asynchronous form's `faulty` has a driver of its own,
 * which takes no quick path, so the last way fails the calls of the host itself.
 */
export const sweeps = [
  ...forms.map((form) => ({
    ...form,
    usesHostSlots: false,
    sweep: (decide: Decide, work: Work) => work(form.faulty(decide)),
  })),
  {
    name: "kindfs on the host",
    blocks: false,
    host,
    usesHostSlots: true,
    sweep: (decide: Decide, work: Work) => withFaultyCalls(decide, () => work(host)),
  },
];
