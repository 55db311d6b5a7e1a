// Reads the corpus. Each file in corpus/ exports a table of programs by their names.
//
// A program is a TypeScript module. The types and the awaited values of its exports are compared, and
// so are what it prints, its exit code and what it does to the files of sample-project.js.
// A program may instead be an object of modules, in which `files` names empty files to add to those:
// `{ main: "...", lib: "...", files: ["src/a.ts"] }`.
//
// Programs share a process. Each must await what it starts, and undo a call such as `useHost`.
import fs from "node:fs";

/** A module gets each of these imports if it uses the name, and does not declare it. */
const usualImports = {
  k: '* as k from "kindfs"',
  errors: '* as errors from "kindfs/errors"',
  fp: '* as fp from "kindfs/fp-ts"',
  os: '* as os from "kindfs/os"',
  sync: '* as sync from "kindfs/sync"',
  testing: '* as testing from "kindfs/testing"',
  fs: 'fs from "node:fs"',
  t: '* as t from "io-ts"',
  z: '{ z } from "zod"',
  E: '* as E from "fp-ts/lib/Either.js"',
  TE: '* as TE from "fp-ts/lib/TaskEither.js"',
  pipe: '{ pipe } from "fp-ts/lib/function.js"',
  ...Object.fromEntries(
    ["ok", "err", "okAsync", "errAsync", "safeTry", "Result", "ResultAsync"].map((name) => [
      name,
      `{ ${name} } from "neverthrow"`,
    ]),
  ),
};

function withImports(code) {
  const uses = (name) => new RegExp(`\\b(?<![^.]\\.)${name}[.(<)]`).test(code);
  const declares = (name) =>
    new RegExp(`(import [^;"]*|const |let |function )\\b${name}\\b`).test(code);
  const imports = Object.entries(usualImports)
    .filter(([name]) => uses(name) && !declares(name))
    .map(([, what]) => `import ${what};`);
  return `${imports.join(" ")} ${code}\nexport {};\n`;
}

/** The programs of one table, each with its modules by name. */
export function programsIn(subject, table) {
  return Object.entries(table).map(([name, program]) => {
    const { files = [], ...sources } = typeof program === "string" ? { main: program } : program;
    const modules = Object.entries(sources).map(([module, code]) => [module, withImports(code)]);
    return { name: `${subject}/${name}`, modules: Object.fromEntries(modules), files };
  });
}

export async function loadCorpus() {
  const folder = new URL("corpus/", import.meta.url);
  const programs = [];
  for (const file of fs.readdirSync(folder).sort()) {
    const { default: table } = await import(new URL(file, folder));
    programs.push(...programsIn(file.replace(/\.js$/, ""), table));
  }
  return programs;
}
