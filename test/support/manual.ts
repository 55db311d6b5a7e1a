import ts from "typescript";
import { execute } from "./children.js";
import { needs } from "./needs.js";
import { asUser } from "./user.js";

/** The TypeScript blocks of a page, each with the `output` or `error` block that follows it. */
export function examplesIn(page: string, text: string) {
  const block = /^```(?:ts|typescript)\n([^]*?)^```\n(?:\n```(output|error)\n([^]*?)^```)?/gm;
  return [...text.matchAll(block)].map(([, code, sort, shown], index) => ({
    name: `${page.replace(/\W/g, "-")}-${index + 1}`,
    code,
    sort,
    shown,
  }));
}

/** Runs an example in an empty project. The manual shows what each prints on Linux. */
export function runExample(code: string) {
  needs("POSIX paths");
  if (code.includes("/dev/full")) needs("/dev/full");
  if (/\/proc\/|raceFree/.test(code)) needs("/proc");
  const options = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const { dir } = asUser({ "main.mjs": ts.transpile(code, options) });
  return execute(process.execPath, ["main.mjs"], { cwd: dir, env: { NO_COLOR: "1" } });
}
