// Fails each system call of a copy or a move in turn. The error must blame the path that the call was on.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { otherDevice } from "../support/devices.js";
import { faulty } from "../support/faulty.js";
import { forms } from "../support/forms.js";
import { needs } from "../support/needs.js";
import { failure } from "../support/results.js";
import { type Layout, scratch, sparse } from "../support/scratch.js";
import { blameOf } from "../support/sides.js";

needs("POSIX paths");

const file = { x: "new" };
// The kernel is not asked to copy a setuid file, so this one is read and written.
const streamed = { x: "file 4755 new" };
const tree = { "x/a": "a", "x/sub/b": "file 4755 b", "x/link": "link a" };
const oldTree = { "x/a": "old", "x/link": "link old", "x/sub": "dir 555" };
const thorough = { overwrite: true, preserveTimes: true, durable: true };

const cases: [string, Layout, Layout, object, string?][] = [
  ["copyFile", file, {}, { createParents: true }],
  ["copyFile", streamed, file, thorough],
  ["copyTree", tree, {}, {}],
  ["copyTree", tree, oldTree, thorough],
  ["copyTree", tree, oldTree, { skipExisting: true, followLinks: true }],
  ["move", file, {}, {}],
  ["move", tree, oldTree, { overwrite: true }],
  ["move", streamed, {}, {}, otherDevice],
  ["move", tree, oldTree, { overwrite: true }, otherDevice],
];

/** The paths that a call acts on. */
function pathsOf(call: string, [first, second]: unknown[]): string[] {
  if (typeof first === "number") return [fs.readlinkSync(`/proc/self/fd/${first}`)];
  if (call === "symlink") return [String(second)];
  return (["rename", "link", "copyFile"].includes(call) ? [first, second] : [first]).map(String);
}

describe.each(forms)("in $name", ({ faulty }) => {
  test.each(cases)("%s of %j over %j with %j", async (op, source, old, options, device) => {
    needs("/proc");
    const blamed = new Set<string>();
    for (let nth = 1, calls = 0; calls >= nth - 1; nth++) {
      const [from, to] = [scratch(source), scratch(old, device)];
      let failed = { call: "", paths: [] as string[] };
      calls = 0;
      const files = faulty((call, args) => {
        if (++calls !== nth) return undefined;
        failed = { call, paths: pathsOf(call, args) };
        return "EIO";
      });
      const result = await files[op](from.at("x"), to.at("x"), options);
      if (result.isOk()) continue;
      const { side } = result.error;
      const allIn = (dir: string) => failed.paths.every((path) => path.startsWith(dir));
      const where = `${failed.call} ${failed.paths.join(" ")}`;
      if (allIn(from.dir)) expect(side, where).toBe("path");
      else if (allIn(to.dir)) expect(side, where).toBe("dest");
      else if (failed.paths.length === 2) expect(side, where).toBeUndefined();
      blamed.add(side);
    }
    expect([...blamed]).toEqual(expect.arrayContaining(["path", "dest"]));
  });

  test.each([
    ["write", "EFBIG", "TooLarge dest"],
    ["ftruncate", "ENOSPC", "NoSpace dest"],
    ["read", "EIO", "Io path"],
    ["read", "ENOMEM", "Exhausted"],
    ["open", "EMFILE", "Exhausted"],
  ])("a sparse copy whose %s gives %s is %s", async (failing, errno, blame) => {
    const { at } = scratch();
    fs.appendFileSync(sparse(at("a"), 1 << 20), "end");
    const files = faulty((call) =>
      call === "copyFile" ? "ENOTSUP" : call === failing ? errno : undefined,
    );
    expect(blameOf(await failure(files.copyFile(at("a"), at("b"))))).toBe(blame);
  });

  test("the kernel's copy is blamed on a source that cannot be read either", async () => {
    const { at } = scratch({ a: "a" });
    const files = faulty((call) => (call === "copyFile" || call === "read" ? "EIO" : undefined));
    expect(blameOf(await failure(files.copyFile(at("a"), at("b"))))).toBe("Io path");
  });

  test.each(["rename", "link", "copyFile"])(
    "%s blames neither path if the cause has gone by the time that it looks",
    async (op) => {
      const { at } = scratch({ a: "a" });
      for (const errno of ["ENOENT", "ENOTDIR", "ELOOP"]) {
        const files = faulty((call) => (call === op ? errno : undefined));
        expect(await failure(files[op](at("a"), at("b"))), errno).not.toHaveProperty("side");
      }
    },
  );

  test("a failed clean-up has its own side", async () => {
    const { at } = scratch(streamed);
    const files = faulty((call) => (call === "read" || call === "unlink" ? "EIO" : undefined));
    expect(await failure(files.copyFile(at("x"), at("y")))).toMatchObject({
      side: "path",
      suppressed: [{ side: "dest" }],
    });
  });

  test("a respelling whose new name is taken meanwhile blames the destination", async () => {
    const { at } = scratch({ a: "a" });
    // Where case is ignored, a look at the new name finds the old one.
    const files = faulty((call, [path]) => {
      if (call === "lstat" && path === at("A") && !fs.existsSync(path)) fs.linkSync(at("a"), path);
      if (call === "readdir") fs.rmSync(at("A"), { force: true });
      return call === "rename" ? "EEXIST" : undefined;
    });
    expect(blameOf(await failure(files.move(at("a"), at("A"))))).toBe("AlreadyExists dest");
  });
});

test("a copy that is cancelled midway blames neither path", async () => {
  const { at } = scratch(streamed);
  const stop = new AbortController();
  const files = faulty((call) => void (call === "fchmod" && stop.abort()));
  const copying = files.copyFile(at("x"), at("y"), { overwrite: true, signal: stop.signal });
  expect(blameOf(await failure(copying))).toBe("Aborted");
});
