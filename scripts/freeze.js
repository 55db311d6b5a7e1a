// Records a release under test/released. Give it a checkout of that release which has been built:
//
//   node scripts/freeze.js ../kindfs-1.1
//
// It writes only the files that the record lacks, and never changes one.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { functionLengths } from "./function-lengths.js";

if (process.argv.length !== 3) {
  console.error("Usage: node scripts/freeze.js BUILT_CHECKOUT");
  process.exit(2);
}

const checkout = resolve(process.argv[2]);
const read = (path) => readFileSync(join(checkout, path), "utf8");
const manifest = JSON.parse(read("package.json"));
const version = manifest.version.split(".").slice(0, 2).join(".");

const entryPoints = Object.entries(manifest.exports)
  .filter(([subpath]) => subpath !== "./package.json")
  .map(([subpath, target]) => ({
    name: `kindfs${subpath.slice(1)}`,
    types: join(checkout, (target.require ?? target).types),
    code: join(checkout, target.default.default ?? target.default),
  }));

/** The .d.ts files that the entry points lead to, without comments. */
function declarations() {
  const roots = entryPoints.map(({ types }) => types);
  const top = dirname(roots[0]);
  const printer = ts.createPrinter({ removeComments: true });
  return ts
    .createProgram(roots, { module: ts.ModuleKind.NodeNext, types: [] })
    .getSourceFiles()
    .map((file) => ({ file, path: relative(top, file.fileName).replaceAll("\\", "/") }))
    .filter(({ path }) => !path.startsWith(".."))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .map(({ file, path }) => `// file: ${path}\n${printer.printFile(file)}`)
    .join("");
}

/** The manual's TypeScript blocks, each with the `output` or `error` block that follows it. */
function examples() {
  const block = /^```(?:ts|typescript)\n[^]*?^```\n(?:\n```(?:output|error)\n[^]*?^```\n)?/gm;
  const inDocs = readdirSync(join(checkout, "docs"), { recursive: true }).sort();
  const pages = [
    "README.md",
    ...inDocs.filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
  ];
  const sections = pages.flatMap((page) => {
    const blocks = read(page).match(block);
    return blocks ? [`## ${page}\n`, ...blocks] : [];
  });
  return [`# The examples in the manual of ${version}\n`, ...sections].join("\n");
}

async function lengths() {
  const all = {};
  for (const { name, code } of entryPoints)
    all[name] = functionLengths(await import(pathToFileURL(code).href));
  return `${JSON.stringify(all, null, 2)}\n`;
}

const typeTests = readdirSync(join(checkout, "test/types")).filter((name) => name.endsWith(".ts"));
const record = {
  "declarations.txt": declarations(),
  "examples.md": examples(),
  "lengths.json": await lengths(),
  "report.md": read("api/report.md"),
  "types/consumer.ts.txt": read("test/runtimes/consumer.mts"),
  ...Object.fromEntries(typeTests.map((name) => [`types/${name}.txt`, read(`test/types/${name}`)])),
};

for (const [name, text] of Object.entries(record)) {
  const path = `test/released/${version}/${name}`;
  if (existsSync(path)) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  console.log(path);
}
