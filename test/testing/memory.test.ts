import { memfs } from "memfs";
import { expect, test } from "vitest";
import { fileSystem } from "kindfs";
import { kindOf, value } from "../support/results.js";

test("in memfs, a directory in which a file was replaced can be removed, but only once it is empty", async () => {
  const { fs, vol } = memfs({ "/d/a": "old" });
  const files = fileSystem(fs);
  await value(files.writeJson("/d/a", 1));
  expect([await kindOf(files.remove("/d")), vol.toJSON()]).toEqual(["NotEmpty", { "/d/a": "1\n" }]);
  await value(files.removeAll("/d"));
  expect(vol.toJSON()).toEqual({});
});
