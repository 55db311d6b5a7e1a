// What is recorded of a running program, and that one which never ends does not stop the rest.
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.js";
import { ProgramRunner } from "./program-runner.js";

/** Runs modules one after another, and returns the facts of each. */
async function factsOf(sources: string[], timeoutMs = 60_000) {
  const modules = Object.fromEntries(sources.map((code, at) => [`${at}/main.js`, code]));
  const project = scratch({ "package.json": '{ "type": "module" }', ...modules }).dir;
  const runner = new ProgramRunner(project, timeoutMs);
  const facts: Record<string, string>[] = [];
  try {
    for (const at of sources.keys())
      facts.push(await runner.run({ folder: join(project, `${at}`), files: [] }));
  } finally {
    await runner.stop();
  }
  return facts;
}

const busy = `import fs from "node:fs";
  fs.rmSync("notes.txt");
  console.log("hello");
  process.exitCode = 3;
  process.env.LEFT_OVER = "1";
  export const error = Promise.resolve({ op: "read", kind: "Io", message: "failed" });`;

test("records values, messages, output, files and the exit code", async () => {
  expect(await factsOf([busy])).toEqual([
    {
      ends: "yes",
      "value of error": '{ kind: "Io", op: "read" }',
      "wording of error": '"failed"',
      stdout: '"hello\\n"',
      "wording of stderr": "",
      files: "notes.txt: removed",
      "exit code": "3",
    },
  ]);
});

test("a program sees nothing of the one before it", async () => {
  const next = `import fs from "node:fs";
    export const seen = [fs.existsSync("notes.txt"), process.env.LEFT_OVER];`;
  const [, facts] = await factsOf([busy, next]);
  expect(facts).toMatchObject({
    "value of seen": "[true, undefined]",
    stdout: "",
    "exit code": "0",
  });
});

test.each([
  ["await new Promise(() => {});", "no, it hangs"],
  ["process.exit(4);", "no, it exits with 4"],
  ["throw new RangeError('bug');", "no, it throws RangeError: bug"],
])("%s is reported, and the next program runs", async (code, ends) => {
  expect(await factsOf([code, ""])).toMatchObject([{ ends }, { ends: "yes" }]);
});

test("an endless loop is reported once its time is up", async () => {
  expect(await factsOf(["for (;;);"], 500)).toMatchObject([{ ends: "no, it hangs" }]);
});
