// Leads "kindfs" to src/, for test:quick, test:watch and coverage. None of them reads or writes dist/.
import fs from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { entryPoints } from "../../scripts/entry-points.js";

const repository = fileURLToPath(new URL("../..", import.meta.url));
const sourceOf = (entry) => join(repository, "src", `${entry}.ts`);

/** Each entry point, by the name under which a user imports it. */
const entries = new Map(
  entryPoints.map((entry) => [`kindfs/${entry}`.replace(/\/index$/, ""), entry]),
);

/** The Vite plugin that serves the tests' own imports. */
export const importFromSource = {
  name: "kindfs-from-source",
  enforce: "pre",
  resolveId: (name) =>
    entries.has(name) ? sourceOf(entries.get(name)).replaceAll(sep, "/") : null,
  // Vitest runs each file as an ES module that also has `require`.
  transform(code, path) {
    if (!path.endsWith(".cts")) return null;
    const options = { loader: "ts", sourcemap: true, sourcefile: path };
    return transform(code.replace("export =", "export default"), options);
  },
};

/**
 * Vitest's global setup, which serves child processes. Node 20 cannot run TypeScript, so they start in
 * a throwaway package named kindfs, which holds src/ without its types. That takes a moment to write.
 */
export async function setup(project) {
  fs.mkdirSync(join(repository, "build"), { recursive: true });
  const folder = fs.mkdtempSync(join(repository, "build", "from-source-"));
  // Vitest runs no teardown when Ctrl-C ends watch mode.
  process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  const exports = Object.fromEntries(
    [...entries].map(([name, entry]) => [name.replace("kindfs", "."), `./dist/${entry}.js`]),
  );
  const manifest = { name: "kindfs", type: "module", exports };
  fs.writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  process.env.KINDFS_FROM_SOURCE = folder + sep;

  async function write() {
    const outdir = join(folder, "dist");
    fs.rmSync(outdir, { recursive: true, force: true });
    const writing = build({
      entryPoints: entryPoints.map(sourceOf),
      outdir,
      bundle: true,
      splitting: true,
      packages: "external",
      format: "esm",
      platform: "node",
      target: "es2022",
      sourcemap: true,
      // For the .cts files.
      banner: {
        js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
      },
    });
    // esbuild has printed the mistake, and the tests will fail on it. Watch mode must outlive a typo.
    await writing.catch(() => undefined);
  }

  await write();
  project.onTestsRerun(write);
}
