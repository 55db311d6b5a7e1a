// .ci/run and test:all leave no check out, and report each step's verdict.
import fs from "node:fs";
import { delimiter } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { groups, steps } from "../scripts/steps.js";
import { execute, repository } from "./support/children.js";
import { needs } from "./support/needs.js";
import { scratch } from "./support/scratch.js";

/** These only run what the steps run, in other ways. */
const notSteps = ["test:all", "test:quick", "test:watch"];

test("each script that tests or lints is a step of test:all", () => {
  const used = groups.get("all")!.map((name) => steps.get(name)!.find((arg) => arg !== "run"));
  const checks = Object.keys(manifest.scripts).filter((name) => /^(test|lint|docs)/.test(name));
  expect(new Set(used), "Add the script to scripts/steps.js").toEqual(
    new Set(checks.filter((name) => !notSteps.includes(name))),
  );
});

describe(".ci/run", () => {
  needs("sh");

  /** The clone is shallow until a fetch, which runs $FETCH in place of reaching a remote. */
  const git = `file 755 #!/bin/sh
    if [ "$1" = fetch ]; then echo "$*" >> "$LOG"; eval "$FETCH"
    elif [ -n "$FETCH" ] && [ ! -e "$LOG.fetched" ]; then echo true
    else echo false; fi`;

  /** Runs it with an npm that only logs its arguments, and fails when they are `failing`. */
  async function run(args: string[], { failing = "", fetch = "" } = {}) {
    const { dir, at } = scratch({
      npm: 'file 755 #!/bin/sh\necho "$*" >> "$LOG"; [ "$*" != "$FAILING" ]',
      git,
      strace: "file 755 #!/bin/sh",
      log: "",
    });
    const PATH = dir + delimiter + process.env.PATH;
    const env = { PATH, LOG: at("log"), FAILING: failing, FETCH: fetch };
    const result = await execute("bash", [`${repository}.ci/run`, ...args], { cwd: dir, env });
    return { ...result, calls: fs.readFileSync(at("log"), "utf8").split("\n").slice(0, -1) };
  }

  test("installs, and runs the checks for every change", async () => {
    const later = ["test:faults", "test:portable", "lint:package", "docs", "test:releases"];
    expect(await run([])).toMatchObject({
      status: 0,
      calls: ["ci --prefer-offline", "run lint", "test", ...later.map((script) => `run ${script}`)],
    });
  });

  test("with `all`, goes on after a failure and ends with each verdict and time", async () => {
    const { status, stdout } = await run(["all"], { failing: "run test:faults" });
    const rows = [...steps.keys(), "total"].map((name) => [
      name,
      ["faults", "total"].includes(name) ? "FAILED" : "passed",
      expect.stringMatching(/^\d+:\d\d$/),
    ]);
    const table = stdout.split("\n\n").at(-1)!.trim().split("\n");
    expect(table.map((line) => line.split(/ +/))).toEqual(rows);
    expect(status).toBe(1);
  });

  test("runs one step, as a job of the workflow does", async () => {
    expect(await run(["node-24"])).toMatchObject({
      status: 0,
      calls: ["ci --prefer-offline", "run test:nodes -- 24"],
    });
  });

  test.each([...groups.get("ci")!])("fails if only the step %s fails", async (name) => {
    expect(await run([], { failing: steps.get(name)!.join(" ") })).toMatchObject({ status: 1 });
  });

  test("fetches the history of a shallow clone", async () => {
    expect(await run(["releases"], { fetch: 'touch "$LOG.fetched"' })).toMatchObject({
      status: 0,
      calls: ["fetch --unshallow", "ci --prefer-offline", "run test:releases"],
    });
  });

  test.each(["exit 128", "exit 0"])("stops if a fetch brings nothing: %s", async (fetch) => {
    expect(await run([], { fetch })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("git history, which could not be fetched"),
      calls: ["fetch --unshallow"],
    });
  });

  test("fetches nothing for steps that need no history", async () => {
    expect(await run(["lint"], { fetch: "exit 128" })).toMatchObject({
      status: 0,
      calls: ["ci --prefer-offline", "run lint"],
    });
  });

  test("refuses an unknown step before it installs anything", async () => {
    expect(await run(["lint", "tset"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('There is no step "tset"'),
      calls: [],
    });
  });
});
