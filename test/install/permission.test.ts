// Under Node's permission model, with one folder allowed, writes and copies work and are durable.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { otherDevice } from "../support/devices.js";
import { isRoot } from "../support/needs.js";
import { scratch, snapshot, sparse } from "../support/scratch.js";
import { nodes, succeed, workspace } from "./projects.js";

const project = workspace();

/** It prints each failure, and the ways in which each step made its data durable. */
const program = `import fs from "node:fs"; import * as k from "kindfs";
  const f = await import(process.argv[2]), at = (name) => process.argv[3] + "/" + name;
  let ways;
  for (const name of ["open", "openSync"]) {
    const real = fs[name], { O_SYNC } = fs.constants;
    fs[name] = (...args) => ((args[1] & O_SYNC) === O_SYNC && ways.add("O_SYNC"), real(...args));
  }
  const probe = await fs.promises.open(at("secret")), handles = Object.getPrototypeOf(probe), { sync } = handles;
  const canSync = await probe.sync().then(() => true, () => false);
  let needsHandle = false;
  try { fs.fsyncSync(probe.fd); } catch { needsHandle = canSync; }
  await probe.close();
  handles.sync = async function () {
    await sync.call(this);
    ways.add((await this.stat()).isDirectory() ? "directory" : "file");
  };
  const steps = {
    json: () => f.writeJson(at("new.json"), 1),
    replace: () => f.writeFileAtomic(at("secret"), "new"),
    hasty: () => f.writeFileAtomic(at("a/hasty"), "h", { durable: false, createParents: true, exclusive: true }),
    copy: () => f.copyFile(at("secret"), at("copy")),
    empty: () => f.copyFile(at("tree/empty"), at("empty")),
    sparse: () => f.copyFile(at("holes"), at("holes2")),
    overwrite: () => f.copyFile(at("tree/tool"), at("copy"), { overwrite: true }),
    tree: () => f.copyTree(at("tree"), at("tree2"), { preserveTimes: true }),
    merge: () => f.copyTree(at("tree"), at("tree2"), { overwrite: true }),
    durable: () => f.copyTree(at("tree"), at("tree3"), { durable: true }),
    top: () => f.copyTree(at("tree3"), process.argv[3], { overwrite: true, durable: false }),
    move: () => f.move(at("tree3"), at("moved")),
    across: () => f.move(at("moved"), process.argv[4] + "/moved"),
    remove: () => f.removeAll(at("a/hasty")),
    root: () => k.bracket(k.openRoot(at("a")), (root) => root.writeJson("in-root", 2, { durable: false })),
    outside: () => f.writeJson(at("../outside"), 1),
  };
  const done = {};
  for (const [name, step] of Object.entries(steps)) {
    ways = new Set();
    const result = await step();
    done[name] = result.isErr() ? result.error.code : [...ways].sort().join();
  }
  console.log(JSON.stringify({ done, needsHandle }));`;

describe.each(nodes)("on Node %s", (version, binary) => {
  test.each([
    ["kindfs", "that folder"],
    ["kindfs/sync", "that folder"],
    ["kindfs", "everything"],
  ])("%s, which may read %s", async (entry, reads) => {
    const { dir, at, modules } = project({
      "main.mjs": program,
      "work/secret": "file 640 old",
      "work/tree/empty": "file 664 ",
      "work/tree/tool": "file 755 tool",
    });
    sparse(at("work/holes"), 2 ** 20);
    if (isRoot) fs.chownSync(at("work/secret"), 1234, 1234);
    const far = scratch({}, otherDevice).dir;
    const readable = reads === "everything" ? ["*"] : [modules, at("main.mjs"), at("work"), far];
    const args = [
      version.startsWith("20.") ? "--experimental-permission" : "--permission",
      ...readable.map((path) => `--allow-fs-read=${path}`),
      ...[at("work"), far].map((path) => `--allow-fs-write=${path}`),
    ];
    const { done, needsHandle } = JSON.parse(
      await succeed(dir, binary, [...args, "main.mjs", entry, at("work"), far]),
    );

    const byHandle = needsHandle && entry === "kindfs";
    const synced = byHandle ? "O_SYNC,directory,file" : "O_SYNC";
    expect(done).toEqual({
      ...{ json: synced, replace: synced, overwrite: synced, durable: synced },
      across: otherDevice ? synced : "",
      merge: byHandle ? "O_SYNC,file" : "O_SYNC",
      ...{ hasty: "", copy: "", empty: "", sparse: "", tree: "", top: "" },
      ...{ move: "", remove: "", root: "", outside: "ERR_ACCESS_DENIED" },
    });
    for (const name of ["holes", "holes2"]) {
      expect(fs.statSync(at(`work/${name}`)).size).toBe(2 ** 20);
      fs.rmSync(at(`work/${name}`));
    }
    if (isRoot) expect(fs.statSync(at("work/secret"))).toMatchObject({ uid: 1234, gid: 1234 });
    const [empty, tool] = ["file 664 ", "file 755 tool"];
    expect(snapshot(far)).toEqual({ moved: "dir 755", "moved/empty": empty, "moved/tool": tool });
    expect(snapshot(at("work"))).toEqual({
      ...{ "new.json": "file 644 1\n", secret: "file 640 new", copy: tool, empty, tool },
      ...{ a: "dir 755", "a/in-root": "file 644 2\n" },
      ...{ tree: "dir 755", "tree/empty": empty, "tree/tool": tool },
      ...{ tree2: "dir 755", "tree2/empty": empty, "tree2/tool": tool },
    });
  });
});
