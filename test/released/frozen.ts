// Reads what release 1.0 offered. Nothing generates the files in 1.0/, and they are never edited.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { repository } from "../support/children.js";

const folder = `${repository}test/released/1.0/`;

export const frozen = (name: string) => fs.readFileSync(folder + name, "utf8");

export const typeTestNames = fs.readdirSync(`${folder}types`).sort();

/** One checksum of all the files. */
export function checksum() {
  const names = ["declarations.txt", "examples.md", "report.md"];
  const hash = createHash("sha256");
  for (const name of [...names, ...typeTestNames.map((name) => `types/${name}`)])
    hash.update(`${name}\n${frozen(name).replaceAll("\r\n", "\n")}`);
  return hash.digest("hex");
}

/** The .d.ts files of the release, by their paths in its package. */
export const declarations = Object.fromEntries(
  frozen("declarations.txt")
    .split("// file: ")
    .slice(1)
    .map((part) => [part.slice(0, part.indexOf("\n")), part.slice(part.indexOf("\n"))]),
);

/** Each entry point with its names. Those of types, and of codecs, start with a capital. */
export const entryPoints = [
  ...frozen("report.md").matchAll(/^## (kindfs.*)\n\nExports: (.*)/gm),
].map(([, entry, names]) => ({
  entry,
  values: names.split(", ").filter((name) => /^[a-z]|Codec$/.test(name)),
  types: names.split(", ").filter((name) => !/^[a-z]|Codec$/.test(name)),
}));

/** Each row, with the options that change it. */
export const releasedRows = /```text\n([^]*?)\n```/
  .exec(frozen("report.md"))![1]
  .split("\n")
  .map((line) => {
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
