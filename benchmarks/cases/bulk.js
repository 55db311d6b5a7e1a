// Many calls in flight together, each on a file of its own.
import fs from "node:fs";
import fsp from "node:fs/promises";
import * as k from "kindfs";
import writeFileAtomic from "write-file-atomic";
import { emptyOut, inFlight, must, settle, syncDirectory, usualWidth } from "../harness.js";

const kib = Buffer.alloc(1024, "a");
const twentyKib = Buffer.alloc(20 * 1024, "a");
const files = 2000;

function fill(folder, content, count) {
  fs.mkdirSync(folder, { recursive: true });
  for (let n = 0; n < count; n++) fs.writeFileSync(`${folder}/${n}`, content);
}

/**
 * A case in which `own` and `peer` are each called for every number below `count`. They are also given
 * the path of the case's folder. There, `in` has a file of `old` for each number. `out` is empty at the
 * start of each round, unless the work `consumes` its input, which is then made there afresh.
 */
function many({ own, peer, peerName = "fs/promises", floors, ...settings }) {
  const { old, consumes, count = files, width = usualWidth, inRoot, rounds = 25 } = settings;
  return {
    rounds,
    prepare: (dir) => old && !consumes && fill(`${dir}/in`, old, count),
    async set(dir) {
      const [system, top] = inRoot ? [must(await k.openRoot(dir)), "."] : [k, dir];
      return {
        before() {
          emptyOut(dir);
          if (consumes) [fill(`${dir}/out`, old, count), settle(dir)];
        },
        contestants: {
          kindfs: () => inFlight(width, count, async (n) => must(await own(system, top, n))),
          [peerName]: () => inFlight(width, count, (n) => peer(dir, n)),
        },
      };
    },
    floors: floors && { [peerName]: floors },
  };
}

const writeFloors = { 24: 0.8, 26: 0.55 };

const writing = (folder, content) => ({
  own: (system, dir, n) => system.writeFile(`${dir}/${folder}/${n}`, content),
  peer: (dir, n) => fsp.writeFile(`${dir}/${folder}/${n}`, content),
  old: folder === "in" && content,
  count: content === kib ? files : files / 2,
  floors: writeFloors,
});

const atomic = (durable) => ({
  own: (system, dir, n) => system.writeFileAtomic(`${dir}/out/${n}`, kib, { durable }),
  peerName: "write-file-atomic",
  async peer(dir, n) {
    await writeFileAtomic(`${dir}/out/${n}`, kib, { fsync: durable });
    if (durable) await syncDirectory(`${dir}/out`);
  },
  count: 500,
});

/** These are measured in a Root too. */
const others = {
  "writeFileAtomic, synced": atomic(true),
  "writeFileAtomic, nothing synced": atomic(false),
  move: {
    own: (system, dir, n) => system.move(`${dir}/out/${n}`, `${dir}/out/moved-${n}`),
    peer: (dir, n) => fsp.rename(`${dir}/out/${n}`, `${dir}/out/moved-${n}`),
    old: kib,
    consumes: true,
  },
  remove: {
    own: (system, dir, n) => system.remove(`${dir}/out/${n}`),
    peer: (dir, n) => fsp.unlink(`${dir}/out/${n}`),
    old: kib,
    consumes: true,
  },
  "mkdirAll, two new levels": {
    own: (system, dir, n) => system.mkdirAll(`${dir}/out/${n}/below`),
    peer: (dir, n) => fsp.mkdir(`${dir}/out/${n}/below`, { recursive: true }),
  },
};

const eachOther = (prefix, inRoot) =>
  Object.entries(others).map(([title, one]) => [
    `${prefix}${title}, 16 in flight`,
    many({ count: files / 2, ...one, inRoot, rounds: inRoot ? 9 : 15 }),
  ]);

export const cases = {
  "writeFile, new files of 1 KiB, 16 in flight": many(writing("out", kib)),
  "writeFile, new files of 20 KiB, 16 in flight": many(writing("out", twentyKib)),
  "writeFile, over files of 1 KiB, 16 in flight": many(writing("in", kib)),
  "writeFile, over files of 20 KiB, 16 in flight": many(writing("in", twentyKib)),
  "writeFile with createParents, each in a new directory, 16 in flight": many({
    own: (system, dir, n) =>
      system.writeFile(`${dir}/out/${n}/index.html`, kib, { createParents: true }),
    async peer(dir, n) {
      await fsp.mkdir(`${dir}/out/${n}`, { recursive: true });
      await fsp.writeFile(`${dir}/out/${n}/index.html`, kib);
    },
    count: files / 2,
    floors: writeFloors,
  }),
  // The round of warming up makes the files.
  "writeFile with createParents, over old files, 16 in flight": many({
    own: (system, dir, n) =>
      system.writeFile(`${dir}/old/${n}/index.html`, kib, { createParents: true }),
    async peer(dir, n) {
      await fsp.mkdir(`${dir}/old/${n}`, { recursive: true });
      await fsp.writeFile(`${dir}/old/${n}/index.html`, kib);
    },
    count: files / 2,
  }),
  "writeFile, 2,000 new files at once": many({ ...writing("out", kib), width: files }),
  "appendFile, 16 in flight": many({
    own: (system, dir, n) => system.appendFile(`${dir}/in/${n}`, "a line of a log\n"),
    peer: (dir, n) => fsp.appendFile(`${dir}/in/${n}`, "a line of a log\n"),
    old: kib,
    floors: { 24: 1, 26: 0.5 },
  }),
  "copyFile, 16 in flight": many({
    own: (system, dir, n) => system.copyFile(`${dir}/in/${n}`, `${dir}/out/${n}`),
    peer: (dir, n) => fsp.copyFile(`${dir}/in/${n}`, `${dir}/out/${n}`),
    old: kib,
    floors: 0.8,
  }),
  ...Object.fromEntries(eachOther("", false)),
  "Root: writeFile, new files of 1 KiB, 16 in flight": many({
    ...writing("out", kib),
    floors: undefined,
    inRoot: true,
    rounds: 9,
  }),
  ...Object.fromEntries(eachOther("Root: ", true)),
};
