// The files among which each program starts, and what it has done to them when it ends.
import fs from "node:fs";
import { dirname, join } from "node:path";

const files = {
  "notes.txt": "one\ntwo\nthree\n",
  "numbers.txt": "1\n2\n3\n",
  "empty.txt": "",
  "count.json": "1",
  "task.json": '{ "name": "build", "steps": ["compile", "link"] }',
  "broken.json": '{ "name": "build", }',
  "events.jsonl": '{"id":1}\n{"id":2}\nnot json\n{"id":"4"}\n',
  "dir/a.txt": "a",
  "dir/sub/b.txt": "b",
};

export function writeSampleProject(folder, emptyFiles) {
  for (const [name, text] of [...Object.entries(files), ...emptyFiles.map((name) => [name, ""])]) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
}

/** The content of each entry below a folder, by its path. It follows no link. */
export function readTree(folder, prefix = "") {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const [path, name] = [join(folder, entry.name), prefix + entry.name];
    if (entry.isDirectory()) return [[name, "a directory"], ...readTree(path, `${name}/`)];
    if (entry.isSymbolicLink()) return [[name, `a link to ${fs.readlinkSync(path)}`]];
    return [[name, entry.isFile() ? JSON.stringify(fs.readFileSync(path, "utf8")) : "special"]];
  });
  return new Map(entries);
}

/** What differs between two results of `readTree`, as one line. */
export function describeChanges(before, after) {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => before.get(name) !== after.get(name))
    .sort()
    .map((name) => `${name}: ${after.get(name) ?? "removed"}`)
    .join(", ");
}
