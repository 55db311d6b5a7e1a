// Reads the accepted differences. Each file in differences/ is named for a version, and lists how that
// version differs from the one before it. The working tree is next.js. An entry has these fields:
//
//   is        "correction" of a wrong result, or "break". Only a release can have a break.
//   reason    What changed, and for a correction, why the old result was wrong.
//   programs  The names of the programs that differ.
//
// An entry in next.js must also say what is right. Either `restores` names a release that each program
// behaves like again, or `programs` is a table of each program's new facts, as the failure prints it.
import fs from "node:fs";

/** Returns every entry, with its version as `in`. */
export async function loadDifferences() {
  const folder = new URL("differences/", import.meta.url);
  const entries = [];
  for (const file of fs.readdirSync(folder).sort()) {
    const { default: list } = await import(new URL(file, folder));
    entries.push(...list.map((entry) => ({ ...entry, in: file.replace(/\.js$/, "") })));
  }
  return entries;
}
