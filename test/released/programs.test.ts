// What ran on a release still runs: its names, its rows and the examples in its manual.
import { describe, expect, test } from "vitest";
import { runExample } from "../support/manual.js";
import { rowOf } from "../support/rows.js";
import { releases } from "./frozen.js";

const checksums = {
  "1.0": {
    record: "76664115743d189bd0a17f7534d41015d152c24289c6e4506aa163f0f188cdc5",
    lengths: "9570a765fc5f9cb36b4bfa9d802cbcd7a0823a69a8c803f74547d234b0b29379",
  },
  "1.1": {
    record: "a4d6367450acf9c513df45f76d568dec2bbd2677b355f3c5aee9b875b7bce867",
    lengths: "7de3f260c3b028a6a5a4d81c8ed5d0dc535ca64f07f3ad7765be36ea1e9d9127",
  },
  "1.2": {
    record: "a652eca8f4ab0916054ad3de1311dc25edcbda003071a3a8721c35eae6206570",
    lengths: "fb5814192bf28a0daf8fab6b59367ed6c2d5971c95dcd0e848458737bc5d1659",
  },
};

/** Each option that changes a row, with a value that does so. */
const changing = { signal: true, exclusive: true, overwrite: false };

describe.each(releases)("$version", (release) => {
  test("the record is as it was", () => {
    expect(release.checksums).toEqual(checksums[release.version]);
  });

  test.each(release.entryPoints)("$entry has all its values", async ({ entry, values }) => {
    const module = await import(entry);
    expect(values.filter((name) => module[name] === undefined)).toEqual([]);
  });

  test.each(release.rows)("the row of $op is the same", ({ op, kinds, added }) => {
    const plain = { overwrite: true };
    expect(rowOf(op, plain).toSorted()).toEqual(kinds);
    // In 1.0, `maxBytes` changed no row: `copy` did not have it.
    const options = release.version === "1.0" ? changing : { ...changing, maxBytes: 1 };
    for (const [option, value] of Object.entries(options)) {
      const more = added.find((one) => one.option === option)?.kinds ?? [];
      expect(rowOf(op, { ...plain, [option]: value }).toSorted()).toEqual(
        [...kinds, ...more].sort(),
      );
    }
  });

  const runnable = release.examples.filter(({ sort }) => sort === "output");

  test.each(runnable)("$name prints the same", async ({ code, shown }) => {
    expect(await runExample(code)).toEqual({ status: 0, stdout: shown, stderr: "" });
  });
});
