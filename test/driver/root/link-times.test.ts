import fs from "node:fs";
import { expect, test } from "vitest";
import { value } from "../../support/results.js";
import { rootModes } from "../../support/roots.js";
import { scratch } from "../../support/scratch.js";

test.each(rootModes)(
  "a Root %s gives a copied link its times, and not its target",
  async (_, base) => {
    const { at } = scratch({ outside: "", "root/from/link": "link ../../outside" });
    fs.lutimesSync(at("root/from/link"), 1000, 1000);
    fs.utimesSync(at("outside"), 2000, 2000);
    await using root = await value(base.openRoot(at("root")));
    await value(root.copyTree("from", "to", { preserveTimes: true }));
    expect(fs.lstatSync(at("root/to/link")).mtimeMs).toBe(1_000_000);
    expect(fs.statSync(at("outside")).mtimeMs).toBe(2_000_000);
  },
);
