// Builds dist/: declarations by tsc, and JavaScript by esbuild. Node pays for each module that it
// loads, so the sources are joined into one file an entry point, plus the chunks that they share.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const { status } = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
if (status !== 0) process.exit(1);

/**
 * esbuild makes a chunk for each set of entry points that share code. With all of them reaching all of
 * the main one, `kindfs` is two chunks and not eight.
 */
const shareAll = {
  name: "share-all",
  setup({ onLoad }) {
    onLoad({ filter: /src[\\/](os|fp-ts|testing)[\\/]index\.ts$/ }, ({ path }) => ({
      contents: `${readFileSync(path, "utf8")}\nimport "../index.js";`,
      loader: "ts",
    }));
  },
};

await build({
  plugins: [shareAll],
  ignoreAnnotations: true,
  entryPoints: ["", "errors/", "os/", "fp-ts/", "testing/"].map((name) => `src/${name}index.ts`),
  outdir: "dist",
  chunkNames: "shared/[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  external: ["node:*"],
  target: "es2022",
  // Names stay, for stack traces.
  minifyWhitespace: true,
  // The package ships src/, which the maps point to.
  sourcemap: true,
  sourcesContent: false,
  logLevel: "warning",
});
