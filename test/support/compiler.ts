import ts from "typescript";
import { repository } from "./children.js";
import { requireBuild } from "./needs.js";

const options = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [`${repository}node_modules/@types`],
  noErrorTruncation: true,
};

/**
 * Compiles sources that exist only in memory, as modules of a user of the built package. Those that
 * import `kindfs/strict` are a program of their own, since that changes the types of all the others.
 */
export function compile(sources: Record<string, string>) {
  requireBuild();
  const isStrict = (name: string) => sources[name].includes('"kindfs/strict"');
  const programs = new Map<boolean, ReturnType<typeof compileTogether>>();
  const programOf = (name: string) => {
    const strict = isStrict(name);
    const alike = Object.entries(sources).filter(([other]) => isStrict(other) === strict);
    if (!programs.has(strict)) programs.set(strict, compileTogether(Object.fromEntries(alike)));
    return programs.get(strict)!;
  };
  return {
    messages: (name: string) => programOf(name).messages(name),
    /** What an editor shows for the variable that the last statement declares. */
    hover: (name: string) => programOf(name).hover(name),
  };
}

/** Where a source that exists only in memory seems to be. It is TypeScript unless its name ends in `.js`. */
export const inMemoryPath = (name: string) =>
  `${repository}test/in-memory/${name.endsWith(".js") ? name : `${name}.ts`}`;

/** One program of sources that exist only in memory, and of any files on disk. */
export function createProgram(sources: Record<string, string>, onDisk: string[] = [], more = {}) {
  const files = new Map(Object.entries(sources).map(([name, text]) => [inMemoryPath(name), text]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path);
  // Sources can then import each other, though their directory does not exist.
  host.directoryExists = (path) => path.endsWith("/in-memory") || ts.sys.directoryExists(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  return ts.createProgram([...files.keys(), ...onDisk], { ...options, ...more }, host);
}

function compileTogether(sources: Record<string, string>) {
  const program = createProgram(sources);
  const fileOf = (name: string) => program.getSourceFile(inMemoryPath(name))!;
  return {
    messages: (name: string) =>
      [
        ...program.getSyntacticDiagnostics(fileOf(name)),
        ...program.getSemanticDiagnostics(fileOf(name)),
      ].map((one) => ts.flattenDiagnosticMessageText(one.messageText, "\n")),
    hover(name: string) {
      const { name: variable } = (fileOf(name).statements.at(-1) as ts.VariableStatement)
        .declarationList.declarations[0];
      const checker = program.getTypeChecker();
      return checker.typeToString(
        checker.getTypeAtLocation(variable),
        undefined,
        ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
      );
    },
  };
}
