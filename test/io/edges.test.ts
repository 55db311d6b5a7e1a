// The ends of the ranges that readers accept.
import { expect, test } from "vitest";
import * as k from "kindfs";
import { kindOf, value } from "../support/results.js";
import { fileWith } from "../support/scratch.js";

test("an empty delimiter is refused", async () => {
  const reader = k.bufferedReader(k.bytesReader("a"));
  expect(await kindOf(reader.readUntil(""))).toBe("InvalidArgument");
});

test("a seek past the largest safe integer is refused, and the position stays", async () => {
  await using file = await value(k.open(fileWith("ab")));
  await value(file.seek(1));
  expect(await kindOf(file.seek(Number.MAX_SAFE_INTEGER, "current"))).toBe("InvalidArgument");
  expect(await value(file.seek(0, "current"))).toBe(1);
});

test("a read into an empty buffer gives 0, and takes nothing from a section", async () => {
  const reader = k.sectionReader(k.bytesReader("abc"), 0, 2);
  expect(await value(reader.read(new Uint8Array(0)))).toBe(0);
  expect(String(await value(k.readAll(reader)))).toBe("ab");
});
