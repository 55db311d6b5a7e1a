import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { repository } from "../support/children.js";

const eslint = new ESLint({
  cwd: repository,
  overrideConfig: tseslint.configs.disableTypeChecked,
});

test.each([
  ["io", 'import "../operation/call.js";', 0],
  ["io", 'import "../files/read.js";', 1],
  ["io/lines", 'import "../../files/read.js";', 1],
  ["errors", 'import "node:buffer";', 1],
  ["files", 'import "node:fs/promises";', 1],
  ["os", 'process.getBuiltinModule("node:fs");', 1],
  ["decode", 'import "io-ts";', 1],
  ["driver", 'import "node:fs";', 0],
  ["eslint", 'import "typescript";', 1],
])("in src/%s, the linter finds in %s this many faults: %d", async (layer, code, faults) => {
  const [{ messages }] = await eslint.lintText(code, {
    filePath: `${repository}src/${layer}/sample.ts`,
  });
  expect(messages.map(({ ruleId }) => ruleId?.startsWith("no-restricted"))).toEqual(
    Array(faults).fill(true),
  );
});

test("the linter refuses a circle of imports, even of types", async () => {
  const [{ messages }] = await eslint.lintText('export type { Opening } from "./with-file.js";', {
    filePath: `${repository}src/files/descriptor/descriptor.ts`,
  });
  expect(messages.map(({ message }) => message)).toEqual([
    "This import goes round in a circle: src/files/descriptor/with-file.ts -> src/files/descriptor/descriptor.ts.",
  ]);
});
