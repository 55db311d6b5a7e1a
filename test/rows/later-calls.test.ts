// Fails each call of each operation in turn. An Err must be in the row, and an Ok must have done the work.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { failingNth } from "../support/faulty.js";
import { countHostSlots } from "../support/faulty-host.js";
import { sweeps } from "../support/forms.js";
import { subjectOf, subjects } from "../support/handle-calls.js";
import { needs } from "../support/needs.js";
import { operations } from "../support/operations.js";
import { kindOfErrno, rowOf } from "../support/rows.js";
import { scratch, snapshot } from "../support/scratch.js";

needs("POSIX error codes");

const layout = { ...subjects, "dir/sub/b": "file 640 2" };
/** One errno of each kind, and those that kindfs gives a meaning of its own. */
const errnos = [
  ...Object.values(
    Object.fromEntries(Object.entries(kindOfErrno).map(([name, kind]) => [kind, name])),
  ),
  ...["EACCES", "ENAMETOOLONG", "EMFILE", "EBUSY", "ENOSYS", "EIO", "ESTALE", "EINTR"],
];

const closed = (opening) => opening.andThen((handle) => handle.close());

/** In place of the usual calls, which overlook a failure to close or to clean up. */
const strictCalls = {
  lock: (files, path) => closed(files.lock(path)),
  open: (files, path) => closed(files.open(path)),
  create: (files, path) => closed(files.create(path)),
  openFile: (files, path) => closed(files.openFile(path, { write: true })),
  openRoot: (files, path) => closed(files.openRoot(path)),
  createTemp: (files, dir) => closed(files.createTemp({ dir })),
  mkdirTemp: (files, dir) => files.mkdirTemp({ dir }),
  tempFile: (files, dir) => closed(files.tempFile({ dir })),
  tempDirectory: (files, dir) => closed(files.tempDirectory({ dir })),
};

const cases = [
  ...Object.entries({ ...operations, ...strictCalls }).map(([op, call]) => ({
    op,
    subject: subjectOf(op),
    call,
  })),
  ...["copyTree", "move", "removeAll"].map((op) => ({ op, subject: "dir", call: operations[op] })),
  ...["writeFile", "appendFile"].map((op) => ({ op, subject: "new", call: operations[op] })),
];

/** What an operation gave and left, without the names that differ from one run to the next. */
function outcomeOf(value: unknown, dir: string) {
  const hasSetTime = fs.statSync(`${dir}/file`, { throwIfNoEntry: false })?.mtimeMs === 1000;
  // A lock's directory may stay. It is a claim inside it that would hold the lock.
  const entries = Object.entries(snapshot(dir)).filter(([path]) => !path.endsWith(".kindfs-lock"));
  const text = JSON.stringify({ value, tree: Object.fromEntries(entries), hasSetTime });
  return JSON.parse(text.replaceAll(dir, "").replaceAll(/\d{8,}/g, "*"));
}

/**
 * Where a fault is an answer that must be believed, so that a different Ok is right. Each is matched against
 * "operation call errno".
 */
const believed = [
  // The entry has gone, or is no directory any more.
  /^exists stat (ENOENT|ENOTDIR)$/,
  /^(removeAll|tempFile|tempDirectory) lstat ENOENT$/,
  /^move unlink ENOENT$/,
  /^(lock|updateJson) rmdir ENOENT$/,
  /^glob readdir (ENOTDIR|ELOOP)$/,
  // The volume keeps no modes.
  /^\w+ f?chmod (EPERM|EACCES|EINVAL|ENOSYS)$/,
];

describe.each(sweeps)("$name", ({ host, sweep, blocks, usesHostSlots }) => {
  // The general way, which a driver of the test's own takes, is nearly all the blocking form's too.
  const sample = blocks || usesHostSlots ? errnos : ["EIO", "ENOENT", "EMFILE"];

  test.each(cases.filter(({ op }) => op in host))(
    "$op of $subject",
    async ({ op, subject, call }) => {
      const slots = usesHostSlots && (await countHostSlots());
      let { dir, at } = scratch(layout);
      const untouched = JSON.stringify(outcomeOf(undefined, dir));

      async function run(nth: number, errno?: string) {
        const fault = failingNth(nth, errno);
        const result = await sweep(fault.decide, (files) => call(files, at(subject), at("other")));
        const path = at(subject);
        const outcome = outcomeOf(result.unwrapOr(undefined), dir);
        if (JSON.stringify({ ...outcome, value: undefined }) !== untouched)
          ({ dir, at } = scratch(layout));
        return { ...fault.seen, result, outcome, path };
      }

      const clean = await run(0);
      expect(clean.result.isOk()).toBe(true);
      expect(clean.calls).toBeGreaterThan(0);
      const closing = op.startsWith("temp") ? "temp.close" : "close";
      const row = [...rowOf(op), ...(op in strictCalls ? rowOf(closing) : [])];
      for (let nth = 1; nth <= clean.calls; nth++) {
        for (const errno of sample) {
          const { result, outcome, path, failed, losesWrite } = await run(nth, errno);
          const where = `${errno} at call ${nth}, ${failed}`;
          if (result.isErr()) {
            expect(row, where).toContain(result.error.kind);
            expect(result.error.path, where).toContain(path);
          } else if (!believed.some((pattern) => pattern.test(`${op} ${failed} ${errno}`))) {
            expect(outcome, where).toEqual(clean.outcome);
            expect(losesWrite, `${where}, was overlooked`).toBe(false);
          }
        }
      }
      expect(usesHostSlots && (await countHostSlots()), "the host's slots").toBe(slots);
    },
  );
});
