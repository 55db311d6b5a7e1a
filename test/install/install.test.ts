import fs from "node:fs";
import { expect, test } from "vitest";
import { execute, repository } from "../support/children.js";
import { tsc } from "../support/compilers.js";
import { scratch } from "../support/scratch.js";
import { install, tarball } from "./projects.js";

const job = `
  const Task = t.type({ name: t.string });
  const load = (path) => readJson(path, Task).mapErr(translateSome({ NotFound: (e) => ({ kind: "TaskFileUnavailable", path: e.path }) }));
  Promise.all([load("task.json"), load("missing.json")]).then(([good, missing]) => {
    console.log(good.value.name, missing.error.kind, load("task.json") instanceof ResultAsync);
  });`;

const files = {
  "package.json": '{ "type": "module" }',
  "task.json": '{ "name": "build", "steps": [] }',
  "job.mjs": `import { readJson, translateSome } from "kindfs"; import * as t from "io-ts"; import { ResultAsync } from "neverthrow"; ${job}`,
  "job.cjs": `const { readJson, translateSome } = require("kindfs"), t = require("io-ts"), { ResultAsync } = require("neverthrow"); ${job}`,
};

test.each([
  ["the packed tarball", tarball],
  ["a git URL", () => `git+file://${repository}`],
])(
  "installed from %s, it runs the main job by import and by require, the fp-ts loader and the task runner",
  async (_, source) => {
    const { dir: cwd, at } = scratch(files);
    await install(cwd, source(), "io-ts", "fp-ts", "@types/node@20.19");
    for (const script of ["job.mjs", "job.cjs"]) {
      expect(await execute(process.execPath, [script], { cwd })).toMatchObject({
        status: 0,
        stdout: "build TaskFileUnavailable true\n",
      });
    }

    // The examples are compiled from the package's own copy of them, against its own types.
    fs.cpSync(at("node_modules/kindfs/examples"), at("examples"), { recursive: true });
    expect(await tsc("typescript", at("examples"))).toMatchObject({ status: 0, stdout: "" });
    const run = (name: string, ...args: string[]) =>
      execute(process.execPath, [`build/examples/${name}/main.js`, ...args], { cwd });
    expect(await run("fp-ts-loader", "task.json")).toMatchObject({
      status: 0,
      stdout: '"build" has 0 steps\n',
    });
    expect(await run("fp-ts-loader", "no.json")).toMatchObject({
      status: 66,
      stderr: expect.stringMatching(/^TaskFileUnavailable/),
    });
    const release = "examples/task-runner/data/release.json";
    expect(await run("task-runner", "--run", release)).toEqual({
      status: 0,
      stdout: 'task "release", steps ["build","publish"]\nbuilt\npublished\n',
      stderr: "",
    });
    expect(await run("task-runner")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/built\npublished\n[^]*TaskFileUnavailable[^]*StepFailed/),
    });
  },
);
