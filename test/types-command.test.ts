// `npm run test:types` finds the tests of types, and runs them against the present src/.
import fs from "node:fs";
import { expect, test } from "vitest";
import { steps } from "../scripts/steps.js";
import { smallRepository } from "./support/small-repository.js";

const files = {
  "src/index.ts": "export const answer: number = 1;",
  "test/types/answer.test-d.ts": `import { answer } from "kindfs"; import { test } from "vitest";
    test("is a number", () => { answer satisfies number; });`,
  "test/helper.ts": `export { compileAsUser, compilersForSlowTests } from "./support/compilers.js";`,
  "test/messages.test.ts": [
    `import { compileAsUser, compilersForSlowTests } from "./helper.js";`,
    `import { expect, test } from "vitest";
    test.each(compilersForSlowTests)("compiles on %s", async (compiler) => {
      const use = 'import { answer } from "kindfs"; answer satisfies number;';
      expect(await compileAsUser(compiler, { use })).toEqual({ use: [] });
    });`,
  ].join("\n"),
  "test/other.test.ts": `throw new Error("This is no test of types.");`,
};

const types = "scripts/types.js";

test("with no file it runs both sorts of test, and the next run sees an edit to src/", async () => {
  const { at, node } = smallRepository(files);
  expect(await node(types)).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests +2 passed \(2\)[^]*add: --compiler all/),
  });
  fs.writeFileSync(at("src/index.ts"), 'export const answer: string = "1";');
  expect(await node(types, "--compiler=7")).toEqual({
    status: 1,
    output: expect.stringMatching(/Tests +2 failed \(2\)/),
  });
});

test("test:all runs a slow test on all three compilers", async () => {
  const { node } = smallRepository({
    "test/slow.test.ts": [
      `import { compilersForSlowTests } from "./support/compilers.js";`,
      `import { expect, test } from "vitest";
      test("compilers", () => {
        expect(compilersForSlowTests).toEqual(["typescript-5.4", "typescript", "typescript-7"]);
      });`,
    ].join("\n"),
  });
  const [, , , ...args] = steps.get("types")!;
  expect(await node(types, ...args)).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests +1 passed \(1\)/),
  });
});

test("it checks only the file that is named", async () => {
  const { node } = smallRepository({
    ...files,
    "test/types/wrong.test-d.ts": "export const wrong: string = 1;",
  });
  expect(await node(types, "--compiler", "7", "test/types/answer.test-d.ts")).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests +1 passed \(1\)/),
  });
});

test.each([
  { args: ["--compiler", "4"], says: "--compiler takes 5.4, 6, 7 or all." },
  { args: ["--compiler"], says: "--compiler takes 5.4, 6, 7 or all." },
  { args: ["test/missing.test.ts"], says: 'No test file matches "test/missing.test.ts".' },
  { args: ["test/other.test.ts"], says: "Use: npm test -- test/other.test.ts" },
  { args: ["answer", "--compiler=7", "-t", "is a string"], says: "FAILED: No test ran" },
])("it fails on $args", async ({ args, says }) => {
  expect(await smallRepository(files).node(types, ...args)).toEqual({
    status: 1,
    output: expect.stringContaining(says),
  });
});
