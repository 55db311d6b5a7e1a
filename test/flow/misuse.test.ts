import { ok } from "neverthrow";
import { expect, test } from "vitest";
import { readText, retry, scoped } from "kindfs";
import { failure, value } from "../support/results.js";
import { fileWith } from "../support/scratch.js";

test("retry refuses kinds that are not an array", async () => {
  const retrying = retry(() => readText(fileWith("")), { kinds: "Io" as any });
  const error = await failure(retrying);
  expect(error.kind).toBe("Io");
  expect(error.message).toContain("kinds must be an array");
});

test("a scope goes on after a `yield` of an Ok that lacks its star", async () => {
  const body: any = async function* () {
    yield ok(1);
    return ok(2);
  };
  expect(await value<any, any>(scoped(body))).toBe(2);
});
