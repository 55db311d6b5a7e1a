// An entry is ignored or not, however it, the pattern and cwd are spelled.
import fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { glob, openRoot } from "kindfs";
import * as sync from "kindfs/sync";
import { needs } from "../../support/needs.js";
import { seeded, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("POSIX paths");

/** Makes a tree, in which the working directory is build/app. */
function enterTree() {
  const files = ["app", "app/src", "app/src/gen", "app/build", "b", "b/gen", "b/app"].flatMap(
    (directory) => [`build/${directory}/a.ts`, `build/${directory}/b.txt`],
  );
  const tree = scratch({
    ...Object.fromEntries(files.map((file) => [file, ""])),
    toApp: "link build/app",
    toTop: "link .",
    "build/app/toGen": "link ../b/gen",
  });
  const home = process.cwd();
  process.chdir(tree.at("build/app"));
  onTestFinished(() => process.chdir(home));
  return tree;
}

const paths = (patterns: string | string[], options: object) =>
  [...sync.glob(patterns, options)].map((one) => one._unsafeUnwrap().path);

/** The one spelling of an entry, which may itself be a link. */
const realName = (path: string) => join(fs.realpathSync.native(dirname(path)), basename(path));

test("a pattern that starts with ** does not see the names above cwd", () => {
  const { at } = enterTree();
  expect(paths(at("build/app/**/*.ts"), { ignore: "**/build/**" })).toEqual(
    ["a.ts", "src/a.ts", "src/gen/a.ts"].map((path) => at(`build/app/${path}`)),
  );
});

test("an absolute pattern ignores what is reached through ..", async () => {
  const { at } = enterTree();
  const found = await value(glob("../b/**/*.txt", { ignore: at("build/b/gen/**") }).toArray());
  expect(found.map(({ path }) => path)).toEqual(["../b/app/b.txt", "../b/b.txt"]);
});

test("a pattern may pass through what is ignored", () => {
  enterTree();
  expect(paths("src/gen/../../*.ts", { ignore: "src" })).toEqual(["src/gen/../../a.ts"]);
  expect(paths(["*.ts", "../b/*.ts"], { ignore: "../app" })).toEqual(["../b/a.ts"]);
});

test("any other link is a name in its own right", () => {
  const { at } = enterTree();
  fs.symlinkSync(".", "self");
  const patterns = ["toGen/*.ts", "../b/gen/*.ts", "self/*.ts", "*.ts"];
  expect(paths(patterns, { ignore: ["toGen/**", at("build/app/self/**")] })).toEqual([
    "../b/gen/a.ts",
    "a.ts",
  ]);
  expect(paths(patterns, { ignore: ["../b", "a.ts"] })).toEqual(["self/a.ts", "toGen/a.ts"]);
});

test("holds in a Root", async () => {
  const { at } = enterTree();
  await using root = await value(openRoot(at("build")));
  const options = { cwd: "app", ignore: ["src/gen", "../b/../app/src/b.txt", "../../app/src"] };
  const found = await value(root.glob("../app/src/**/*.*", options).toArray());
  expect(found.map(({ path }) => path)).toEqual(["app/../app/src/a.ts"]);
});

test("holds for random patterns and spellings", () => {
  const { dir, at } = enterTree();
  /** Ways to write the start of a path from build/app, given the path from build. */
  const spellings = [
    (path: string) => relative("app", path) || ".",
    (path: string) => `./../${path}`,
    (path: string) => `../../build//${path}/.`,
    (path: string) => `src/gen/../../../${path}`,
    (path: string) => `toGen/../../${path}`,
    (path: string) => at(`build/${path}`),
    (path: string) => at(`build/b/../${path}`),
    (path: string) => at(`toTop/build/${path}`),
    (path: string) => at(`toApp/../${path}`),
  ];
  const spelling = fc.constantFrom(...spellings);
  const start = fc.constantFrom(".", "app", "app/src", "b", "b/gen");
  const cwd = fc.constantFrom(undefined, ".", "src/..", "../app", at("build/app"), at("toApp"));
  const anchored = fc.tuple(
    start,
    fc.constantFrom(
      "",
      "/gen",
      "/*",
      "/*.ts",
      "/*/gen/**",
      "/*/a.ts",
      "/**/gen/*.txt",
      "/s*/../b.txt",
    ),
    spelling,
  );
  const floating = fc.constantFrom("**/build/**", "**/app", "**/gen/*.ts", "**/b", "**/app/src/**");
  const search = fc.tuple(start, fc.constantFrom("/**/*.t*", "/*.t*", "/a.ts", "/**/gen"));

  let [given, leftOut] = [0, 0];
  const property = fc.property(
    search,
    spelling,
    cwd,
    fc.array(anchored, { maxLength: 2 }),
    fc.array(floating, { maxLength: 1 }),
    ([from, rest], spell, cwd, anchors, floats) => {
      const real = (found: string[]) => found.map(realName).sort();
      const everything = real(paths(`${dir}/build/${from}${rest}`, {}));
      // What an ignored pattern covers is worked out by searching for it, with nothing ignored.
      const plain = anchors.map(([top, end]) => at(`build/${top}${end.replace("/s*/..", "")}`));
      const covered = real(plain.flatMap((one) => paths(one, {})));
      for (const float of floats) covered.push(...real(paths([float, `../b/${float}`], {})));
      if (floats.includes("**/b")) covered.push(at("build/b"));
      const expected = everything.filter(
        (path) => !covered.some((top) => `${path}/`.startsWith(`${top}/`)),
      );
      const ignore = [...anchors.map(([top, end, spell]) => spell(top) + end), ...floats];
      // It would start with `**`, which means something else.
      fc.pre(!ignore.some((one) => one.startsWith("./**")));
      expect(real(paths(spell(from) + rest, { cwd, ignore }))).toEqual(expected);
      given += expected.length;
      leftOut += everything.length - expected.length;
    },
  );
  fc.assert(property, seeded(400));
  expect(given).toBeGreaterThan(200);
  expect(leftOut).toBeGreaterThan(200);
});
