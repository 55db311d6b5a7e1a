import fs from "node:fs";
import * as t from "io-ts";

export const Entry = t.type({
  id: t.number,
  level: t.string,
  message: t.string,
  tags: t.array(t.string),
});

const entry = (id) => ({
  id,
  level: id % 7 ? "info" : "warn",
  message: `request ${(id * 7919) % 100003} done`,
  tags: ["web", "eu"],
});

export const FlatEntry = t.type({ id: t.number, level: t.string, ms: t.number });

export const flatEntry = (id) => ({ id, level: id % 7 ? "info" : "warn", ms: id % 997 });

/** About 1 KiB of JSON. */
export const smallJson = JSON.stringify(Array.from({ length: 14 }, (_, id) => entry(id)));

/** Writes JSON Lines: about 80 bytes a line, or 35 with `flatEntry`. */
export function writeLog(path, megabytes, record = entry) {
  const block = Buffer.from(
    Array.from({ length: 12_500 }, (_, id) => `${JSON.stringify(record(id))}\n`).join(""),
  );
  const fd = fs.openSync(path, "w");
  for (let size = 0; size < megabytes * 1e6; size += block.length) fs.writeSync(fd, block);
  fs.closeSync(fd);
}

/** Writes a tree of 1 KiB files, in which each directory has nine files and up to ten directories. */
export function writeTree(top, entries) {
  const directories = [top];
  const content = Buffer.alloc(1024, "a");
  for (let n = 0; n < entries / 10; n++) {
    if (n > 0) directories.push(`${directories[Math.floor((n - 1) / 10)]}/dir${n}`);
    fs.mkdirSync(directories[n]);
    for (let file = 0; file < 9; file++)
      fs.writeFileSync(`${directories[n]}/file${file}.txt`, content);
  }
}

/** Writes files of {@link smallJson}, a hundred to a directory. */
export function writeJsonFiles(top, count) {
  for (let n = 0; n < count; n++) {
    const dir = `${top}/${Math.floor(n / 100)}`;
    fs.mkdirSync(dir, { recursive: true });
    fs.writeFileSync(`${dir}/${n}.json`, smallJson);
  }
}

/** Writes a chain of directories named `d`, each of which has nine small files too. */
export function writeDeepTree(top, levels) {
  for (let level = 0, dir = top; level <= levels; level++, dir += "/d") {
    fs.mkdirSync(dir);
    for (let file = 0; file < 9; file++) fs.writeFileSync(`${dir}/file${file}.txt`, "a");
  }
  fs.writeFileSync(`${top}/top`, "");
}

/** Writes one JSON array of records. */
export function writeJsonArray(path, records) {
  fs.writeFileSync(path, JSON.stringify(Array.from({ length: records }, (_, id) => entry(id))));
}
