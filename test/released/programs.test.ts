// What ran on release 1.0 still runs: its names, its rows and the examples in its manual.
import { expect, test } from "vitest";
import { examplesIn, runExample } from "../support/manual.js";
import { rowOf } from "../support/rows.js";
import { checksum, entryPoints, frozen, releasedRows } from "./frozen.js";

test("the record of the release is as it was", () => {
  expect(checksum()).toBe("76664115743d189bd0a17f7534d41015d152c24289c6e4506aa163f0f188cdc5");
});

test.each(entryPoints)("$entry has all its values", async ({ entry, values }) => {
  const module = await import(entry);
  expect(values.filter((name) => module[name] === undefined)).toEqual([]);
});

test.each(releasedRows)("the row of $op is the same", ({ op, kinds, added }) => {
  const plain = { overwrite: true };
  expect(rowOf(op, plain).toSorted()).toEqual(kinds);
  for (const option of ["signal", "exclusive", "overwrite"]) {
    const more = added.find((one) => one.option === option)?.kinds ?? [];
    expect(rowOf(op, { ...plain, [option]: option !== "overwrite" }).toSorted()).toEqual(
      [...kinds, ...more].sort(),
    );
  }
});

const runnable = examplesIn("example", frozen("examples.md")).filter(
  ({ sort }) => sort === "output",
);

test.each(runnable)("$name prints the same", async ({ code, shown }) => {
  expect(await runExample(code)).toEqual({ status: 0, stdout: shown, stderr: "" });
});
