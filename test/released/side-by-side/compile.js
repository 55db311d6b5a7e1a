// A worker that type-checks the programs of one project, writes their JavaScript, and posts their facts.
import fs from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import ts from "typescript";
import { describeType } from "./describe-type.js";

const { project, programs } = workerData;

const options = {
  strict: true,
  skipLibCheck: true,
  declaration: true,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [`${project}/node_modules/@types`],
};

const pathsOf = ({ folder, modules }) => Object.keys(modules).map((name) => `${folder}/${name}.ts`);

/** "yes", or "no" with the compiler's first complaint. */
function verdict([first]) {
  if (first === undefined) return "yes";
  const lines = ts.flattenDiagnosticMessageText(first.messageText, "\n").split("\n");
  const line = first.file.getLineAndCharacterOfPosition(first.start).line + 1;
  return `no, line ${line}: ${lines.at(-1).trim().replaceAll(project, "").slice(0, 200)}`;
}

function typesOfExports(checker, file) {
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map((symbol) => {
    const type =
      symbol.flags & ts.SymbolFlags.TypeAlias
        ? checker.getDeclaredTypeOfSymbol(symbol)
        : checker.getTypeOfSymbol(symbol);
    return [`type of ${symbol.name}`, describeType(checker, type)];
  });
}

function factsOf(compilation, program) {
  const files = pathsOf(program).map((path) => compilation.getSourceFile(path));
  const compiles = verdict([
    ...files.flatMap((file) => compilation.getSyntacticDiagnostics(file)),
    ...files.flatMap((file) => compilation.getSemanticDiagnostics(file)),
  ]);
  if (compiles !== "yes") return { compiles };
  const main = compilation.getSourceFile(`${program.folder}/main.ts`);
  return {
    compiles,
    "compiles with declarations": verdict(
      files.flatMap((file) => compilation.getDeclarationDiagnostics(file)),
    ),
    ...Object.fromEntries(typesOfExports(compilation.getTypeChecker(), main)),
  };
}

const facts = {};
// Importing kindfs/strict changes the types of every module that is compiled with it.
const isStrict = ({ modules }) => Object.values(modules).join().includes('"kindfs/strict"');
for (const strict of [false, true]) {
  const group = programs.filter((program) => isStrict(program) === strict);
  if (group.length === 0) continue;
  const compilation = ts.createProgram(group.flatMap(pathsOf), options);
  for (const program of group) facts[program.name] = factsOf(compilation, program);
}

const asModule = { target: options.target, module: ts.ModuleKind.ES2022 };
for (const path of programs.flatMap(pathsOf)) {
  const javaScript = ts.transpile(fs.readFileSync(path, "utf8"), asModule);
  fs.writeFileSync(path.replace(/\.ts$/, ".js"), javaScript);
}

parentPort.postMessage(facts);
