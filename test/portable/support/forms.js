// Dresses every entry point up alike, so that one test runs against each form of an operation.
import fs from "node:fs";
import { Result, ResultAsync } from "neverthrow";

const manifest = JSON.parse(fs.readFileSync(new URL("../../../package.json", import.meta.url)));

/** What each entry point in package.json exports. */
export const entries = {};
for (const path of Object.keys(manifest.exports).filter((path) => !path.endsWith(".json"))) {
  const name = manifest.name + path.slice(1);
  entries[name] = await import(name);
}

const usual = { ...entries["kindfs/testing"], ...entries["kindfs/os"], ...entries["kindfs"] };
const later = (result) => new ResultAsync(Promise.resolve(result));

/** How to turn what an entry point's function gives into what its namesake in `kindfs` gives. */
const conversions = {
  "kindfs/sync": (given) =>
    "isOk" in given ? later(given) : { toArray: () => later(Result.combine([...given])) },
  "kindfs/fp-ts": (given) =>
    typeof given === "function" ? entries["kindfs/fp-ts"].fromTaskEither(given) : given,
};

/** All of the package, with an entry point's own form of whatever it has. */
export function form(entry) {
  const convert = conversions[entry];
  const own = Object.entries(entries[entry]).map(([name, exported]) => {
    const differs =
      convert &&
      typeof exported === "function" &&
      name !== "recover" && // What it gives is a function of the error, and not a task.
      usual[name] !== undefined &&
      usual[name] !== exported;
    return [name, differs ? (...args) => convert(exported(...args)) : exported];
  });
  return { ...usual, ...Object.fromEntries(own) };
}

/** The form that waits and the form that blocks. */
export const bothForms = ["kindfs", "kindfs/sync"].map((entry) => [entry, form(entry)]);
