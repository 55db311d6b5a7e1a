import { describe, test } from "vitest";
import { forms } from "../support/forms.js";
import { goCases, runGoCase, titleOf } from "../support/go-cases.js";
import { needs } from "../support/needs.js";
import { asOrdinaryUser } from "../support/scratch.js";

needs("Linux's error codes and limits");

describe.each(forms)("$name", ({ host }) => {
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
});
