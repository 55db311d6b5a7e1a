// bash is the oracle, on random patterns and names. These forms are left out of the generator:
// - Braces, which bash expands only in its own source, and the patterns reach it as data.
// - What the manual says is different: `(a|b)`, `[.]`, `[z-a]`, a group that is not closed, and links.
// - A group straight after `*`, where bash 5.2 is wrong. There `*!(a)` misses `a`, and `a*!()` matches it.
// - An escaped space, which matches nothing when bash takes it from a variable.
// - Without `dot`, a part that starts with a group that is nested or has an empty alternative. bash guesses
//   whether such a part can match a hidden name, so `@(.a)` matches `.a`, but `@(@(.a*))` does not.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { glob } from "kindfs/sync";
import { needs } from "../../support/needs.js";
import { seeded } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("bash 5.2 or later, with a UTF-8 locale");

/** It expands each pattern of its input, and prints a line of the matches. A variable's text is never run. */
const script = `
  shopt -s extglob globstar nullglob "$@"
  IFS=
  while read -r -d '' pattern; do
    for path in $pattern; do [[ -e $path ]] && printf '%s\\0' "$path"; done
    echo
  done`;

function bashMatches(patterns: string[], cwd: string, dot: boolean): string[][] {
  const output = execFileSync(
    "bash",
    ["--norc", "-c", script, "bash", ...(dot ? ["dotglob"] : [])],
    {
      cwd,
      input: patterns.map((pattern) => `${pattern}\0`).join(""),
      env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  // bash gives a path once for each way in which it matches, and some directories with a slash.
  const pathsIn = (line: string) => line.split("\0").map((path) => path.replace(/\/$/, ""));
  return output.split("\n").map((line) => [...new Set(pathsIn(line))].filter(Boolean).sort());
}

/** Checks that both find the same, and gives the number of patterns that matched anything. */
function compare(patterns: string[], cwd: string, dot: boolean) {
  const theirs = bashMatches(patterns, cwd, dot);
  for (const [at, pattern] of patterns.entries()) {
    const ours = [...glob(pattern, { cwd, dot })].map((one) => one._unsafeUnwrap().path);
    expect(ours.map((path) => path.slice(cwd.length + 1)).sort(), pattern).toEqual(theirs[at]);
  }
  return theirs.filter((paths) => paths.length > 0).length;
}

const joined = (item: fc.Arbitrary<string>, least: number, most: number, separator = "") =>
  fc.array(item, { minLength: least, maxLength: most }).map((items) => items.join(separator));

const letter = fc.constantFrom(..."aaabb.-é");
const rare = fc.constantFrom(..."😀É1_ *?[]!^\\()|");
const name = joined(fc.oneof({ arbitrary: letter, weight: 6 }, rare), 1, 4).filter(
  (text) => text !== "." && text !== "..",
);

const classes = "alnum alpha blank cntrl digit graph lower print punct space upper word xdigit";
const set = fc.constantFrom(
  ..."[ab] [!a] [^.] [a-b] []a] [!]] [a-] [-a] [.-b] [\\]] [a\\-c] [[] [ab-a] [)|] [[.a.]]".split(
    " ",
  ),
  ...classes.split(" ").map((one) => `[[:${one}:]]`),
);
const escape = rare.filter((char) => char !== " ").map((char) => `\\${char}`);
const simple = fc.oneof(letter, letter, fc.constantFrom("*", "*", "?"), fc.oneof(set, set, escape));

function sequence(depth: number, least: number): fc.Arbitrary<string> {
  if (depth === 0) return joined(simple, least, 2);
  const group = fc
    .tuple(fc.constantFrom(..."@?*+!"), joined(sequence(depth - 1, 0), 1, 3, "|"))
    .map(([sign, body]) => `${sign}(${body})`);
  return joined(fc.oneof(simple, group), least, 3);
}

function suitsBash(part: string, dot: boolean) {
  if (/\*[?*]*[@?*+!]\(/.test(part)) return false;
  // Text without a wildcard is not expanded, so it would keep its backslashes.
  if (!/[*?[(]/.test(part.replace(/\\./gu, ""))) return false;
  return dot || !/^[@?*+!]\(/.test(part) || !/\(.*\(|[(|][|)]/.test(part);
}

test.each([true, false])("matches the names that bash does, with dot: %s", (dot) => {
  const { dir, at } = scratch();
  for (const one of fc.sample(name, seeded(200))) fs.writeFileSync(at(one), "");
  const parts = sequence(3, 1).filter((part) => suitsBash(part, dot));
  expect(compare(fc.sample(parts, seeded(600)), dir, dot)).toBeGreaterThan(300);
});

test.each([true, false])("matches the paths that bash does, with dot: %s", (dot) => {
  const directory = fc.constantFrom("a", "b", "ab", ".a");
  const path = fc.tuple(joined(directory, 1, 3, "/"), fc.constantFrom("aa", "a.b", ".b", "é"));
  const paths = fc.sample(path, seeded(30)).map((names) => [names.join("/"), ""]);
  const part = fc.oneof(
    directory,
    fc.constantFrom("**", "**", "*"),
    sequence(1, 1).filter((one) => suitsBash(one, dot)),
  );
  const pattern = fc
    .tuple(joined(part, 1, 4, "/"), fc.constantFrom("", "", "/"))
    .map((pieces) => pieces.join(""));
  const { dir } = scratch(Object.fromEntries(paths));
  expect(compare(fc.sample(pattern, seeded(400)), dir, dot)).toBeGreaterThan(150);
});
