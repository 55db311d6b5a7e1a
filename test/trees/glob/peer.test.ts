// tinyglobby is the oracle, on the syntax that the two have in common.
import fs from "node:fs";
import fc from "fast-check";
import { glob as peer } from "tinyglobby";
import { expect, test } from "vitest";
import { glob } from "kindfs";
import * as sync from "kindfs/sync";
import { repository } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { seeded, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("POSIX paths");

const inWalkOrder = (a: string, b: string) =>
  Buffer.compare(Buffer.from(a.replaceAll("/", "\0")), Buffer.from(b.replaceAll("/", "\0")));

/** Checks that both find the same files, and that ours come sorted. It gives their number. */
async function compare(
  patterns: string[],
  options: { cwd: string; dot: boolean; ignore: string[] },
) {
  const entries = await value(glob(patterns, options).toArray());
  expect([...sync.glob(patterns, options)].map((one) => one._unsafeUnwrap())).toEqual(entries);
  const ours = entries.filter(({ type }) => type === "file");
  const theirs = await peer(patterns, {
    ...options,
    expandDirectories: false,
    followSymbolicLinks: false,
  });
  expect(ours.map(({ path }) => path.slice(options.cwd.length + 1))).toEqual(
    theirs.sort(inWalkOrder),
  );
  return ours.length;
}

test.each([
  [["**/package.json"], []],
  [["**/*.d.{ts,mts}", "!**/dist/**"], ["effect"]],
  [["@*/*/*.md", "*/LICEN[CS]E*"], []],
  [["**/.*"], ["**/node_modules/**"]],
  [["{fp-ts/lib,io-ts/es6}/[A-E]*.js", "./yaml/**/!(index).js"], []],
  [["typescript/lib/??/*", "zod/**/+(core|mini)/**"], ["**/*.cjs"]],
])("finds the same in node_modules for %j without %j", async (patterns, ignore) => {
  const cwd = fs.realpathSync(`${repository}node_modules`);
  expect(await compare(patterns, { cwd, dot: false, ignore })).toBeGreaterThan(10);
});

const directory = fc.constantFrom("a", "b", "ab", "a-b", ".d", "c d", "é");
const file = fc.constantFrom("a.js", "b.ts", "ab.ts", ".e.js", "a.b.js", "x", "X");
const path = fc
  .tuple(fc.array(directory, { maxLength: 3 }), file)
  .map((names) => names.flat().join("/"));
const inner = fc.oneof(
  directory,
  fc.constantFrom("*", "**", "**", "a*", "?", "[ab]", "{a,b}", "{a/b,ab}", "@(a|é)", ".*"),
);
const last = fc.oneof(
  file,
  fc.constantFrom("*", "*", "*.js", "*.{js,ts}", "?.*", "[a-b]*", ".*", "+(a|b).ts"),
);
const pattern = fc
  .tuple(fc.array(inner, { maxLength: 3 }), last)
  .map((names) => names.flat().join("/"));

test("finds the same in random trees", async () => {
  let found = 0;
  const trees = fc
    .sample(fc.array(path, { minLength: 80, maxLength: 120 }), seeded(5))
    .map((paths) => scratch(Object.fromEntries(paths.map((one) => [one, ""]))).dir);
  const property = fc.asyncProperty(
    fc.constantFrom(...trees),
    fc.array(pattern, { minLength: 1, maxLength: 3 }),
    fc.array(
      fc.oneof(
        pattern,
        directory.map((name) => `**/${name}/**`),
      ),
      { maxLength: 2 },
    ),
    fc.boolean(),
    async (cwd, patterns, ignore, dot) => {
      // tinyglobby misses `.d/x` for `**/.d/x`, though it finds `a/.d/x`.
      fc.pre(dot || !patterns.some((one) => /\*\*\/\..*\//.test(one)));
      // Without `dot`, tinyglobby's `ignore` passes over hidden names, and ours does not.
      found += await compare(patterns, { cwd, dot, ignore: dot ? ignore : [] });
    },
  );
  await fc.assert(property, seeded(500));
  expect(found).toBeGreaterThan(1000);
});
