// What 100 translated calls cost the compiler, under a policy and under a translator. It counts type
// instantiations, less those of the same calls with no translation, so no run differs from another.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { compilerPackages } from "../scripts/compilers.js";
import { figure, printHeading, printRow, repository } from "./harness.js";

const callCount = 100;
/** The highest ratio of a policy's cost to a translator's that is not marked. */
const ceiling = 0.8;

const operations = {
  readJson: "path, t.number",
  readText: "path",
  readFile: "path",
  writeFile: "path, ''",
  writeJson: "path, 1",
  appendFile: "path, ''",
  mkdir: "path",
  remove: "path",
  stat: "path",
  copyFile: "path, 'b'",
};
const names = Object.keys(operations);

const rules = `{
  ...k.forKinds([...groups.badPath, ...groups.conflict], (e) => ({ kind: "BadPath", path: e.path })),
  ...k.forKinds(groups.badContent, (e) => ({ kind: "BadFile", why: e.message })),
  ...k.forKinds(groups.transient, () => ({ kind: "TryLater" })),
  ...k.forKinds([...groups.unexpected, "NoSpace", "ReadOnly"], () => ({ kind: "Failed" })),
  PermissionDenied: k.keep,
}`;
const rows = names.map((name) => `"${name}"`).join(" | ");

/** How each style defines its table, and translates a call that has the given rule or none. */
const styles = {
  none: { table: "0", translation: () => "" },
  translator: {
    table: `k.translator<k.KindfsError<k.Row<${rows}>>>()(${rules})`,
    translation: (rule) => `.mapErr(${rule ? `k.translateSome({ ${rule} }, table)` : "table"})`,
  },
  policy: {
    table: `k.definePolicy(${rules})`,
    translation: (rule) => `.mapErr(table({ ${rule} }))`,
  },
};

function program({ table, translation }, specialCount) {
  const calls = Array.from({ length: callCount }, (_, at) => {
    const name = names[at % names.length];
    const rule = at < specialCount ? `NotFound: (e) => ({ kind: "No${at}", path: e.path })` : "";
    return `export const call${at} = (path: string) => k.${name}(${operations[name]})${translation(rule)};`;
  });
  return `import * as t from "io-ts";
    import * as k from "kindfs";
    const groups = k.kindGroups;
    const table = ${table};
    ${calls.join("\n")}`;
}

function countInstantiations(compiler, source) {
  // Inside the repository, `kindfs` is the built package.
  const folder = join(repository, "build", "instantiations");
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    module: "nodenext",
    types: ["node"],
  };
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, "calls.ts"), source);
  fs.writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const tsc = join(repository, "node_modules", compiler, "bin", "tsc");
  const args = [tsc, "-p", folder, "--extendedDiagnostics"];
  const report = execFileSync(process.execPath, args, { encoding: "utf8" });
  return Number(/^Instantiations: +(\d+)/m.exec(report)[1]);
}

export function reportInstantiations() {
  printHeading(
    "TypeScript",
    "Calls with a rule of their own",
    "translator",
    "definePolicy",
    "Ratio",
  );
  for (const [version, compiler] of compilerPackages) {
    const count = (style, specialCount) =>
      countInstantiations(compiler, program(style, specialCount));
    const base = count(styles.none, 0);
    for (const specialCount of [0, 50, 100]) {
      const translator = count(styles.translator, specialCount) - base;
      const policy = count(styles.policy, specialCount) - base;
      const ratio = policy / translator;
      const verdict = ratio > ceiling ? `, **above ${ceiling}**` : "";
      printRow(version, specialCount, translator, policy, figure(ratio) + verdict);
    }
  }
}
