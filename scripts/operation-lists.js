// Writes the lists of top-level functions from the table of rows, so that none is kept by hand. An
// operation is found by its definition: an exported function of its name that takes a `FileCall`.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const sources = readdirSync("src", { recursive: true })
  .map((name) => `src/${name.replaceAll("\\", "/")}`)
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".generated.ts"))
  .sort()
  .map((path) => ({ path, text: readFileSync(path, "utf8") }));

/** Where an operation is defined, and the first sentence of its contract. */
function find(name) {
  const definition = new RegExp(`^export function\\*? ${name}\\([^)]*?: FileCall\\b`, "m");
  const source = sources.find(({ text }) => definition.test(text));
  if (!source) throw new Error(`the row of ${name} has no function in src that takes a FileCall`);
  const contract = new RegExp(
    `/\\*\\*((?:(?!\\*/)[^])*)\\*/\\s+${name}[<(](?=[^;]*this: void)`,
    "g",
  );
  // Of several overloads, the one that says most is the plain call.
  const [longest] = sources
    .flatMap(({ text }) => [...text.matchAll(contract)])
    .map(([, comment]) => comment.replace(/\s*\n\s*\*\s*/g, " ").trim())
    .sort((a, b) => b.length - a.length);
  if (!longest) throw new Error(`${name} has no signature with a doc comment`);
  return { path: source.path, summary: /^.*?\.(?= [A-Z`"]|$)/.exec(longest)[0] };
}

const aliasOf = (path) =>
  `${posix.basename(path, ".ts").replace(/-(.)/g, (_, letter) => letter.toUpperCase())}Module`;

function importsFor(file, operations) {
  const paths = [...new Set(operations.map(({ path }) => path))].sort();
  return ["src/errors/rows.ts", ...paths].map((path, at) => {
    const relative = posix.relative(posix.dirname(file), path).replace(/\.ts$/, ".js");
    return `import ${at ? `* as ${aliasOf(path)}` : "{ fileSystemRows }"} from "${relative.replace(/^(?!\.)/, "./")}";`;
  });
}

const heading = (job) => `// ${job} Written by \`npm run generate\`.`;
const definitionOf = ({ name, path }) => `fileSystemRows.${name}, ${aliasOf(path)}.${name}`;
const binderOf = ({ stream }) => (stream ? "streaming" : "waiting");

/** What kindfs/fp-ts makes an operation from. It passes a stream's function on as it is, length and all. */
const eagerOf = ({ name, stream }) =>
  stream ? `/* @__PURE__ */ withoutLength("${name}", eager.${name})` : `eager.${name}`;

/** A constant that a bundler may drop if the program does not use it. */
const constant = ({ name, summary }, type, value) =>
  `/**\n * ${summary.replace(/(.{1,96})(?: |$)/g, "$1\n * ")}See {@link kindfs!FileSystem.${name}}.\n * @function\n */\n` +
  `export const ${name}: ${type}["${name}"] = /* @__PURE__ */ ${value};`;

/** The text of each generated source file, by its path. */
export function operationLists(rows) {
  const all = Object.entries(rows).map(([name, row]) => ({ name, ...row, ...find(name) }));
  const bindable = all.filter(({ path }) => !path.startsWith("src/system/"));
  const blocking = all.filter(({ sync }) => sync);
  const files = {
    "src/system/operations.generated.ts": (file) => [
      heading("The operations over any driver."),
      'import type { Driver } from "../driver/driver.js";',
      ...importsFor(file, bindable),
      'import { streaming, waiting } from "./bind.js";',
      'import type { FileSystem } from "./file-system.js";',
      '\nexport function operationsOver(driver: Driver): Omit<FileSystem, "openRoot"> { return {',
      ...bindable.map(
        (op) => `${op.name}: ${binderOf(op)}("${op.name}", ${definitionOf(op)}, driver),`,
      ),
      "}; }",
    ],
    "src/system/host.generated.ts": (file) => [
      heading("The top-level functions of kindfs."),
      ...importsFor(file, all),
      'import { streaming, waiting } from "./bind.js";',
      'import type { FileSystem } from "./file-system.js";\n',
      ...all.map((op) =>
        constant(op, "FileSystem", `${binderOf(op)}("${op.name}", ${definitionOf(op)})`),
      ),
    ],
    "src/sync/host.generated.ts": (file) => [
      heading("The functions of kindfs/sync."),
      ...importsFor(file, blocking),
      'import type { Operations } from "../system/file-system.js";',
      'import { blocking, iterating } from "./bind.js";\n',
      ...blocking.map((op) =>
        constant(
          op,
          'Operations<"sync">',
          `${op.stream ? "iterating" : "blocking"}("${op.name}", ${definitionOf(op)})`,
        ),
      ),
    ],
    "src/testing/blocking.generated.ts": () => [
      heading(
        "The functions of kindfs/sync, as one value. A namespace would put them all in every bundle.",
      ),
      'import * as sync from "../sync/host.generated.js";\n',
      `export const blocking: object = { ${blocking.map(({ name }) => `${name}: sync.${name}`)} };`,
    ],
    "src/fp-ts/host.generated.ts": () => [
      heading("The file operations of kindfs/fp-ts."),
      'import { withoutLength } from "../system/bind.js";',
      'import * as eager from "../system/host.generated.js";',
      'import { asTask, type TaskFileSystem } from "./file-system.js";\n',
      ...all.map((op) => constant(op, "TaskFileSystem", `asTask("${op.name}", ${eagerOf(op)})`)),
    ],
  };
  return Object.fromEntries(
    Object.entries(files).map(([file, lines]) => [file, lines(file).join("\n")]),
  );
}
