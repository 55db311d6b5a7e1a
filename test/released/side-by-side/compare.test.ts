// Which differences between versions fail a run, and which the list excuses.
import { describe, expect, test } from "vitest";
import { compare } from "./compare.js";
import { formatReport } from "./report.js";

const working = { compiles: "yes", ends: "yes", "type of x": "number", "value of x": "1" };
const changed = { ...working, "value of x": "2" };
const refused = { compiles: "no, line 1: wrong", ends: "yes", "value of x": "1" };
const hanging = { compiles: "yes", ends: "no, it hangs", "type of x": "number" };

/** Compares one program, `p`, given its facts under 1.0, 1.1 and the working tree. */
function compared(facts: object[], listed: object[] = [], isWanted = () => true) {
  const runs = ["1.0", "1.1", "next"].map((version, at) => ({ version, facts: { p: facts[at] } }));
  return compare(runs, listed, isWanted);
}
const problems = (...args: Parameters<typeof compared>) =>
  compared(...args).failures.map(({ problem }) => problem);

const unlistedIn11 = "differs from 1.0 to 1.1, and that is not listed";
const unlistedInNext = "differs from 1.1 to next, and that is not listed";

const breakIn11 = { in: "1.1", is: "break", reason: "A mistake.", programs: ["p"] };
const correction = { in: "next", is: "correction", reason: "It was wrong." };
const restoring = { ...correction, restores: "1.0", programs: ["p"] };
const stating = (facts: object) => ({ ...correction, programs: { p: facts } });

describe("with nothing listed", () => {
  test("a program that never differs passes", () => {
    expect(problems([working, working, working])).toEqual([]);
  });

  test.each([
    ["a value", changed],
    ["a type", { ...working, "type of x": "unknown" }],
    ["the files", { ...working, files: "a: removed" }],
    ["whether it compiles", refused],
    ["whether it ends", hanging],
  ])("a difference in %s fails", (_, facts) => {
    expect(problems([working, working, facts])).toEqual([unlistedInNext]);
  });

  test("a difference between two releases fails once", () => {
    expect(problems([working, changed, changed])).toEqual([unlistedIn11]);
  });

  test("a reworded message is printed, and passes", () => {
    const worded = (text: string) => ({ ...working, "wording of x": text });
    const report = formatReport(compared([worded("old"), worded("old"), worded("new")]));
    expect(report).toMatch(/- old\n +\+ new\n[^]*Failures: 0$/);
  });

  test("versions before the first in which a program works do not count", () => {
    expect(problems([refused, changed, changed])).toEqual([]);
  });

  test("a program that works under no version fails", () => {
    expect(problems([refused, hanging, refused])).toEqual([expect.stringMatching(/no version/)]);
  });

  test("a program that observes nothing fails", () => {
    const empty = { compiles: "yes", ends: "yes", stdout: "", files: "", "exit code": "0" };
    expect(problems([empty, empty, empty])).toEqual([expect.stringMatching(/observes nothing/)]);
  });

  test("the failure prints the facts to list", () => {
    const report = formatReport(compared([working, working, changed]));
    expect(report).toContain('{"p":{"value of x":"2"}}');
  });
});

describe("an entry for a release", () => {
  test("excuses its difference, which is printed with the reason", () => {
    const report = formatReport(compared([working, changed, changed], [breakIn11]));
    expect(report).toMatch(/^1.0 -> 1.1, a break. A mistake.\n {2}p\n[^]*Failures: 0$/);
  });

  test("lets the compiler refuse the program in other words later", () => {
    const reworded = { ...refused, compiles: "no, line 1: still wrong" };
    expect(problems([working, refused, reworded], [breakIn11])).toEqual([]);
  });

  test("does not excuse the working tree", () => {
    expect(problems([working, changed, working], [breakIn11])).toEqual([unlistedInNext]);
  });

  test("fails if there is no such difference", () => {
    expect(problems([working, working, working], [breakIn11])).toEqual([
      "is listed under 1.1, but no such difference was found",
    ]);
  });

  test("may name a program that was left out of the run", () => {
    const entry = { ...breakIn11, programs: ["other"] };
    expect(problems([working, working, working], [entry], () => false)).toEqual([]);
  });
});

describe("an entry for the working tree", () => {
  test("excuses the facts that it states", () => {
    expect(problems([working, working, changed], [stating({ "value of x": "2" })])).toEqual([]);
  });

  test("does not excuse another value", () => {
    const entry = stating({ "value of x": "3" });
    expect(problems([working, working, changed], [entry])).toContain(unlistedInNext);
  });

  test("does not excuse a fact that it leaves out", () => {
    const both = { ...changed, "type of x": "unknown" };
    const entry = stating({ "value of x": "2" });
    expect(problems([working, working, both], [entry])).toEqual([unlistedInNext]);
  });

  test("never excuses a program that stops compiling", () => {
    const entry = stating({ compiles: refused.compiles });
    expect(problems([working, working, refused], [entry])).toContain(unlistedInNext);
  });

  test("excuses a return to the release that it restores", () => {
    expect(problems([working, refused, working], [breakIn11, restoring])).toEqual([]);
  });

  test("does not excuse a program that compiles again with another type", () => {
    const retyped = { ...working, "type of x": "unknown" };
    expect(problems([working, refused, retyped], [breakIn11, restoring])).toEqual([unlistedInNext]);
  });

  test.each([
    ["is a break", { is: "break" }, /already released/],
    ["is neither sort", { is: "change" }, /"correction" or "break"/],
    ["has no reason", { reason: "" }, /no reason/],
    ["gives no facts", { restores: undefined }, /must name the release/],
    ["restores itself", { restores: "next" }, /must name the release/],
  ])("is refused if it %s", (_, fields, words) => {
    const listed = [breakIn11, { ...restoring, ...fields }];
    expect(problems([working, changed, working], listed)).toEqual([
      unlistedInNext,
      expect.stringMatching(words),
    ]);
  });
});
