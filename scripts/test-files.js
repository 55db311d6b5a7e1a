// Finds the test files, and says which command runs each. Paths are relative to the repository.
import fs from "node:fs";
import { posix, relative } from "node:path";

/** The folders of test/ that cannot run against src/. */
export const notFromSource = ["package", "released", "types", "faults", "install", "portable"];

/** The folders of test/ that `npm test` leaves out. Each has a script of its own name. */
const withOwnScript = ["faults", "install", "portable"];

const withSlashes = (path) => path.replaceAll("\\", "/");
const folderOf = (file) => file.split("/")[1];

export const testFiles = () =>
  fs
    .readdirSync("test", { recursive: true, encoding: "utf8" })
    .map((path) => `test/${withSlashes(path)}`)
    .filter((path) => /\.test\.[jt]s$|^test\/types\/[^/]+\.test-d\.ts$/.test(path))
    .sort();

/** Whether an argument picks a file. Like Vitest, it takes any part of a path, and a line number. */
export function picks(filter, file) {
  const path = filter.replace(/:\d+$/, "");
  return [path, relative(".", path)].some((part) =>
    file.toLowerCase().includes(withSlashes(part).toLowerCase()),
  );
}

/** Returns the text of a module and of each module in test/ that it imports, at any depth. */
function sourcesOf(file) {
  const sources = new Map([[file, fs.readFileSync(file, "utf8")]]);
  for (const [path, text] of sources) {
    for (const [, stem] of text.matchAll(/^(?:import|export|\}).* from "(\..*)\.js";/gm)) {
      const imported = posix.join(path, "..", `${stem}.ts`);
      if (imported.startsWith("test/") && !sources.has(imported) && fs.existsSync(imported))
        sources.set(imported, fs.readFileSync(imported, "utf8"));
    }
  }
  return [...sources.values()];
}

/** Whether a file of `npm test` runs TypeScript, by its API or as a program, itself or through a helper. */
export const runsCompiler = (file) =>
  file.endsWith(".test.ts") &&
  !withOwnScript.includes(folderOf(file)) &&
  sourcesOf(file).some((text) => /\bts\.createProgram\(|\/bin\/tsc\b/.test(text));

export const testsTypes = (file) => file.endsWith(".test-d.ts") || runsCompiler(file);

/** Returns the quickest command that runs a file against the built package. */
export function commandFor(file) {
  const folder = folderOf(file);
  if (folder === "portable") return "npm run test:portable";
  if (withOwnScript.includes(folder)) return `npm run test:${folder} -- ${file}`;
  return testsTypes(file) ? `npm run test:types -- ${file}` : `npm test -- ${file}`;
}

/** Returns what to say about an argument that picks none of the files that a command runs. */
export function explainUnmatched(filter) {
  const file = testFiles().find((path) => picks(filter, path));
  return file
    ? `This command does not run ${file}. Use: ${commandFor(file)}`
    : `No test file matches ${JSON.stringify(filter)}.`;
}
