import { test } from "vitest";
import { host } from "kindfs";
import { goCases, runGoCase, titleOf } from "../support/go-cases.js";
import { asOrdinaryUser } from "../support/scratch.js";

test.each(goCases.map((one) => [titleOf(one), one] as const))(
  "%s does as Go does",
  async (_, one) => {
    const home = process.cwd();
    try {
      await asOrdinaryUser(() =>
        runGoCase(one, (dir, use) => {
          process.chdir(dir);
          return use(host);
        }),
      );
    } finally {
      process.chdir(home);
    }
  },
);
