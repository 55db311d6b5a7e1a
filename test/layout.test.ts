// The tests keep in step with src/.
import fs from "node:fs";
import { expect, test } from "vitest";
import { repository } from "./support/children.js";
import { calls, driverMethods } from "./support/faulty.js";

/** The folders of test/ that mirror nothing in src/, with what each holds. */
const ownFolders = {
  faults: "runs under strace, limits and kills",
  fixtures: "files that a release wrote",
  install: "the packed package in other projects",
  package: "the built package, its manual and its examples",
  portable: "what runs on every system, without Vitest",
  reference: "cases recorded from Go",
  released: "what earlier releases promised",
  rows: "every operation against its row",
  runtimes: "a program for other runtimes",
  support: "helpers",
  types: "tests of types",
};

/** The methods of `Driver` that call no function of node:fs. */
const notSystemCalls = ["tempDir", "lastingPath", "unconfine", "bookmark", "noteWait"];

function foldersIn(top: string) {
  return fs
    .readdirSync(repository + top, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => fs.statSync(`${repository}${top}/${path}`).isDirectory());
}

test("each folder of tests mirrors a folder of src/", () => {
  const sources = foldersIn("src");
  const strays = foldersIn("test").filter(
    (folder) => !sources.includes(folder) && !(folder.split("/")[0] in ownFolders),
  );
  expect(strays, "Move these to match src/, or add them to ownFolders in this file").toEqual([]);
});

test("each folder that is excused from that exists", () => {
  expect(foldersIn("test")).toEqual(expect.arrayContaining(Object.keys(ownFolders)));
});

test("each system call of the driver can be made to fail", () => {
  expect(
    driverMethods.filter((name) => !calls.includes(name)),
    "support/faulty.ts finds a call by its name. Name the Driver's method as node:fs names its " +
      "function, or add it to notSystemCalls in this file",
  ).toEqual(notSystemCalls);
});
