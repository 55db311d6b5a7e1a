// Imitates with strace a volume that refuses an optional step, and runs everything that takes that step.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { inChild } from "../support/children.js";
import { otherDevice } from "../support/devices.js";
import { needs } from "../support/needs.js";
import { type Layout, scratch, snapshot } from "../support/scratch.js";

needs("strace", "a second device");

/** A name with `?` is one that some processors lack. */
const steps = {
  modes: "?chmod,fchmod,fchmodat",
  owners: "?chown,?lchown,fchown,fchownat",
  times: "utimensat",
  links: "?link,linkat",
  syncs: "fsync",
  sizes: "ftruncate",
};

const tree = (top: string): Layout => ({
  [top]: "dir 755",
  [`${top}/empty`]: "file 644 ",
  [`${top}/link`]: "link script",
  [`${top}/private`]: "file 600 secret",
  [`${top}/script`]: "file 755 run",
  [`${top}/sub`]: "dir 750",
  [`${top}/sub/group`]: "file 640 ours",
});
const file = (name: string): Layout => ({ [name]: "file 644 new" });
const holes = `file 644 a${"\0".repeat(19_999)}`;

const sources = { ...tree("tree"), ...tree("moved"), ...file("a"), ...file("b"), ...file("c") };
const old = { over: "file 644 old", saved: "file 644 old", key: "file 600 old", "swap/x": "old" };

/** `from` is on one device, and `to` on another. */
const work = `{
  copyFile: () => files.copyFile(from + "/a", to + "/copy"),
  overwrite: () => files.copyFile(from + "/a", to + "/over", { overwrite: true }),
  sparse: () => files.copyFile(holes, to + "/holes"),
  copyTree: () => files.copyTree(from + "/tree", to + "/tree"),
  again: () => files.copyTree(from + "/tree", to + "/tree", { overwrite: true, durable: true }),
  moveFile: () => files.move(from + "/b", to + "/b"),
  moveTree: () => files.move(from + "/moved", to + "/swap", { overwrite: true }),
  moveWithin: () => files.move(from + "/c", from + "/d"),
  atomic: () => files.writeFileAtomic(to + "/saved", "new"),
  atomicPrivate: () => files.writeFileAtomic(to + "/key", "new"),
  exclusive: () => files.writeFileAtomic(to + "/only", "new", { exclusive: true }),
  temporary: async () => (await files.mkdirTemp({ dir: to })).asyncAndThen((made) => k.removeAll(made)),
}`;

const expected = {
  ...["copy", "over", "b", "saved", "only"].reduce((all, name) => ({ ...all, ...file(name) }), {}),
  ...tree("tree"),
  ...tree("swap"),
  holes,
  key: "file 600 new",
};

/** What is left of a layout's modes where only those given at creation are kept. */
function withCreationModes(layout: Layout): Layout {
  const narrow = (spec: string) => spec.replace(/^dir \d+/, "dir 700").replace(" 640 ", " 600 ");
  return Object.fromEntries(Object.entries(layout).map(([name, spec]) => [name, narrow(spec)]));
}

/** Runs the calls in `work` in a process in which some system calls fail. Gives "ok" or the code of each. */
async function refusing(form: string, calls: string, code: string, work: string, args: string[]) {
  const log = scratch().at("log");
  const faults = ["-e", `trace=${calls}`, "-e", `inject=${calls}:error=${code}`];
  const script = `const files = await import("${form}"), [from, to, holes] = args, codes = {};
    for (const [name, call] of Object.entries(${work})) codes[name] = (await call()).error?.code ?? "ok";
    say(codes);`;
  const codes = await inChild(script, args, {
    before: ["strace", "-f", "-qq", "-o", log, ...faults],
    env: { UV_USE_IO_URING: "0" },
  });
  expect(fs.readFileSync(log, "utf8")).toContain("(INJECTED)");
  return codes;
}

describe.each(["kindfs", "kindfs/sync"])("in %s", (form) => {
  test.each([
    ["modes", "EPERM"],
    ["modes", "EACCES"],
    ["owners", "EACCES"],
    ["times", "ENOSYS"],
    ["times", "EPERM"],
    ["links", "EIO"],
    ["links", "EACCES"],
    ["syncs", "EINVAL"],
    ["modes owners times links syncs sizes", "EOPNOTSUPP"],
  ])("the work is done where %s give %s", async (refused, code) => {
    const [from, to] = [scratch(sources), scratch(old, otherDevice)];
    const sparse = scratch({ holes: "a" }).at("holes");
    fs.truncateSync(sparse, 20_000);
    const calls = refused.split(" ").map((name) => steps[name]);
    const codes = await refusing(form, calls.join(), code, work, [from.dir, to.dir, sparse]);
    expect(Object.entries(codes).filter(([, outcome]) => outcome !== "ok")).toEqual([]);
    const keepsModes = !refused.includes("modes");
    expect(snapshot(to.dir)).toEqual(keepsModes ? expected : withCreationModes(expected));
    expect(snapshot(from.dir)).toEqual({ ...tree("tree"), ...file("a"), ...file("d") });
  });

  test("a step that the caller has asked for is still an error", async () => {
    const [from, to] = [scratch(sources), scratch({}, otherDevice)];
    const asked = `{
      copyFile: () => files.copyFile(from + "/a", to + "/a", { preserveTimes: true }),
      copyTree: () => files.copyTree(from + "/b", to + "/b", { preserveTimes: true }),
      chtimes: () => files.chtimes(from + "/a", 1, 1),
      chmod: () => files.chmod(from + "/a", 0o600),
      chown: () => files.chown(from + "/a", -1, -1),
      link: () => files.link(from + "/a", from + "/z"),
    }`;
    const calls = Object.values(steps).join();
    const codes = await refusing(form, calls, "ENOSYS", asked, [from.dir, to.dir]);
    expect(Object.values(codes)).toEqual(Array(6).fill("ENOSYS"));
    expect(snapshot(to.dir)).toEqual({});
  });
});
