// A user's project in which the built package is installed as `kindfs`, and the declarations of
// each release as `kindfs-1.0` and so on.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { repository } from "../support/children.js";
import { fileSystemRows } from "../support/rows.js";
import { build, type Layout, wipe } from "../support/scratch.js";
import { withAddedNames } from "./broken-by-1.1.js";
import { type Release, releases } from "./frozen.js";

const options = {
  strict: true,
  skipLibCheck: true,
  declaration: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
};

function packageOf({ version, entryPoints, declarations }: Release): [string, string][] {
  const folder = `node_modules/kindfs-${version}`;
  const subpaths = entryPoints.map(({ entry }) => entry.replace("kindfs", "."));
  const exports = Object.fromEntries(subpaths.map((path) => [path, `${path}/index.js`]));
  return [
    [`${folder}/package.json`, JSON.stringify({ type: "module", exports })],
    ...Object.entries(declarations).map(([path, text]): [string, string] => [
      `${folder}/${path}`,
      version === "1.0" ? withAddedNames(text) : text,
    ]),
  ];
}

function layoutOf(modules: Record<string, string>): Layout {
  const others = fs.readdirSync(`${repository}node_modules`);
  const operations = Object.keys(fileSystemRows).map((op) => `${op}: unknown;`);
  return Object.fromEntries([
    ["package.json", '{ "type": "module" }'],
    // The released type tests import this from two folders down, for the names of the operations.
    ["src/errors/rows.d.ts", `export const fileSystemRows: { ${operations.join(" ")} };`],
    ...others.map((name) => [`node_modules/${name}`, `link ${repository}node_modules/${name}`]),
    ...releases.flatMap(packageOf),
    ...Object.entries(modules).map(([name, code]) => [`${name}.ts`, code]),
  ]);
}

/** A module of a user's, changed to import a release in place of the built package. */
export const against = ({ version }: Release, code: string) =>
  code.replaceAll(/"kindfs(?=["/])/g, `"kindfs-${version}`);

/**
 * Loads modules, given by paths such as `1.0/types/rows`. Each is checked when it is first asked
 * about. Those that import `kindfs/strict` are a program of their own, since it changes all others.
 */
export function loadProject(modules: Record<string, string>) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "kindfs-test-")));
  build(dir, layoutOf(modules));
  // A copy, so that the compiler can reach only what the package exports.
  for (const name of ["dist", "package.json"])
    fs.cpSync(repository + name, `${dir}/node_modules/kindfs/${name}`, { recursive: true });

  const isStrict = (name: string) => modules[name].includes('"kindfs/strict"');
  const [plain, strict] = [false, true].map((wanted) => {
    const names = Object.keys(modules).filter((name) => isStrict(name) === wanted);
    const paths = names.map((name) => `${dir}/${name}.ts`);
    return ts.createProgram(paths, { ...options, typeRoots: [`${dir}/node_modules/@types`] });
  });

  return {
    /** What the compiler says about a module, and about writing its declarations. */
    problems(name: string) {
      const program = isStrict(name) ? strict : plain;
      const file = program.getSourceFile(`${dir}/${name}.ts`)!;
      const stages = {
        syntax: program.getSyntacticDiagnostics(file),
        types: program.getSemanticDiagnostics(file),
        declarations: program.getDeclarationDiagnostics(file),
      };
      return Object.entries(stages).flatMap(([stage, diagnostics]) =>
        diagnostics.map(({ start, messageText }) => ({
          stage,
          line: file.getLineAndCharacterOfPosition(start!).line,
          message: ts.flattenDiagnosticMessageText(messageText, "\n"),
        })),
      );
    },
    remove: () => wipe(dir),
  };
}
