// Each function has the `length` that it had in the first release that offered it.
import fs from "node:fs";
import { fileSystem, host, openRoot } from "kindfs";
import { expect, test } from "vitest";
import { functionLengths } from "../../scripts/function-lengths.js";
import { scratch } from "../support/scratch.js";
import { releases } from "./frozen.js";

/** Where releases differ the earliest wins: 1.1 gave 0 to most functions, which no curry can use. */
const releasedLengths = (entry: string): Record<string, number> =>
  Object.assign({}, ...releases.map(({ lengths }) => lengths[entry]).reverse());

const entries = new Set(releases.flatMap(({ entryPoints }) => entryPoints.map((one) => one.entry)));

test.each([...entries])("the functions of %s have their lengths", async (entry) => {
  expect(functionLengths(await import(entry))).toMatchObject(releasedLengths(entry));
});

/** The lengths of the operations, on any file system. */
const lengthsOn = (files: object) => Object.keys(host).map((op) => [op, files[op].length]);

test("the operations on another back end have the lengths of the host's", () => {
  expect(lengthsOn(fileSystem(fs))).toEqual(lengthsOn(host));
});

test("the operations of a Root have the lengths of the host's", async () => {
  await using root = (await openRoot(scratch().dir))._unsafeUnwrap();
  expect(lengthsOn(root)).toEqual(lengthsOn(host));
});
