// No name or pattern can stall a search. Matching fails after a fixed number of steps, so an `Ok` shows
// that it took few. Where a mistake would cost minutes, the test's own time limit shows it.
import { expect, test } from "vitest";
import { glob } from "kindfs";
import { faulty } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, value } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("POSIX paths");

const long = "a".repeat(250);
const nested = (start: string, depth: number, inner = "a") =>
  start.repeat(depth) + inner + ")".repeat(depth * (start.split("(").length - 1));

test.each<[string, string, string, boolean]>([
  ["many stars", "*-*-*-*-*.log*", "-".repeat(250), false],
  ["many stars, and the text is there", "*-*-*-*-*.log*", `.log${"-".repeat(250)}`, false],
  ["a star in a repeat", "+([a-z]*).[jt]s", `${"a".repeat(29)}.txts`, false],
  ["a star after each letter", `${"*a".repeat(200)}[b]`, long, false],
  ["alternatives that overlap", "+(a|aa|?)[b]", long, false],
  ["nested repeats", `${nested("+(", 100)}[b]`, long, false],
  ["nested negations", nested("!(", 100, "a*"), long, true],
  ["negations in repeats", nested("*(!(", 2), long, true],
  ["ten thousand patterns", "*-{1..9999}-*", `${"-".repeat(200)}77-`, true],
  ["brackets that are not closed", `${"[".repeat(200_000)}*`, long, false],
  ["braces that are not closed", `${"{".repeat(200_000)}*`, long, false],
  ["parentheses that are not closed", `${"(".repeat(200_000)}*`, long, false],
  ["braces around one thing", `${"{".repeat(100_000)}*${"}".repeat(100_000)}`, long, false],
])("is quick with %s", async (_, pattern, name, matches) => {
  const { dir } = scratch({ [name]: "" });
  const found = await value(glob(pattern, { cwd: dir }).toArray());
  expect(found.length > 0).toBe(matches);
});

test("reads each directory once, however many ** lead to it", async () => {
  const { dir } = scratch({ [`${"a/".repeat(40)}f`]: "" });
  let reads = 0;
  const counting = faulty((call) => void (reads += Number(call === "readdir")));
  const search = counting.glob(`${"**/*/".repeat(20)}**/f`, { cwd: dir });
  expect(await value(search.toArray())).toHaveLength(1);
  expect(reads).toBe(41);
});

test("leaves a long way that leads nowhere", async () => {
  const way = "a/".repeat(100_000);
  const options = { cwd: scratch().dir, ignore: way + "../".repeat(100_000) + "b" };
  expect(await value(glob(`${way}*`, options).toArray())).toEqual([]);
});

test("follows a long way that leads somewhere, through links too", async () => {
  const { dir } = scratch({ f: "", a: "link ." });
  const way = "a/".repeat(20);
  const found = await value(glob(`${way}f*`, { cwd: dir }).toArray());
  expect(found.map(({ path }) => path)).toEqual([`${dir}/${way}f`]);
});

test("takes a long list of patterns with braces", async () => {
  const patterns = Array.from({ length: 25_000 }, (_, at) => `no/${at}.{js,ts}`);
  const options = { cwd: scratch({ a: "" }).dir, ignore: patterns };
  expect(await value(glob("*", options).toArray())).toHaveLength(1);
});

test.each<[string, string | string[], RegExp]>([
  ["many long patterns", `{1..9999}/${"a/".repeat(1000)}`, /1000000 characters/],
  ["braces that repeat themselves", "{a,}".repeat(500), /1000000 characters/],
  ["many ranges", "{1..9999}".repeat(10_000), /1000000 characters/],
  ["ranges of one", "{1..1}".repeat(50_000), /1000000 characters/],
  ["nested braces", "{a,".repeat(10_000) + "}".repeat(10_000), /1000000 characters/],
  ["braces that are too large together", Array(100).fill("*{1..9999}"), /1000000 characters/],
  ["groups that are nested too deep", nested("!(", 50_000), /more than 100 deep/],
  ["a match that takes too many steps", nested("*(!(", 50), /too intricate/],
  ["too many steps in all", `?({1..999})${"*?".repeat(50)}[b]`, /too intricate/],
])("refuses %s", async (_, patterns, words) => {
  const { dir } = scratch({ [long]: "" });
  expect(await failure(glob(patterns, { cwd: dir }).toArray())).toMatchObject({
    kind: "InvalidArgument",
    message: expect.stringMatching(words),
  });
});
