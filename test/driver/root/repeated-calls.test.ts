// A root looks a path up afresh at each call, however soon that follows another.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { openRoot, type Root } from "kindfs";
import { expect, test } from "vitest";
import { openDescriptors } from "../../support/descriptors.js";
import { failure, value } from "../../support/results.js";
import { asOrdinaryUser, scratch } from "../../support/scratch.js";

/** Reads a/b/c/file twice, and goes on with no turn of the event loop between. */
async function afterReads(work: (root: Root, at: (name: string) => string) => Promise<void>) {
  const { at } = scratch({ "in/a/b/c/file": "inside", "out/b/c/file": "outside" });
  const root = await value(openRoot(at("in")));
  try {
    await value(root.stat("a/b/c/file"));
    await value(root.stat("a/b/c/file"));
    await work(root, at);
  } finally {
    await value(root.close());
  }
}

test.each(["a", "a/b", "a/b/c"])("%s was moved out of the root", (name) =>
  afterReads(async (root, at) => {
    fs.renameSync(at(`in/${name}`), at("moved"));
    expect(await failure(root.writeFile("a/b/c/file", "x"))).toMatchObject({ kind: "NotFound" });
  }),
);

test.each(["a", "a/b", "a/b/c"])("%s is a link to where it went, outside", (name) =>
  afterReads(async (root, at) => {
    fs.renameSync(at(`in/${name}`), at("moved"));
    fs.symlinkSync(at("moved"), at(`in/${name}`));
    expect(await failure(root.readText("a/b/c/file"))).toMatchObject({ code: "ERR_OUTSIDE_ROOT" });
  }),
);

test("another directory has taken its place", () =>
  afterReads(async (root, at) => {
    fs.renameSync(at("in/a"), at("moved"));
    fs.renameSync(at("out"), at("in/a"));
    expect(await value(root.readText("a/b/c/file"))).toBe("outside");
  }));

test("a directory on the way may no longer be searched", () =>
  asOrdinaryUser(() =>
    afterReads(async (root, at) => {
      fs.chmodSync(at("in/a"), 0o600);
      expect(await failure(root.stat("a/b/c/file"))).toMatchObject({ code: "EACCES" });
    }),
  ));

test("an idle root holds only its own directory", () =>
  afterReads(async (_, at) => {
    const below = () => [...openDescriptors()].filter((one) => one.includes(at("in/")));
    for (let tries = 0; tries < 100 && below().length > 0; tries++) await sleep(10);
    expect(below()).toEqual([]);
  }));
