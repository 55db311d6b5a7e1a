// Reads what each release offered. scripts/freeze.js writes a record once, and it is never edited.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { repository } from "../support/children.js";
import { examplesIn } from "../support/manual.js";
import { releasedCommits } from "./commits.js";

/** The names of types start with a capital, and so do those of codecs. */
const isValue = (name: string) => /^[a-z]|Codec$/.test(name);

function entryPointsIn(report: string) {
  return [...report.matchAll(/^## (kindfs.*)\n\nExports: (.+)/gm)].map(([, entry, names]) => ({
    entry,
    values: names.split(", ").filter(isValue),
    types: names.split(", ").filter((name) => !isValue(name)),
  }));
}

/** Each row, with the options that change it. */
function rowsIn(report: string) {
  const [, table] = /```text\n([^]*?)\n```/.exec(report)!;
  return table.split("\n").map((line) => {
    const [op, kinds, ...added] = line.split(/: |; /);
    return {
      op,
      kinds: kinds === "none" ? [] : kinds.split(", "),
      added: added.map((text) => ({
        option: text.split(" ").at(-1)!,
        kinds: text.replace(/ with.*/, "").split(", "),
      })),
    };
  });
}

/** The .d.ts files, by their paths. */
function filesIn(declarations: string) {
  const parts = declarations.split("// file: ").slice(1);
  return Object.fromEntries(
    parts.map((part) => [part.slice(0, part.indexOf("\n")), part.slice(part.indexOf("\n"))]),
  );
}

function readRelease(version: string) {
  const folder = `${repository}test/released/${version}/`;
  const read = (name: string) => fs.readFileSync(folder + name, "utf8").replaceAll("\r\n", "\n");
  const checksumOf = (names: string[]) =>
    createHash("sha256")
      .update(names.map((name) => `${name}\n${read(name)}`).join(""))
      .digest("hex");
  const typeTests = fs.readdirSync(`${folder}types`).sort();
  const report = read("report.md");
  return {
    version,
    report,
    entryPoints: entryPointsIn(report),
    rows: rowsIn(report),
    declarations: filesIn(read("declarations.txt")),
    examples: examplesIn("example", read("examples.md")),
    typeTests: typeTests.map((name) => ({
      name: name.replace(".ts.txt", ""),
      code: read(`types/${name}`),
    })),
    /** The `length` of each function, by entry point and name. */
    lengths: JSON.parse(read("lengths.json")) as Record<string, Record<string, number>>,
    checksums: {
      record: checksumOf([
        ...["declarations.txt", "examples.md", "report.md"],
        ...typeTests.map((name) => `types/${name}`),
      ]),
      lengths: checksumOf(["lengths.json"]),
    },
  };
}

export type Release = ReturnType<typeof readRelease>;

/** Every release, oldest first. */
export const releases = releasedCommits.map(({ version }) => readRelease(version));
