import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { openRoot } from "kindfs";
import { forms } from "../../support/forms.js";
import { needs } from "../../support/needs.js";
import { failure, kindOf, value } from "../../support/results.js";
import { asOrdinaryUser, scratch, snapshot } from "../../support/scratch.js";

needs("permission bits");

describe.each(forms)("$name", ({ host, faulty }) => {
  describe("skipExisting", () => {
    const skipExisting = true;

    test("leaves what is there, copies the rest, and reports only that", () =>
      asOrdinaryUser(async () => {
        const { at } = scratch({
          ...{ "src/kept": "file 000 new", "src/link": "link a", "src/gone": "new" },
          ...{ "src/frozen/added": "file 644 new", "dst/frozen": "dir 555" },
          ...{ "dst/kept": "file 600 old", "dst/link": "file 644 old", "dst/gone": "link no" },
        });
        const seen: string[] = [];
        const onProgress = ({ path, bytes }) => void seen.push(`${path} ${bytes}`);
        await value(host.copyTree(at("src"), at("dst"), { skipExisting, onProgress }));
        expect(snapshot(at("dst"))).toEqual({
          ...{ kept: "file 600 old", link: "file 644 old", gone: "link no" },
          ...{ frozen: "dir 555", "frozen/added": "file 644 new" },
        });
        expect(seen).toEqual(["src/frozen/added 3", "src/frozen 3", "src 3"].map(at));
      }));

    test("leaves a file that appears at the last moment", async () => {
      const { at } = scratch({ "src/a": "new" });
      const racing = faulty(
        (call) => void (call === "copyFile" && fs.writeFileSync(at("dst/a"), "theirs")),
      );
      await value(racing.copyTree(at("src"), at("dst"), { skipExisting }));
      expect(fs.readFileSync(at("dst/a"), "utf8")).toBe("theirs");
    });

    test("does not pass over a clash of a file and a directory, or go with overwrite", async () => {
      const { at } = scratch({ "a/x": "", "b/x/y": "" });
      expect(await kindOf(host.copyTree(at("a"), at("b"), { skipExisting }))).toBe("AlreadyExists");
      expect(await kindOf(host.copyTree(at("b"), at("a"), { skipExisting }))).toBe("AlreadyExists");
      expect(await kindOf(host.copyTree(at("a"), at("c"), { skipExisting, overwrite: true }))).toBe(
        "InvalidArgument",
      );
      expect(fs.existsSync(at("c"))).toBe(false);
    });
  });

  describe("followLinks", () => {
    const followLinks = true;

    test("copies what links lead to, as often as they do", async () => {
      const { at } = scratch({
        ...{ "ext/f": "file 600 f", ext: "dir 750" },
        ...{ "src/one": "link ../ext", "src/two": "link one", "src/file": "link two/f" },
      });
      await value(host.copyTree(at("src"), at("dst"), { followLinks }));
      expect(snapshot(at("dst"))).toEqual({
        ...{ one: "dir 750", "one/f": "file 600 f", two: "dir 750", "two/f": "file 600 f" },
        file: "file 600 f",
      });
    });

    test.each([
      ["nowhere", "NotFound"],
      ["link", "InvalidPath"],
      [".", "InvalidPath"],
      ["..", "InvalidPath"],
    ])("a link to %s is %s, unless a filter leaves it out", async (target, kind) => {
      const { at } = scratch({
        "src/a/link": `link ${target}`,
        "src/f": "file 644 f",
        "src/good": "link f",
      });
      expect(await failure(host.copyTree(at("src"), at("dst"), { followLinks }))).toMatchObject({
        kind,
        path: at("src/a/link"),
      });
      const filter = ({ type }) => type !== "symlink";
      await value(host.copyTree(at("src"), at("again"), { followLinks, filter }));
      expect(Object.keys(snapshot(at("again")))).toEqual(["a", "f", "good"]);
    });

    test.each([
      ["each other", { "top/src/a/b": "link ../b", "top/src/b/a": "link ../a" }],
      ["a directory above the source", { "top/src/up": "link .." }],
    ])("links to %s end", async (_, layout) => {
      const { at } = scratch(layout);
      expect((await failure(host.copyTree(at("top/src"), at("dst"), { followLinks }))).code).toBe(
        "ELOOP",
      );
    });

    test.each(["out", "out/dst", "out/dst/link", "out/dst/link/old"])(
      "refuses a link to %s, in or around the copy",
      async (target) => {
        const { at } = scratch({ "src/link": `link ../${target}`, "out/dst/link/old": "old" });
        const before = snapshot(at("out"));
        const copy = host.copyTree(at("src"), at("out/dst"), { followLinks, overwrite: true });
        expect([await kindOf(copy), snapshot(at("out"))]).toEqual(["InvalidArgument", before]);
      },
    );

    test("copies a source that lies inside its destination", async () => {
      const { dir, at } = scratch({ "src/f": "file 644 f", "src/link": "link f" });
      await value(host.copyTree(at("src"), dir, { followLinks }));
      expect(snapshot(dir).link).toBe("file 644 f");
    });
  });
});

test("followLinks stays inside a Root", async () => {
  const { at } = scratch({
    "root/a/f": "file 644 f",
    "root/a/in": "link f",
    "root/b/out": "link ../../secret",
    secret: "",
  });
  await using root = await value(openRoot(at("root")));
  await value(root.copyTree("a", "a2", { followLinks: true }));
  expect((await failure(root.copyTree("b", "b2", { followLinks: true }))).code).toBe(
    "ERR_OUTSIDE_ROOT",
  );
  expect([snapshot(at("root/a2")).in, snapshot(at("root/b2"))]).toEqual(["file 644 f", {}]);
});
