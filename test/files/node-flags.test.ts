// An options object written for node:fs compiles too, and its `flag` must not be ignored at a file's cost.
import * as k from "kindfs";
import * as sync from "kindfs/sync";
import { expect, test } from "vitest";
import { failure, value } from "../support/results.js";
import { scratch, snapshot } from "../support/scratch.js";

const writes = {
  writeFile: (path, options) => k.writeFile(path, "new", options),
  "sync writeFile": (path, options) => sync.writeFile(path, "new", options),
  writeFileAtomic: (path, options) => k.writeFileAtomic(path, "new", options),
  writeJson: (path, options) => k.writeJson(path, 1, options),
  create: (path, options) => k.create(path, options).andThen((file) => file.close()),
};

test.each(Object.entries(writes))("%s refuses a flag that it would not obey", async (_, write) => {
  const { dir, at } = scratch({ a: "old" });
  for (const flag of ["a", "wx", "r+", "ax"]) {
    expect(await failure(write(at("a"), { flag }))).toMatchObject({
      code: "EINVAL",
      message: expect.stringContaining("appendFile"),
    });
  }
  expect(snapshot(dir)).toEqual({ a: "file 644 old" });
  await value(write(at("a"), { flag: "w" }));
  await value(write(at("b"), { flag: "wx", exclusive: true }));
});

test("appendFile takes its own flag, and refuses another", async () => {
  const { dir, at } = scratch({ a: "old" });
  await value(k.appendFile(at("a"), "+", { flag: "a" } as object));
  expect(await failure(k.appendFile(at("a"), "+", { flag: "ax" } as object))).toMatchObject({
    code: "EINVAL",
  });
  expect(snapshot(dir)).toEqual({ a: "file 644 old+" });
});
