// Lints sources that exist only in memory. They share one TypeScript program, which is the slow part.
import { Linter } from "eslint";
import kindfs from "kindfs/eslint";
import tseslint from "typescript-eslint";
import { repository } from "../support/children.js";
import { createProgram, inMemoryPath } from "../support/compiler.js";

/** The default has the browser's globals too, which the parser would declare anew for each source. */
const lib = ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"];

export const linter = new Linter({ cwd: repository });

/** `sources` are named as in `compile`, and `files` are the paths of any more. */
export function lintTogether(sources: Record<string, string>, files: string[] = [], options = {}) {
  let shared: ReturnType<typeof createProgram> | undefined;
  const program = () => (shared ??= createProgram(sources, files, { lib, ...options }));
  const sourceFile = (name: string) =>
    program().getSourceFile(name in sources ? inMemoryPath(name) : name)!;
  return {
    compilerErrors: (name: string) =>
      [
        ...program().getSyntacticDiagnostics(sourceFile(name)),
        ...program().getSemanticDiagnostics(sourceFile(name)),
      ].map(({ messageText }) => messageText),
    lint(name: string) {
      const { text, fileName } = sourceFile(name);
      const languageOptions = { parser: tseslint.parser, parserOptions: { programs: [program()] } };
      const config = [{ files: ["**/*.{ts,js}"], languageOptions }, kindfs.configs.recommended];
      return linter.verify(text, config, fileName);
    },
  };
}
