import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { createFsFromVolume, Volume } from "memfs";
import { describe, expect, test } from "vitest";
import { fileSystem } from "kindfs";
import { sweepFaults } from "kindfs/testing";
import { loadTask } from "../../examples/task-runner/storage.js";
import { execute, repository } from "../support/children.js";
import { examplesIn } from "../support/manual.js";
import { needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

const example = (name: string, ...args: string[]) =>
  execute(process.execPath, [`build/examples/${name}/main.js`, ...args]);
const data = "examples/task-runner/data";

describe("the task runner", () => {
  test("shows a good file and real failures, and exits with 0", async () => {
    needs("permission bits");
    const { status, stdout } = await example("task-runner");
    const kinds = [
      "TaskFileUnavailable",
      "TaskFileMalformed",
      "TaskFileMalformed",
      "TaskInvalid",
      "StepFailed",
      "PermissionDenied",
    ];
    expect(status).toBe(0);
    expect(stdout.match(/^[A-Z]\w+(?=: )/gm)).toEqual(kinds);
    expect(stdout.includes("built\npublished\n")).toBe(true);
  });

  test.each([
    [[`${data}/release.json`], 0, /^task "release", steps \["build","publish"\]\n$/],
    [["--run", `${data}/release.json`], 0, /built\npublished\n$/],
    [[`${data}/missing.json`], 66, /no task file at .*missing.json/],
    [[`${data}/trailing-comma.json`], 65, /at line 4, column 41/],
    [[`${data}/wrong-shape.json`], 65, /^[^]*?steps\[1\].command: [^[]*steps\[2\].id: [^[]*$/],
    [["--run", `${data}/failing.json`], 1, /step test failed[^]*2 tests failed/],
  ])("given %j exits with %d", async (args, expected, words) => {
    const { status, stdout, stderr } = await example("task-runner", ...args);
    expect([status, stdout + stderr]).toEqual([expected, expect.stringMatching(words)]);
  });

  test("reports on every task file in a directory, and says which failed", async () => {
    const { status, stdout, stderr } = await example("task-runner", "--run", data);
    expect(status).toBe(1);
    expect(stdout).toContain("built\npublished\n");
    expect(stderr).toMatch(/^TasksFailed: 4 of 5 task files failed/);
    const failed = [...stderr.matchAll(/- .*\/(.*)\n +caused by (\w+)/g)];
    expect(failed.map(([, file, kind]) => `${file} ${kind}`)).toEqual([
      "failing.json StepFailed",
      "trailing-comma.json TaskFileMalformed",
      "windows-1252.json TaskFileMalformed",
      "wrong-shape.json TaskInvalid",
    ]);
  });

  test("exits with 0 for a directory of good task files, whatever else it holds", async () => {
    const { dir } = scratch({ "a.json": '{ "name": "a", "steps": [] }', "notes.txt": "" });
    expect(await example("task-runner", dir)).toEqual({
      status: 0,
      stdout: 'task "a", steps []\n',
      stderr: "",
    });
  });

  test("says which command is not installed", async () => {
    const task = JSON.stringify({ name: "a", steps: [{ id: "one", command: "no-such-program" }] });
    expect(await example("task-runner", "--run", fileWith(task))).toMatchObject({
      status: 127,
      stderr: expect.stringContaining("step one needs no-such-program"),
    });
  });

  test("says when its output cannot be written", async () => {
    needs("/dev/full");
    const command = [
      process.execPath,
      "build/examples/task-runner/main.js",
      `${data}/release.json`,
    ];
    expect(await execute("sh", ["-c", '"$@" >/dev/full', "sh", ...command])).toMatchObject({
      status: 74,
      stderr: expect.stringMatching(/^OutputFailed/),
    });
  });

  test("reaches every error of its storage layer in a sweep", async () => {
    const fresh = () =>
      fileSystem(
        createFsFromVolume(Volume.fromJSON({ "/task.json": '{ "name": "a", "steps": [] }' })),
      );
    const reached: Record<string, unknown[]> = {};
    await value(
      sweepFaults(
        fresh,
        (fs) => loadTask(fs, "/task.json"),
        (outcome, { fault }) => {
          (reached[
            outcome.match(
              () => "ok",
              (error) => error.kind,
            )
          ] ??= []).push(fault?.kind);
        },
      ),
    );
    expect(reached).toEqual({
      ok: [undefined],
      TaskFileUnavailable: ["NotFound", "NotDirectory", "InvalidPath", "IsDirectory"],
      TaskFileMalformed: ["InvalidEncoding", "InvalidJson"],
      TaskInvalid: ["InvalidShape"],
      StorageFailed: ["Io", "Exhausted", "TooLarge"],
      PermissionDenied: ["PermissionDenied"],
    });
  });
});

describe("the log summary", () => {
  const log = gzipSync(
    '{"level":"info","ms":1}\n{"level":"info","ms":2}\n\n{"level":\n{"level":"loud","ms":1}\n{"level":"warn","ms":5}\n',
  );

  test("sums up the good records, and reports the bad ones by line", async () => {
    const { status, stdout, stderr } = await example("log-summary", fileWith(log));
    expect([status, stdout, stderr.match(/line \d/g)]).toEqual([
      0,
      "info: 2 records, mean 1.5 ms\nwarn: 1 records, mean 5.0 ms\nbad: 2 records\n",
      ["line 4", "line 5"],
    ]);
  });

  test("fails on a log that is cut short, missing or a directory", async () => {
    const runs = await Promise.all(
      [fileWith(log.subarray(0, -12)), scratch().at("no"), scratch().dir].map((path) =>
        example("log-summary", path),
      ),
    );
    expect(runs).toMatchObject([
      { status: 1, stderr: expect.stringContaining("UnexpectedEof") },
      { status: 66, stdout: "" },
      { status: 1, stderr: expect.stringContaining("is a directory") },
    ]);
  });
});

describe("the recipes", () => {
  const page = fs.readFileSync(`${repository}docs/recipes.md`, "utf8");
  const recipes = examplesIn("recipes", page).filter(({ sort }) => sort === "output");
  const importing = (entry: string) =>
    recipes.map(({ code }) => code).filter((code) => code.includes(`from "${entry}"`));
  const inFpTs = importing("kindfs/fp-ts");

  test.each(["loadConfig", "addUser", "develop"])("run %s in both styles", (name) => {
    const having = (programs: string[]) => programs.filter((code) => code.includes(name));
    expect(having(importing("neverthrow")), "in neverthrow").toHaveLength(1);
    expect(having(inFpTs), "in fp-ts").toHaveLength(1);
  });

  test("in fp-ts convert nothing, and never name neverthrow", () => {
    const conversion = /neverthrow|(?<!\.)(to|from)(Task)?Either|\.(isOk|isErr|andThen)/g;
    expect(inFpTs).toHaveLength(3);
    expect(inFpTs.join("").match(conversion)).toBeNull();
  });
});
