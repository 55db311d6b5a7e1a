import { expect, test } from "vitest";
import { chdir, startProcess } from "kindfs/os";
import { needs } from "../support/needs.js";
import { kindOf } from "../support/results.js";
import { scratch } from "../support/scratch.js";

test("startProcess refuses an entry of stdio that it does not know", async () => {
  const stdio = ["ignore", "piped", "ignore"] as any;
  expect(await kindOf(startProcess(process.execPath, ["-v"], { stdio }))).toBe("InvalidArgument");
});

test("chdir refuses a name that is not UTF-8, which Node would alter", async () => {
  needs("POSIX paths");
  expect(await kindOf(chdir(scratch().at("\udcff")))).toBe("InvalidPath");
});
