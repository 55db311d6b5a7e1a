// Writes the lists of operations from the table of rows, so that none is kept by hand.
import { posix } from "node:path";
import { findOperation } from "./find-operations.js";

const heading = (job) => `// ${job} Written by \`npm run generate\`.`;

/** What a file calls the module that defines an operation: `copyFileModule`, for copy-file.ts. */
function moduleName({ path }) {
  const [first, ...rest] = posix.basename(path, ".ts").split("-");
  return [first, ...rest.map((word) => word[0].toUpperCase() + word.slice(1)), "Module"].join("");
}

/** The imports that a file in `folder` needs for the definitions of some operations. */
function importsFor(folder, operations) {
  const paths = [...new Set(operations.map(({ path }) => path))].sort();
  return paths.map((path) => {
    const relative = posix.relative(folder, path).slice(0, -".ts".length);
    const from = relative.startsWith(".") ? relative : `./${relative}`;
    return `import * as ${moduleName({ path })} from "${from}.js";`;
  });
}

const definition = (op) => `${moduleName(op)}.${op.name}`;
const asyncBinding = (op) =>
  `${op.stream ? "bindStream" : "bindAsync"}("${op.name}", ${definition(op)})`;
const syncBinding = (op) =>
  `${op.stream ? "bindIterable" : "bindSync"}("${op.name}", ${definition(op)})`;

/** A top-level function, as a constant that a bundler may drop if the program does not use it. */
function constant({ name, summary }, type, value) {
  return [
    `/**\n * ${summary}\n * See {@link kindfs!FileSystem.${name}}.\n * @function\n */`,
    `export const ${name}: ${type}["${name}"] = /* @__PURE__ */ ${value};`,
  ].join("\n");
}

/** The text of each generated source file, by its path. */
export function operationLists(rows) {
  const all = Object.entries(rows).map(([name, row]) => ({ name, ...row, ...findOperation(name) }));
  // `openRoot` is defined with the help of this list, so it cannot be in it.
  const bindable = all.filter(({ name }) => name !== "openRoot");
  const sync = all.filter((op) => op.sync);
  const files = {
    "src/system/definitions.generated.ts": [
      heading("The definition of each operation, by its name."),
      ...importsFor("src/system", bindable),
      "\nexport const definitions = {",
      ...bindable.map((op) => `${op.name}: ${definition(op)},`),
      "};",
    ],
    "src/system/host.generated.ts": [
      heading("The top-level functions of kindfs."),
      ...importsFor("src/system", all),
      'import { bindAsync, bindStream } from "./bind.js";',
      'import type { FileSystem } from "./file-system.js";\n',
      ...all.map((op) => constant(op, "FileSystem", asyncBinding(op))),
    ],
    "src/sync/host.generated.ts": [
      heading("The functions of kindfs/sync."),
      ...importsFor("src/sync", sync),
      'import type { Operations } from "../system/file-system.js";',
      'import { bindIterable, bindSync } from "./bind.js";\n',
      ...sync.map((op) => constant(op, 'Operations<"sync">', syncBinding(op))),
    ],
    "src/fp-ts/host.generated.ts": [
      heading("The file operations of kindfs/fp-ts."),
      'import * as eager from "../system/host.generated.js";',
      'import { asTask, type TaskFileSystem } from "./file-system.js";\n',
      ...all.map((op) => constant(op, "TaskFileSystem", `asTask("${op.name}", eager.${op.name})`)),
    ],
  };
  return Object.fromEntries(Object.entries(files).map(([file, lines]) => [file, lines.join("\n")]));
}
