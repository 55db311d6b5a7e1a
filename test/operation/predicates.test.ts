// A callback that must answer at once gives a promise or a Result, as only JavaScript lets it.
// Vitest fails the run if a rejection goes unhandled.
import { ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import { bytesReader, copyTree, readText, retry, scan, walk, watch } from "kindfs";
import * as sync from "kindfs/sync";
import { everything, failure } from "../support/results.js";
import { scratch } from "../support/scratch.js";

const promises: [string, any][] = [
  ["a promise", async () => false],
  ["a rejected promise", () => Promise.reject(new Error("nobody waits for this"))],
  ["a ResultAsync", () => okAsync(false)],
];
const results: [string, any][] = [["a Result", () => ok(false)]];

const refusal = (name: string) => ({ code: "EINVAL", message: expect.stringContaining(name) });
const tree = () => scratch({ "a/b": "" }).dir;

describe.each([...promises, ...results])("%s is not taken for true", (_, answer) => {
  test("by walk", async () => {
    expect(await failure(walk(tree(), { skip: answer }).toArray())).toMatchObject(refusal("skip"));
  });

  test("by the synchronous walk", () => {
    expect([...sync.walk(tree(), { skip: answer })]).toMatchObject([{ error: refusal("skip") }]);
  });

  test("by watch, which ends", async () => {
    const signal = AbortSignal.timeout(60_000);
    expect(await everything(watch(tree(), { skip: answer, signal }))).toMatchObject([
      { error: refusal("skip") },
    ]);
  });

  test("by a stream's filter", async () => {
    expect(await failure(walk(tree()).filter(answer).toArray())).toMatchObject(refusal("filter"));
  });

  test("by the synchronous copyTree", async () => {
    const copy = sync.copyTree(tree(), scratch().at("copy"), { filter: answer });
    expect(await failure(copy)).toMatchObject(refusal("filter"));
  });
});

test.each<any>([() => ok(false), () => okAsync(false)])(
  "copyTree, which waits for a promise, does not take a Result for true",
  async (filter) => {
    const copy = copyTree(tree(), scratch().at("copy"), { filter });
    expect(await failure(copy)).toMatchObject(refusal("filter"));
  },
);

describe.each(promises)("%s is refused", (_, answer) => {
  test("from scan's split function", async () => {
    const tokens = scan(bytesReader(Buffer.from("a b")), answer).toArray();
    expect(await failure(tokens)).toMatchObject(refusal("split"));
  });

  test("from retry's backoff", async () => {
    const { at } = scratch();
    const tried = retry(() => readText(at("no")), { kinds: ["NotFound"], backoff: answer });
    expect(await failure(tried)).toMatchObject(refusal("backoff"));
  });
});
