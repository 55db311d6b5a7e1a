import fs from "node:fs";
import { expect, test } from "vitest";
import { writeJson } from "kindfs";
import { kindOf } from "../../support/results.js";
import { fileWith } from "../../support/scratch.js";

test.each(["--", " ".repeat(11)])(
  "an indent of %j is refused, and the file stays",
  async (indent) => {
    const path = fileWith("old");
    expect(await kindOf(writeJson(path, [1], { indent }))).toBe("InvalidArgument");
    expect(fs.readFileSync(path, "utf8")).toBe("old");
  },
);
