import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { err, errAsync, ok, okAsync } from "neverthrow";
import { expect, test } from "vitest";
import { bytesReader, lines, open, readLines } from "kindfs";
import { inChild } from "../support/children.js";
import { failing, faulty } from "../support/faulty.js";
import { everything, failure, kindOf, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const mixed = () => readLines(fileWith(Buffer.from("1\n2\n\xff\n3\n", "latin1")));
const long = () => readLines(fileWith("line\n".repeat(100_000)));

test("a stream that is made early loses nothing, opens nothing until pulled, and can be run again", async () => {
  const path = scratch().at("late");
  const calls: string[] = [];
  const stream = faulty((call) => void calls.push(call))
    .readLines(path)
    .map((line) => line.toUpperCase());
  await value(stream.take(0).toArray());
  await sleep(50);
  expect(calls).toEqual([]);
  fs.writeFileSync(path, "a\nb\n");
  expect([await everything(stream), await value(stream.toArray())]).toEqual([
    ["A", "B"],
    ["A", "B"],
  ]);
});

test("a loop goes on past an error, and a fold stops at it", async () => {
  const stream = mixed()
    .map(Number)
    .filter((n) => n !== 2)
    .mapErr((error) => error.kind);
  expect(await everything(stream)).toEqual([1, { error: "InvalidEncoding" }, 3]);
  expect(await everything(stream.take(2))).toHaveLength(3);
  const seen: number[] = [];
  expect([await stream.forEach((n) => seen.push(n)), seen]).toEqual([err("InvalidEncoding"), [1]]);
});

test("take does no more work than it needs", async () => {
  let mapped = 0;
  expect(
    await value(
      long()
        .map(() => ++mapped)
        .take(2)
        .toArray(),
    ),
  ).toEqual([1, 2]);
  expect(mapped).toBe(2);
});

test("a fold waits for its callback, and ends at its Err", async () => {
  const log: string[] = [];
  const outcome = await mixed().forEach(async (line) => {
    log.push(line, await sleep(1, "done"));
    return line === "2" ? err("stop") : ok();
  });
  expect([outcome, log]).toEqual([err("stop"), ["1", "done", "2", "done"]]);
  const two = mixed().take(2);
  expect(await two.reduce((sum, line) => sum + line, "")).toEqual(ok("12"));
  expect(await two.reduce((sum, line) => okAsync(sum + line), "")).toEqual(ok("12"));
  expect(await two.reduce(() => errAsync("no"), "")).toEqual(err("no"));
});

test("every way out closes the file", async () => {
  const throwing = () => JSON.parse("{");
  for await (const line of long()) if (line.isOk()) break;
  await expect(long().forEach(throwing)).rejects.toThrow(SyntaxError);
  await expect(everything(long().map(throwing))).rejects.toThrow(SyntaxError);
  const iterator = long()[Symbol.asyncIterator]();
  const pending = iterator.next();
  await iterator.return!();
  expect(await pending).toEqual({ done: true, value: undefined });
});

test("calls of next that do not wait for each other keep their order", async () => {
  const iterator = lines(bytesReader("a\nb"))[Symbol.asyncIterator]();
  const steps = await Promise.all([1, 2, 3, 4].map(() => iterator.next()));
  expect(steps.map((step) => step.value?.value)).toEqual(["a", "b", undefined, undefined]);
});

test("a failed close is an error of the stream", async () => {
  const stream = failing("close", "EIO")
    .readLines(fileWith("a\n"))
    .mapErr((error) => ({ kind: error.code }));
  expect(await everything(stream)).toEqual(["a", { error: { kind: "EIO" } }]);
  expect(await kindOf(stream.toArray())).toBe("EIO");
  expect(await failure(stream.forEach(() => err({ kind: "Own" })))).toEqual({
    kind: "Own",
    suppressed: [{ kind: "EIO" }],
  });
});

test("a failure to read is the last item", async () => {
  expect(await everything(readLines(scratch().dir))).toMatchObject([
    { error: { kind: "IsDirectory", op: "readLines" } },
  ]);
});

test("a signal stops a stream between two lines", async () => {
  const controller = new AbortController();
  let count = 0;
  const stream = readLines(fileWith("a\nb\nc\n"), { signal: controller.signal });
  expect([await kindOf(stream.forEach(() => controller.abort(++count))), count]).toEqual([
    "Aborted",
    1,
  ]);
});

test("a file that the caller opened stays open", async () => {
  await using file = await value(open(fileWith("a\nb\n")));
  expect(await value(lines(file).take(1).toArray())).toEqual(["a"]);
  expect(await value(file.seek(0))).toBe(0);
});

test("a few lines that are kept do not keep the whole file", async () => {
  const path = fileWith(
    `${"an ordinary line of the log\n".repeat(2000)}ERROR: one that is kept\n`.repeat(1000),
  );
  const script = `const kept = (await k.readLines(args[0]).filter((line) => line.startsWith("ERROR")).toArray()).value;
    gc(); say([kept.length, process.memoryUsage().heapUsed < 20e6]);`;
  expect(await inChild(script, [path], { env: { NODE_OPTIONS: "--expose-gc" } })).toEqual([
    1000,
    true,
  ]);
});
