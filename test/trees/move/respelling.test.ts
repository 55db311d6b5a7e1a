// Where case matters, names that differ only in it are two entries. Other systems are in test/portable.
import fs from "node:fs";
import { expect, test } from "vitest";
import { forms } from "../../support/forms.js";
import { needs } from "../../support/needs.js";
import { kindOf } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("case-sensitive names");

test.each(forms)(
  "$name: move takes neither another file nor a hard link for a respelling",
  async ({ host }) => {
    const { dir, at } = scratch({ a: "a", A: "A", b: "b" });
    fs.linkSync(at("b"), at("B"));
    const kinds = [
      await kindOf(host.move(at("a"), at("A"))),
      await kindOf(host.move(at("b"), at("B"))),
    ];
    expect([kinds, fs.readdirSync(dir).sort()]).toEqual([
      ["AlreadyExists", "InvalidArgument"],
      ["A", "B", "a", "b"],
    ]);
  },
);
