// Runs each supported version of TypeScript, as a program: version 7 has no API that the others have.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chosenCompilers, compilerPackages, fastestVersion } from "../../scripts/compilers.js";
import { execute, repository } from "./children.js";
import { requireBuild } from "./needs.js";
import { build, wipe } from "./scratch.js";

/** The packages that hold TypeScript 5.4, 6 and 7, or those that `test:types` picked. */
export const compilers: string[] = chosenCompilers();

/** For a file that starts each compiler many times. `npm test` uses the fastest, and `test:all` all three. */
export const compilersForSlowTests: string[] = chosenCompilers([
  compilerPackages.get(fastestVersion)!,
]);

/** Runs a compiler on a project. */
export function tsc(compiler: string, project: string) {
  const program = `${repository}node_modules/${compiler}/bin/tsc`;
  const args = [program, "-p", ".", "--pretty", "false"];
  return execute(process.execPath, args, { cwd: project, timeout: 220_000 });
}

/**
 * Compiles modules in one run, in a project that has installed the built package, and gives the
 * messages about each.
 */
export async function compileAsUser(
  compiler: string,
  sources: Record<string, string>,
  options: object = { noEmit: true },
) {
  requireBuild();
  const names = Object.keys(sources);
  const dir = fs.mkdtempSync(join(tmpdir(), "kindfs-test-"));
  try {
    const base = { strict: true, skipLibCheck: true, target: "es2022", module: "nodenext" };
    build(dir, {
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...base, types: ["node"], ...options },
      }),
      ...Object.fromEntries(names.map((name, index) => [`${index}.mts`, sources[name]])),
    });
    // A copy, so that the compiler can reach only what the package exports.
    for (const name of ["dist", "package.json"])
      fs.cpSync(repository + name, `${dir}/node_modules/kindfs/${name}`, { recursive: true });
    for (const name of ["neverthrow", "fp-ts", "io-ts", "zod", "@types"])
      fs.symlinkSync(
        `${repository}node_modules/${name}`,
        `${dir}/node_modules/${name}`,
        "junction",
      );

    const { status, stdout, stderr } = await tsc(compiler, dir);
    if (stderr !== "" || (status !== 0 && stdout === ""))
      throw new Error(`${compiler} ended with ${status}: ${stderr}`);
    const messages = Object.fromEntries(names.map((name) => [name, [] as string[]]));
    for (const report of stdout.split(/\n(?! )/).filter(Boolean)) {
      const found = /^(\d+)\.mts\(\d+,\d+\): error TS\d+: ([^]*)/.exec(report);
      if (!found) throw new Error(`${compiler} said: ${report}`);
      messages[names[Number(found[1])]].push(found[2]);
    }
    return messages;
  } finally {
    wipe(dir);
  }
}
