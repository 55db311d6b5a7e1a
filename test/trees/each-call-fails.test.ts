// Fails each call of an operation in turn, and looks at what is left.
import { expect, test } from "vitest";
import { bytesReader } from "kindfs";
import { otherDevice } from "../support/devices.js";
import { failingNth } from "../support/faulty.js";
import { sweeps } from "../support/forms.js";
import { scratch, snapshot } from "../support/scratch.js";

const file = { x: "file 640 new" };
const oldFile = { x: "file 640 old" };
const directory = {
  x: "dir 750",
  "x/a": "file 600 a",
  "x/sub": "dir 755",
  "x/sub/b": "file 644 b",
  "x/link": "link a",
};
const oldDirectory = { x: "dir 755", "x/old": "file 644 old" };
const overwrite = { overwrite: true };

const cases = {
  "writeFileAtomic over a file": [file, oldFile, (fs, _, to) => fs.writeFileAtomic(to, "new")],
  "writeFileAtomic from a reader": [
    file,
    {},
    (fs, _, to) => fs.writeFileAtomic(to, bytesReader("new"), { mode: 0o640 }),
  ],
  "an exclusive writeFileAtomic": [
    file,
    {},
    (fs, _, to) => fs.writeFileAtomic(to, "new", { mode: 0o640, exclusive: true }),
  ],
  "copyFile to a new path": [
    file,
    {},
    (fs, from, to) => fs.copyFile(from, to, { preserveTimes: true }),
  ],
  "a plain copyFile": [file, {}, (fs, from, to) => fs.copyFile(from, to)],
  "a plain copyFile over a file": [
    file,
    oldFile,
    (fs, from, to) => fs.copyFile(from, to, overwrite),
  ],
  "copyFile over a file": [
    file,
    oldFile,
    (fs, from, to) => fs.copyFile(from, to, { ...overwrite, preserveTimes: true }),
  ],
  "a streamed copyFile": [
    { x: "file 640 " },
    oldFile,
    (fs, from, to) => fs.copyFile(from, to, overwrite),
  ],
  "move of a file": [file, {}, (fs, from, to) => fs.move(from, to)],
  "move over a file": [file, oldFile, (fs, from, to) => fs.move(from, to, overwrite)],
  "move of a directory": [directory, {}, (fs, from, to) => fs.move(from, to)],
  "move over a directory": [
    directory,
    oldDirectory,
    (fs, from, to) => fs.move(from, to, overwrite),
  ],
} as const;

const runs = sweeps.flatMap((form) =>
  Object.entries(cases)
    .filter(([name]) => !(form.blocks && name.includes("reader")))
    .filter(([name]) => !form.usesHostSlots || name.includes("copyFile"))
    .map(([name, steps]) => [form.name, name, form.sweep, steps] as const),
);

test.each(runs)(
  "in %s, %s leaves whole data and nothing else",
  async (_, name, sweep, [source, old, run]) => {
    for (const [errno, parent] of [
      ["EIO", otherDevice],
      ["EMFILE", otherDevice],
      ["ENOSPC", undefined],
    ]) {
      for (let nth = 1, fired: string | undefined = "start"; fired; nth++) {
        const [from, to] = [scratch(source), scratch(old, parent)];
        const { decide, seen } = failingNth(nth, errno);
        const result = await sweep(decide, (fs) => run(fs, from.at("x"), to.at("x")));
        fired = seen.failed;
        const where = `${errno} at call ${nth}, ${fired}`;
        if (seen.losesWrite) expect(result.isErr(), where).toBe(true);
        const arrived = result.isOk() || result.error.replaced;
        // The one leftover that cannot be avoided, and it is reported: the removal itself is what failed.
        const stuck =
          result.isErr() &&
          result.error.message.includes("removing the directory that was replaced");
        const there = Object.entries(snapshot(to.dir)).filter(
          ([path]) => !(stuck && path.startsWith(".kindfs-")),
        );
        expect(Object.fromEntries(there), where).toEqual(arrived ? source : old);
        if (!name.startsWith("move") || !arrived) expect(snapshot(from.dir), where).toEqual(source);
        else if (result.isOk()) expect(snapshot(from.dir), where).toEqual({});
        if (result.isErr())
          expect(result.error.message + result.error.path + result.error.dest, where).not.toContain(
            ".kindfs-",
          );
        if (!fired) {
          expect(result.isOk()).toBe(true);
          expect(nth).toBeGreaterThan(2);
        }
      }
    }
  },
);
