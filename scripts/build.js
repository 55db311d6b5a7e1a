// Builds dist/: declarations by tsc, and JavaScript by esbuild. Node pays for each module that it
// loads, so the sources are joined into one file an entry point, plus the chunks that they share.
// dist/cjs holds the same files as CommonJS, and the declarations.
// With --no-check, tsc writes the same declarations without checking src/, in less than half the time.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { entryPoints, frontFiles } from "./entry-points.js";

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const flags = process.argv.includes("--no-check") ? ["--noCheck"] : [];
const { status } = spawnSync(process.execPath, [tsc, ...flags], { stdio: "inherit" });
if (status !== 0) process.exit(1);

/** Each require-*.cts stays a file of its own, in dist/shared beside the chunks that import it. */
const keepCommonJs = {
  name: "keep-commonjs",
  setup({ onResolve }) {
    onResolve({ filter: /\/require-[\w-]+\.cjs$/ }, ({ path }) => ({
      path: path.replace(/.*\//, "./"),
      external: true,
    }));
  },
};

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .filter((path) => pattern.test(path));

const shared = {
  target: "es2022",
  // V8 builds the set for each \p{...} as it parses a file, which costs a tenth of the import. This puts
  // that off until the expression is reached, so keep those inside functions.
  supported: { "regexp-unicode-property-escapes": false },
  // Nothing is minified: stack traces need the names, and bundlers the @__PURE__ comments.
  // The package ships src/, which the maps point to.
  sourcemap: true,
  sourcesContent: false,
  logLevel: "warning",
};

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

const { metafile } = await build({
  ...shared,
  plugins: [keepCommonJs],
  entryPoints: [...entryPoints, "testing/mocked-fs"].map((path) => `src/${path}.ts`),
  outdir: "dist",
  chunkNames: "shared/[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  external: ["node:*"],
  define: { KINDFS_VERSION: JSON.stringify(version) },
  metafile: true,
});

// esbuild cannot split CommonJS into chunks, so each file is converted as it stands.
await build({
  ...shared,
  entryPoints: Object.keys(metafile.outputs).filter((path) => path.endsWith(".js")),
  outbase: "dist",
  outdir: "dist/cjs",
  format: "cjs",
  platform: "node",
});

for (const outdir of ["dist/shared", "dist/cjs/shared"]) {
  await build({
    entryPoints: filesIn("src", /\/require-[\w-]+\.cts$/),
    entryNames: "[name]",
    outdir,
    outExtension: { ".js": ".cjs" },
  });
}

for (const [path, text] of Object.entries(frontFiles)) writeFileSync(`dist/${path}`, text);
