// A trace starts at the program's own line, for each form of call and however the program is built.
import fs from "node:fs";
import { SourceMap } from "node:module";
import { buildSync, transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { execute } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { asUser } from "../../support/user.js";

needs("POSIX paths");

// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

const source = fs.readFileSync(new URL("program.mjs", import.meta.url), "utf8");
const expected = Object.fromEntries(
  source.split("\n").flatMap((text, index) => {
    const name = /; \/\/ (\w+)$/.exec(text)?.[1];
    return name ? [[name, `program.mjs:${index + 1}`]] : [];
  }),
);

/** Runs the program, or a bundle of it, and gives the frames of each case. */
async function traces(flags: string[], bundle?: { outfile: string; [option: string]: unknown }) {
  const { dir, at } = asUser({ "my app (1)/program.mjs": source });
  const entry = at("my app (1)/program.mjs");
  const main = bundle ? at(bundle.outfile) : entry;
  if (bundle) {
    const common = { bundle: true, platform: "node", format: "esm", sourcemap: true } as const;
    buildSync({ entryPoints: [entry], ...common, ...bundle, outfile: main, logLevel: "error" });
  }
  const { stdout, ...rest } = await execute(process.execPath, [...flags, main], {
    cwd: dir,
    env: { KINDFS_TRACE: "1" },
  });
  expect(rest).toEqual({ status: 0, stderr: "" });
  return { main, found: JSON.parse(stdout) as Record<string, { shown: any[]; stack: any[] }> };
}

const mapValues = (object: object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, one]) => [name, change(one)]));
const fileAndLine = (frame = "") => /([^/]+:\d+):\d+\)?$/.exec(frame)?.[1];

const commonJs = { outfile: "a.cjs", format: "cjs", packages: "external" };

describe.each([
  ["as it is", [], undefined],
  [
    "with the CommonJS build",
    ["--no-experimental-require-module", "--enable-source-maps"],
    commonJs,
  ],
  ["with source maps on", ["--enable-source-maps"], undefined],
  ["minified, with its source map", ["--enable-source-maps"], { outfile: "a.mjs", minify: true }],
])("a program run %s", (_, flags, bundle) => {
  test("shows its own line first, and no frame of anything else", async () => {
    const { found } = await traces(flags, bundle);
    expect(mapValues(found, ({ shown }) => fileAndLine(shown[0]))).toEqual(expected);
    expect(mapValues(found, ({ stack }) => fileAndLine(stack[0]))).toEqual(expected);
    const all = Object.values(found).flatMap(({ shown, stack }) => [...shown, ...stack]);
    expect(all.filter((frame) => !frame.includes("/program.mjs:"))).toEqual([]);
    if (!bundle) expect(found.plain.shown[0]).toMatch(/plain \(/);
  });
});

test.each([
  ["an ES module", { outfile: "a.mjs" }],
  ["a minified ES module", { outfile: "a.mjs", minify: true }],
  ["CommonJS", { outfile: "a.cjs", format: "cjs" }],
  ["CommonJS that requires the CommonJS build", commonJs],
  [
    "CommonJS, from the CommonJS build",
    { outfile: "a.cjs", format: "cjs", conditions: ["require"] },
  ],
])(
  "bundled with kindfs as %s, with no source map in use, it shows its line first",
  async (_, how) => {
    const { main, found } = await traces(["--no-experimental-require-module"], how);
    const map = new SourceMap(JSON.parse(fs.readFileSync(`${main}.map`, "utf8")));
    const original = (frame: string) => {
      const [, line, column] = /:(\d+):(\d+)\)?$/.exec(frame)!.map(Number);
      const { originalSource, originalLine }: any = map.findEntry(line - 1, column - 1);
      return `${originalSource.split("/").at(-1)}:${originalLine + 1}`;
    };
    // In such a bundle, nothing tells the frame of fp-ts's `pipe` from the program's.
    const first = ({ shown }) =>
      shown.map(original).find((place) => !place.startsWith("function.js:"));
    expect(mapValues(found, first)).toEqual(expected);
  },
);
