// An ESLint rule that refuses an import which leads back to its own file. The usual plugins for this
// pass over imports of types, and a circle of types makes the source as hard to read as any other.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const sourceOf = (file, specifier) => resolve(dirname(file), specifier.replace(/js$/, "ts"));
const known = new Map();

function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const imports = ts
      .preProcessFile(readFileSync(file, "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => sourceOf(file, fileName));
    known.set(file, { mtimeMs, imports });
  }
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

export const noImportCircle = {
  meta: { messages: { circle: "This import goes round in a circle: {{chain}}." } },
  create({ filename, cwd, report }) {
    const check = ({ source }) => {
      if (!source?.value.startsWith(".")) return;
      const chain = chainBetween(sourceOf(filename, source.value), filename);
      const shown = chain?.map((file) => relative(cwd, file)).join(" -> ");
      if (shown) report({ node: source, messageId: "circle", data: { chain: shown } });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
