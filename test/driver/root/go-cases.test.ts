import { describe, test } from "vitest";
import { goCases, runGoCase, titleOf } from "../../support/go-cases.js";
import { needs } from "../../support/needs.js";
import { value } from "../../support/results.js";
import { rootModes } from "../../support/roots.js";
import { asOrdinaryUser } from "../../support/scratch.js";

needs("Linux's error codes and limits");

describe.each(rootModes)("in a Root %s", (_, base) => {
  test.each(goCases.map((one) => [titleOf(one), one] as const))("%s does as Go does", (_, one) =>
    asOrdinaryUser(() =>
      runGoCase(one, async (dir, use) => {
        await using root = await value(base.openRoot(dir));
        await use(root);
      }),
    ),
  );
});
