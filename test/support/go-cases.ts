import fs from "node:fs";
import { tmpdir } from "node:os";
import type { FileSystem } from "kindfs";
import { expect } from "vitest";
import reference from "../reference/os-cases.json" with { type: "json" };
import { build, snapshot, wipe } from "./scratch.js";

export const goCases: {
  steps: { op: string; args: string[]; kind?: string; value?: string }[];
  changes: any;
}[] = reference.cases;

const extra = { writeFile: ["new"], appendFile: ["new"], truncate: [0], chmod: [0o700] };
const shown = {
  readFile: String,
  readLink: String,
  stat: (info) => info.type,
  lstat: (info) => info.type,
  readDir: (entries) => entries.map((entry) => entry.name).join(),
};

export const titleOf = ({ steps }: (typeof goCases)[number]) =>
  steps
    .map(({ op, args }) => `${op}(${args.map((arg) => arg.slice(0, 20)).join(", ")})`)
    .join("; ");

/** Runs one of the cases recorded from Go. `within` gives a file system whose paths start at the fixture. */
export async function runGoCase(
  { steps, changes }: (typeof goCases)[number],
  within: (dir: string, use: (fileSystem: FileSystem) => Promise<void>) => Promise<void>,
) {
  const dir = fs.mkdtempSync(`${tmpdir()}/kindfs-test-`);
  try {
    const fixture = Object.fromEntries(reference.fixture);
    build(dir, fixture);
    await within(dir, async (fileSystem) => {
      for (const { op, args, kind, value } of steps) {
        const result = await fileSystem[op](...args, ...(extra[op] ?? []));
        if (kind === undefined)
          expect(result.map(shown[op] ?? (() => undefined))).toEqual({ value });
        else
          expect(result.error).toMatchObject({
            kind,
            op,
            ...(op !== "removeAll" && { path: args[op === "symlink" ? 1 : 0] }),
          });
      }
    });
    const expected = Object.entries({ ...fixture, ...changes }).filter(([, spec]) => spec !== null);
    expect(snapshot(dir)).toEqual(Object.fromEntries(expected));
  } finally {
    wipe(dir);
  }
}
