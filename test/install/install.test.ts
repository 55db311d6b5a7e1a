import fs from "node:fs";
import { expect, test } from "vitest";
import { execute, repository } from "../support/children.js";
import { scratch } from "../support/scratch.js";
import { install, npm, tarball } from "./projects.js";

const job = `
  const Task = t.type({ name: t.string });
  const load = (path) => readJson(path, Task).mapErr(translateSome({ NotFound: (e) => ({ kind: "TaskFileUnavailable", path: e.path }) }));
  Promise.all([load("task.json"), load("missing.json")]).then(([good, missing]) => {
    console.log(good.value.name, missing.error.kind, load("task.json") instanceof ResultAsync);
  });`;

const files = {
  "package.json": "{}",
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
    await install(cwd, source(), "io-ts", "fp-ts");
    for (const script of ["job.mjs", "job.cjs"]) {
      expect(await execute(process.execPath, [script], { cwd })).toMatchObject({
        status: 0,
        stdout: "build TaskFileUnavailable true\n",
      });
    }
    await npm(repository, "run", "build:examples");
    fs.copyFileSync(`${repository}build/examples/fp-ts-loader/main.js`, at("loader.mjs"));
    expect(await execute(process.execPath, ["loader.mjs", "task.json"], { cwd })).toMatchObject({
      status: 0,
      stdout: '"build" has 0 steps\n',
    });
    expect(await execute(process.execPath, ["loader.mjs", "no.json"], { cwd })).toMatchObject({
      status: 66,
      stderr: expect.stringMatching(/^TaskFileUnavailable/),
    });

    fs.cpSync(`${repository}build/examples/task-runner`, at("runner"), { recursive: true });
    fs.writeFileSync(at("runner/package.json"), '{ "type": "module" }');
    const task = at("node_modules/kindfs/examples/task-runner/data/release.json");
    expect(
      await execute(process.execPath, ["runner/main.js", "--run", task], { cwd }),
    ).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("built\npublished\n"),
    });
  },
);
