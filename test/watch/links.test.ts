// A watch stays with its path when a link in that path changes.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { host, openRoot } from "kindfs";
import { needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { scratch } from "../support/scratch.js";
import { mirror } from "../support/watching.js";

needs("symbolic links");

describe.each(["the host", "a root"])("on %s", (where) => {
  async function watching(layout, name: string, seenAt: string) {
    const { dir, at } = scratch(layout);
    const root = await value(openRoot(dir));
    const [path, on] = where === "a root" ? [name, root] : [at(name), host];
    const copy = await mirror(path, {}, on, at(seenAt));
    const point = (link: string, to: string) => {
      fs.symlinkSync(to, at("new"));
      fs.renameSync(at("new"), at(link));
    };
    const close = () => copy[Symbol.asyncDispose]().then(() => value(root.close()));
    return { at, copy, point, [Symbol.asyncDispose]: close };
  }

  test("a link to a file is replaced by a file, as sed -i does, and then removed", async () => {
    await using watched = await watching({ real: "1", cfg: "link real" }, "cfg", "cfg");
    const { at, copy } = watched;
    fs.writeFileSync(at("new"), "2");
    fs.renameSync(at("new"), at("cfg"));
    await copy.caughtUp();
    fs.appendFileSync(at("cfg"), "3");
    await copy.caughtUp();
    fs.rmSync(at("cfg"));
    await copy.caughtUp();
    expect([copy.events.at(-1), copy.errors]).toEqual(["removed file ", []]);
  });

  test("a link above is pointed elsewhere, removed, and made again", async () => {
    const layout = { "1/d/a": "1", "1/d/old": "", "2/d/a": "2", "2/d/sub/new": "", now: "link 1" };
    await using watched = await watching(layout, "now/d", "now/d");
    const { at, copy, point } = watched;
    point("now", "2");
    await copy.caughtUp();
    fs.writeFileSync(at("2/d/sub/later"), "");
    await copy.caughtUp();
    fs.unlinkSync(at("now"));
    await copy.saw("removed directory ");
    point("now", "1");
    await copy.caughtUp();
    expect(copy.errors).toEqual([]);
  });
});
