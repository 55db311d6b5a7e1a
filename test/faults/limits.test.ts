// Input past each limit is refused under a cap on memory, and on processor time, that the input would break.
import fs from "node:fs";
import { expect, test } from "vitest";
import { inChild } from "../support/children.js";
import { scratch, sparse } from "../support/scratch.js";

const GiB = 2 ** 30;
const nested = (path: string) => fs.writeFileSync(path, "[".repeat(1e6) + "]".repeat(1e6));
const manyWrong = (path: string) => fs.writeFileSync(path, JSON.stringify(Array(200_000).fill(1)));
const huge = (size: number) => (path: string) => void sparse(path, size);
const none = () => undefined;

/** The kilobytes past 100 MB that Node reserves in order to start. From Node 24, that is half a gigabyte. */
const reserved = await inChild(`import fs from "node:fs";
  say(Math.max(0, /VmData:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1] - 100 * 1024))`);

/** `ulimit -d` caps all that a process allocates, buffers included; `-t` its seconds of processor. */
const capped = (megabytes: number) => ({
  ulimit: `-d ${megabytes * 1024 + reserved} && ulimit -t 20`,
});

test.each([
  ["k.readFile(path)", huge(2 * GiB), 300, "TooLarge"],
  ["k.readText(path)", huge(GiB / 4 + 1), 300, "TooLarge"],
  ["k.readJson(path, t.unknown)", huge(100 * GiB), 300, "TooLarge"],
  [`k.readText("/dev/zero")`, none, 600, "TooLarge"],
  [`k.readFile("/dev/zero")`, none, 2500, "TooLarge"],
  [`k.bracket(k.open("/dev/zero"), (file) => k.readAll(file))`, none, 2500, "TooLarge"],
  ["k.readLines(path).toArray()", huge(100 * GiB), 500, "TooLarge"],
  [`k.readJsonLines("/dev/zero", t.unknown).toArray()`, none, 500, "TooLarge"],
  [
    "k.bracket(k.open(path), (file) => k.scan(file, k.splitWords).toArray())",
    huge(100 * GiB),
    500,
    "TooLarge",
  ],
  [
    "k.bracket(k.open(path), (file) => k.bufferedReader(file).readLine())",
    huge(100 * GiB),
    500,
    "TooLarge",
  ],
  [`os.run("cat", ["/dev/zero"])`, none, 700, "TooLarge"],
  ["k.readJson(path, Nested)", nested, 600, "TooLarge"],
  ["k.readJson(path, t.array(t.string))", manyWrong, 400, "InvalidShape"],
  // The cap is real: a file within the limit does not fit under it, and that is an error too.
  ["k.readFile(path)", huge(GiB), 300, "Exhausted"],
])("%s (case %#)", async (call, make, megabytes, kind) => {
  const path = scratch().at("input");
  make(path);
  const script = `import * as t from "io-ts"; const [path] = args; const Nested = t.recursion("Nested", () => t.array(Nested)); say(kind(await ${call}))`;
  expect(await inChild(script, [path], capped(megabytes))).toBe(kind);
});
