// Trees that are hundreds of levels deep.
import fs from "node:fs";
import * as k from "kindfs";
import * as sync from "kindfs/sync";
import { describe, expect, test } from "vitest";
import { failure, value } from "../support/results.js";
import { asOrdinaryUser, mkfifo, scratch, snapshot } from "../support/scratch.js";

const levels = 400;
const bottom = "/d".repeat(levels);

function deepTree() {
  const { at } = scratch();
  fs.mkdirSync(at(`from${bottom}`), { recursive: true });
  fs.writeFileSync(at(`from${bottom}/file`), "deep");
  fs.symlinkSync("file", at(`from${bottom}/link`));
  return at;
}

describe.each([
  ["waiting", k],
  ["blocking", sync],
] as const)("%s", (_, { copyTree, removeAll }) => {
  test("a deep tree is copied and removed, and progress gives full paths", async () => {
    const at = deepTree();
    const seen: string[] = [];
    const onProgress = ({ path }) => void seen.push(path);

    await value(copyTree(at("from"), at("to"), { onProgress }));
    await value(copyTree(at("from"), at("to"), { overwrite: true }));
    expect(snapshot(at("to"))).toEqual(snapshot(at("from")));
    await value(removeAll(at("to"), { onProgress }));
    expect(fs.existsSync(at("to"))).toBe(false);

    expect(seen).toEqual(
      expect.arrayContaining([at(`from${bottom}/file`), at(`to${bottom}/file`)]),
    );
    expect(seen.filter((path) => !path.startsWith(at("")))).toEqual([]);
  });

  test("an error names the entry by its full path", () =>
    asOrdinaryUser(async () => {
      const at = deepTree();
      const fifo = mkfifo(at(`from${bottom}/fifo`));
      expect(await failure(copyTree(at("from"), at("to")))).toMatchObject({
        kind: "Unsupported",
        path: fifo,
        dest: at(`to${bottom}/fifo`),
      });
      fs.chmodSync(at(`from${bottom}`), 0o500);
      const { kind, path } = await failure(removeAll(at("from")));
      expect([kind, path.replace(/\w+$/, "")]).toEqual(["PermissionDenied", at(`from${bottom}/`)]);
    }));
});

test("a copy whose paths would be too long in bytes is refused", async () => {
  const { at } = scratch();
  fs.mkdirSync(at(`from${"/日本語日本語日".repeat(180)}`), { recursive: true });
  expect(await failure(k.copyTree(at("from"), at("t".repeat(200))))).toMatchObject({
    code: "ENAMETOOLONG",
  });
});
