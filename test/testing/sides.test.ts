// The fault kit can blame either path of an operation that has two.
import { memfs } from "memfs";
import { expect, test } from "vitest";
import { type FileSystem, fileSystem } from "kindfs";
import * as sync from "kindfs/sync";
import { sweepFaults, useHost, withFaults } from "kindfs/testing";
import { failure, value } from "../support/results.js";
import { blameOf, sweptBlames } from "../support/sides.js";

const fresh = () => fileSystem(memfs({ "/a": "a" }).fs);
const archive = (fs: FileSystem) => fs.copyFile("/a", "/b").andThen(() => fs.remove("/a"));

test.each([
  ["path", "/no", "/b"],
  ["dest", "/a", "/no/b"],
] as const)("a fault on the side %s looks like the real one", async (side, from, to) => {
  const fs = withFaults(fresh(), [{ op: "copyFile", kind: "NotFound", side }]);
  const real = await failure(fresh().copyFile(from, to));
  expect(await failure(fs.copyFile(from, to))).toEqual({ ...real, side, cause: expect.anything() });
  using _ = useHost(fs);
  expect(await failure(sync.copyFile(from, to))).toMatchObject({ side, message: real.message });
});

test("a fault that names no side gives an error without one", async () => {
  const fs = withFaults(fresh(), [{ op: "move", kind: "AlreadyExists" }]);
  expect(await failure(fs.move("/a", "/b"))).not.toHaveProperty("side");
});

test.each([
  { op: "stat", kind: "Io", side: "path" },
  { op: "move", kind: "Io", side: "source" },
])("the fault %j is refused", async (fault: any) => {
  const { message } = await failure(withFaults(fresh(), [fault]).readFile("/a"));
  expect(message).toContain("faults[0].side must be");
});

test("a sweep adds runs for the sides only if it is asked to", async () => {
  const plain = await value(sweepFaults(fresh, archive, () => undefined));
  const sided = await value(sweepFaults(fresh, archive, () => undefined, { sides: true }));
  expect(plain.faults).toHaveLength(23);
  expect(sided.faults.filter((fault) => !("side" in fault))).toStrictEqual(plain.faults);
});

test("a sweep gives each kind the sides that it can have, and no other", async () => {
  const either = ["NotFound", "PermissionDenied", "NotDirectory", "InvalidPath", "Io"];
  expect(await sweptBlames("link")).toEqual([
    ...either.flatMap((kind) => [kind, `${kind} path`, `${kind} dest`]),
    ...["ReadOnly", "NoSpace", "AlreadyExists"].flatMap((kind) => [kind, `${kind} dest`]),
    ...["CrossDevice", "Unsupported"],
  ]);
});

test("withFaults can replay each fault of such a sweep", async () => {
  const { faults } = await value(sweepFaults(fresh, archive, () => undefined, { sides: true }));
  for (const fault of faults) {
    const error = await failure(archive(withFaults(fresh(), [fault as any])));
    expect(blameOf(error)).toBe(blameOf(fault));
  }
});

test("a failed check names the side", async () => {
  const check = (_, { fault }) => expect(fault?.side).not.toBe("dest");
  await expect(sweepFaults(fresh, archive, check, { sides: true })).rejects.toThrow(
    "(under call 1 of copyFile /a: NotFound with side dest)",
  );
});
