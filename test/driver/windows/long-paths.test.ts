// The Windows driver on very long paths, over a back end that has only the file C:\file and touches no real one.
import { Stats } from "node:fs";
import { win32 } from "node:path";
import { fileSystem } from "kindfs";
import { expect, test, vi } from "vitest";
import { kindOf } from "../../support/results.js";

const platform = vi.hoisted(() => {
  const real = Object.getOwnPropertyDescriptor(process, "platform")!;
  Object.defineProperty(process, "platform", { value: "win32" });
  return real;
});
// kindfs has read it by now.
Object.defineProperty(process, "platform", platform);

const modes = { "C:\\": 0o40777, "C:\\file": 0o100666 };

function setUp() {
  const calls = { count: 0 };
  const stat = (path: string, ...rest: any[]) => {
    calls.count++;
    const mode = modes[win32.normalize(path)];
    rest.at(-1)(mode ? null : { code: "ENOENT" }, { mode, ino: 1 });
  };
  const succeed = (...args: any[]) => args.at(-1)(null, 3);
  const open = (path: string, ...rest: any[]) =>
    stat(path, (error) => (error ? rest.at(-1)(error) : succeed(...rest)));
  const fstat = (_: number, done: any) => stat("C:\\file", done);
  const backEnd: any = { Stats, stat, lstat: stat, mkdir: stat, open, fstat };
  return { calls, files: fileSystem({ ...backEnd, ftruncate: succeed, close: succeed }) };
}

test.each([
  ["NotFound", "C:\\missing"],
  ["NotDirectory", "C:\\file"],
  ["NotDirectory", `C:\\${"a\\".repeat(1500)}${"..\\".repeat(1500)}file`],
])("stat finds %s far below the top in a few calls (%#)", async (kind, top) => {
  const { calls, files } = setUp();
  expect(await kindOf(files.stat(top + "\\a".repeat(1000)))).toBe(kind);
  expect(calls.count).toBeLessThan(50);
});

test.each(["mkdirAll", "truncate"])("%s refuses a path that is too long", async (op) => {
  const { calls, files } = setUp();
  const path = `C:${`\\${"a".repeat(200)}`.repeat(170)}`;
  expect(await kindOf(op === "truncate" ? files.truncate(path, 0) : files.mkdirAll(path))).toBe(
    "InvalidPath",
  );
  expect(calls.count).toBeLessThan(50);
});

test.each([".\\", "x\\..\\", "..\\", "\\\\"])(
  "%s does not count, since Node drops it",
  async (part) => {
    expect(await kindOf(setUp().files.truncate(`C:\\${part.repeat(17_000)}file`, 0))).toBe("ok");
  },
);
