// Observes programs under a released commit. A release cannot change, so its facts are cached in build/.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { buildCommit } from "../../../scripts/build-commit.js";
import { observe } from "./observe.js";

const cacheFolder = new URL("../../../build/side-by-side/", import.meta.url);

/** What a program's facts depend on, besides the release, the program and Node. */
const inputs = [
  "../../../package-lock.json",
  "compile.js",
  "describe-type.js",
  "describe-value.js",
  "execute.js",
  "observe.js",
  "program-runner.js",
  "sample-project.js",
];

const hash = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex");
const setUp = hash([
  process.version,
  ...inputs.map((name) => fs.readFileSync(new URL(name, import.meta.url), "utf8")),
]);
const keyOf = (program) => hash([setUp, program]);

/** Returns what `observe` does. It builds the commit only if some program is not in the cache. */
export async function observeRelease(commit, programs) {
  const path = new URL(`${commit}.json`, cacheFolder);
  const cache = fs.existsSync(path) ? JSON.parse(fs.readFileSync(path, "utf8")) : {};
  // A hang is tried again, since an overloaded machine can cause one.
  const missing = programs.filter((program) => {
    const cached = cache[program.name];
    return cached?.key !== keyOf(program) || cached.facts.ends === "no, it hangs";
  });

  if (missing.length > 0) {
    const { folder } = await buildCommit(commit, { packageOnly: true });
    const facts = await observe(folder, missing);
    for (const one of missing) cache[one.name] = { key: keyOf(one), facts: facts[one.name] };
    fs.mkdirSync(cacheFolder, { recursive: true });
    const temporary = new URL(`${commit}.${process.pid}`, cacheFolder);
    fs.writeFileSync(temporary, JSON.stringify(cache, null, 1));
    fs.renameSync(temporary, path);
  }
  return Object.fromEntries(programs.map(({ name }) => [name, cache[name].facts]));
}
