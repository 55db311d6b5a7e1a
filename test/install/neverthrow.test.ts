// A project keeps the version of neverthrow that it has.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { tsc } from "../support/compilers.js";
import { job, jobGives, node, workspace } from "./projects.js";

const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: ["node"] };

const typed = `import * as k from "kindfs"; import { ok } from "neverthrow";
  const steps: string[] = [];
  const outcome = await k.scoped(async function* (own) {
    const file = yield* own(k.create("a"));
    try {
      steps.push(String(yield* file.write("abc").safeUnwrap()));
      return ok(yield* k.readText("no").safeUnwrap());
    } finally {
      steps.push("finally");
    }
  });
  if (outcome.isErr()) {
    const kind: k.Row<"create" | "write" | "readText" | "close"> = outcome.error.kind;
    console.log(...steps, kind);
  }`;

describe.each([
  ["7.0.0", "needs neverthrow 8.1 or later"],
  ["7.2", "needs neverthrow 8.1 or later"],
  ["8.0", "needs neverthrow 8.1 or later"],
  ["8.1.0", "true"],
])("neverthrow %s", (version, said) => {
  const project = workspace(`neverthrow@${version}`, "@types/node@20.19");

  test("runs the job", async () => {
    const { dir, modules } = project({
      "main.mjs": `import * as k from "kindfs"; import * as sync from "kindfs/sync"; ${job}
        console.log(await job(k, sync, "."));`,
    });
    expect(fs.existsSync(`${modules}/kindfs/node_modules/neverthrow`)).toBe(false);
    expect(await node(dir, "main.mjs")).toBe(`${jobGives}\n`);
  });

  test("compiles and runs a scope that uses safeUnwrap", async () => {
    const { dir } = project({
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "main.mts": typed,
    });
    expect(await tsc("typescript-7", dir)).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(await node(dir, "main.mjs")).toBe("3 finally NotFound\n");
  });

  test("a bare yield* works, or says what it needs", async () => {
    const { dir } = project({
      "main.mjs": `import * as k from "kindfs"; import { ok } from "neverthrow";
        await k.scoped(async function* () { return ok(yield* k.exists(".")); })
          .then(({ value }) => console.log(value), ({ message }) => console.log(message));`,
    });
    expect(await node(dir, "main.mjs")).toContain(said);
  });
});
