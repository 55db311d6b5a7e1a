// No test command passes when it has run no test.
import { describe, expect, test } from "vitest";
import { needs } from "./support/needs.js";
import { smallRepository } from "./support/small-repository.js";

const passing = `import { expect, test } from "vitest"; test("adds", () => expect(1 + 1).toBe(2));`;

const files = {
  "test/passing.test.ts": passing,
  "test/faults/passing.test.ts": passing,
  "test/skipped.test.ts": `import { test } from "vitest"; test("skips", ({ skip }) => skip("no disk"));`,
  "test/built.test.ts": `import { needs } from "./support/needs.js"; needs("the built package"); ${passing}`,
  "test/compiles.test.ts": [
    `import { compileAsUser } from "./support/compilers.js";`,
    `import { test } from "vitest"; test("compiles", () => compileAsUser("typescript", {}));`,
  ].join("\n"),
  "test/types/one.test-d.ts": `import { test } from "vitest"; test("has a type", () => {});`,
  "test/portable/one.test.js": `import { describe, test } from "node:test";
    describe("a suite", () => { test("runs", () => {}); test("skips", (t) => t.skip()); });`,
};

const vitest = ["node_modules/vitest/vitest.mjs", "run"];
const quick = [...vitest, "--mode=source"];
const main = [...vitest, "--project=main"];
const portable = ["scripts/portable.js"];

const run = (args: string[]) => smallRepository(files).node(...args);

test.each([
  {
    name: "a file that skips every test",
    args: [...main, "test/skipped.test.ts"],
    says: "1 skipped: no disk\nFAILED: No test ran.",
  },
  {
    name: "a name that no test has",
    args: [...quick, "test/passing.test.ts", "-t", "subtracts"],
    says: "has a name that does not match /subtracts/",
  },
  {
    name: "a name that no test has, in another project and with another reporter",
    args: [...vitest, "--project=faults", "--reporter=dot", "-t", "subtracts"],
    says: "FAILED: No test ran",
  },
  {
    name: "a name that no type test has",
    args: [...main, "test/types", "-t", "subtracts"],
    says: "FAILED: No test ran",
  },
  {
    name: "a misspelt file beside one that passes",
    args: [...quick, "test/passing.test.ts", "test/pasing.test.ts"],
    says: 'No test file matches "test/pasing.test.ts"',
  },
  {
    name: "test:quick on a file that needs the built package",
    args: [...quick, "test/built.test.ts"],
    says: "Use: npm test -- test/built.test.ts",
  },
  {
    name: "test:quick on a file that runs a compiler",
    args: [...quick, "test/compiles.test.ts"],
    says: "Use: npm run test:types -- test/compiles.test.ts",
  },
  {
    name: "test:quick on a file of another project",
    args: [...quick, "faults/passing"],
    says: "Use: npm run test:faults -- test/faults/passing.test.ts",
  },
  {
    name: "a name that no portable test has",
    args: [...portable, "--test-name-pattern=subtracts"],
    says: "FAILED: No test ran",
  },
  {
    name: "the name of a portable test that skips",
    args: [...portable, "--test-name-pattern=skips"],
    says: "FAILED: No test ran",
  },
])("$name fails", async ({ args, says }) => {
  expect(await run(args)).toEqual({ status: 1, output: expect.stringContaining(says) });
});

test.each([
  { name: "Vitest", args: [...quick, "./test/passing.test.ts", "skipped", "-t", "adds|skips"] },
  { name: "node --test", args: portable },
])("a run of $name passes if one test ran and another was skipped", async ({ args }) => {
  expect(await run(args)).toEqual({ status: 0, output: expect.not.stringContaining("FAILED") });
});

describe("test:nodes", () => {
  needs("symbolic links");

  test("fails on a name that no test has", async () => {
    // This Node stands in the cache for version 1, so that nothing is downloaded.
    const isAppleSilicon = process.platform === "darwin" && process.arch === "arm64";
    const name = `node-${isAppleSilicon ? "bin-" : ""}${process.platform}-${process.arch}`;
    const cached = `node_modules/.cache/kindfs/${name}@1/node_modules/${name}/bin/node`;
    const { node } = smallRepository({ ...files, [cached]: `link ${process.execPath}` });
    expect(await node("scripts/nodes.js", "1", "passing", "-t", "subtracts")).toEqual({
      status: 1,
      output: expect.stringMatching(/Node v[\d.]+: FAILED[^]*No test ran/),
    });
  });
});
