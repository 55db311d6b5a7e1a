// One table of paths and links against every operation. Inside the root, the kernel is the oracle.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { host } from "kindfs";
import { needs } from "../../support/needs.js";
import { operations, twoPathed } from "../../support/operations.js";
import { value } from "../../support/results.js";
import { rootModes } from "../../support/roots.js";
import { scratch, snapshot } from "../../support/scratch.js";

needs("symbolic links");

const layout = {
  "root/file": "1",
  "root/spare": "1",
  "root/dir/file": "1",
  "root/dir/sub/file": "1",
  "root/to-file": "link file",
  "root/to-sub": "link dir/sub",
  "root/chain": "link to-sub/../../to-file",
  "root/slashed": "link dir/",
  "root/file-slashed": "link file/",
  "root/dir/up": "link ..",
  "root/dangling": "link dir/new",
  "root/loop": "link loop",
  "root/out-file": "link ../outside/file",
  "root/out-dir": "link ../outside",
  "root/out-new": "link ../outside/new",
  "root/out-and-in": "link ../root/file",
  "root/out-chain": "link dir/up/out-dir",
  "outside/file": "1",
};

const inside =
  `file file/ file/. file/.. new new/ new/.. new/x dir dir/ dir//file ./dir/./file dir/sub/../file dir/sub/.././../file
  to-file to-file/ to-sub to-sub/ to-sub/file to-sub/new to-sub/../file chain slashed slashed/file file-slashed
  dir/up/file dir/up/dir/up/new dangling dangling/ loop loop/x`.split(/\s+/);
/** These leave the root before their last name. */
const through = [
  "..",
  "../outside/file",
  "../root/file",
  "dir/../../outside/new",
  "dir/up/..",
  "out-dir/file",
  "out-dir/new",
  "out-dir/.",
  "out-chain/file",
  "absolute/file",
  "ABSOLUTE",
];
/** These are links inside the root that lead out of it. */
const last = [
  "out-file",
  "out-dir",
  "out-new",
  "out-and-in",
  "out-chain",
  "absolute",
  "absolute-in",
  "out-dir/",
  "out-file/",
];

/** The calls that act on a link at the last name. Any other follows it, and so must be refused. */
const staysOnLink =
  /^(lstat|readLink|mkdir|remove|removeAll|rename|link|symlink|lchown|move|(to|over) \w+)$/;

const calls = [
  ...Object.entries(operations).map(
    ([op, call]) => [op, (fs, path) => call(fs, path, "other")] as const,
  ),
  ...twoPathed.map((op) => [`to ${op}`, (fs, path) => operations[op](fs, "spare", path)] as const),
  ...["copyFile", "move"].map(
    (op) =>
      [`over ${op}`, (fs, path) => operations[op](fs, "spare", path, { overwrite: true })] as const,
  ),
];

async function outcome(dir: string, call: () => any) {
  const result = await call();
  return {
    said: result.match(
      (got) => got,
      ({ kind, path, dest }) => ({ kind, path, dest }),
    ),
    left: snapshot(dir),
  };
}

describe.each(rootModes)("a Root %s", (_, base) => {
  test.each(calls)("%s resolves as the kernel does", async (_, call) => {
    const home = process.cwd();
    for (const path of inside) {
      const [plain, confined] = [scratch(layout), scratch(layout)];
      process.chdir(plain.at("root"));
      const expected = await outcome(plain.dir, () => call(host, path)).finally(() =>
        process.chdir(home),
      );
      await using root = await value(base.openRoot(confined.at("root")));
      expect(await outcome(confined.dir, () => call(root, path)), path).toEqual(expected);
    }
  });

  test.each(calls)("%s does not get out", async (op, call) => {
    for (const spelling of [...through, ...last]) {
      const { at } = scratch(layout);
      fs.symlinkSync(at("outside"), at("root/absolute"));
      fs.symlinkSync(at("root/file"), at("root/absolute-in"));
      const path = spelling === "ABSOLUTE" ? at("outside/file") : spelling;
      const outside = () => [
        snapshot(at("outside")),
        ...["outside", "outside/file"].map((name) => fs.statSync(at(name)).ctimeMs),
      ];
      const before = outside();
      await using root = await value(base.openRoot(at("root")));
      const result = await call(root, path);
      expect(outside(), path).toEqual(before);
      if (through.includes(spelling) || (!staysOnLink.test(op) && !path.endsWith("/"))) {
        expect(result.error, path).toMatchObject({
          kind: "PermissionDenied",
          code: "ERR_OUTSIDE_ROOT",
        });
        expect(JSON.stringify(result.error)).not.toContain("/proc/");
      }
    }
  });
});
