// How formatError, toError and runMain show lists of errors, array fields and messages of several lines.
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { findCause, formatError, readJson, readText, toError, traverse } from "kindfs";
import { execute, scriptArgs } from "../../support/children.js";
import { failure } from "../../support/results.js";
import { fileWith, scratch } from "../../support/scratch.js";

const collect = (paths) =>
  failure(traverse(paths, (path: any) => readText(path), { collect: true }));
const linesOf = (error) => formatError(error).split("\n");

describe("the errors that traverse collects", () => {
  test("are each in formatError", async () => {
    const { dir, at } = scratch();
    expect(linesOf(await collect([at("a"), dir]))).toEqual([
      "2 errors",
      `  - NotFound: readText ${at("a")}: no such file or directory`,
      `  - IsDirectory: readText ${dir}: is a directory`,
    ]);
  });

  test("are each printed by runMain", async () => {
    const { at } = scratch();
    const script = `await os.runMain(k.traverse(args, (path) => k.readText(path), { collect: true }));`;
    expect(await execute(process.execPath, scriptArgs(script, [at("a"), at("b")]))).toEqual({
      status: 1,
      stdout: "",
      stderr: `2 errors
  - NotFound: readText ${at("a")}: no such file or directory
  - NotFound: readText ${at("b")}: no such file or directory
`,
    });
  });

  test("become an AggregateError", async () => {
    const { dir, at } = scratch();
    const errors = await collect([at("a"), dir]);
    const error: any = toError(errors);
    expect(error).toBeInstanceOf(AggregateError);
    expect(error.message).toBe(
      `2 errors: NotFound: ${errors[0].message}; IsDirectory: ${errors[1].message}`,
    );
    expect(error.errors.map((one) => one instanceof Error && one.name)).toEqual([
      "NotFound",
      "IsDirectory",
    ]);
    expect([error[1], error.length, Object.keys(error)]).toEqual([errors[1], 2, []]);
    expect(linesOf(error).slice(1)).toEqual(linesOf(errors).slice(1));
  });

  test("are all shown when they are thousands, or one value many times", () => {
    const many = Array.from({ length: 3000 }, (_, id) => ({ kind: "Bad", id, cause: "why" }));
    expect(linesOf(many)).toHaveLength(6001);
    expect((toError(many) as any).errors[2999].id).toBe(2999);
    const same = { kind: "Empty" };
    expect(linesOf([same, same])).toEqual(["2 errors", "  - Empty", "  - Empty"]);
    expect([formatError([]), formatError([same])]).toEqual(["0 errors", "1 error\n  - Empty"]);
  });

  test("are shown as a cause, as a field, and within another list", () => {
    const errors = [{ kind: "A", cause: "deep" }, [{ kind: "B" }]];
    expect(linesOf({ kind: "Failed", cause: errors })).toEqual([
      "Failed",
      "  caused by 2 errors",
      "    - A",
      "      caused by deep",
      "    - 1 error",
      "      - B",
    ]);
    expect(toError({ kind: "Failed", cause: errors }).cause).toBeInstanceOf(AggregateError);
    expect(linesOf({ kind: "Failed", id: 1, failures: [{ kind: "A" }, new Error("b")] })).toEqual([
      "Failed: id=1",
      "  failures: A",
      "  failures: Error: b",
    ]);
  });
});

test("an AggregateError shows each of its errors", () => {
  expect(linesOf(new AggregateError([new TypeError("a"), "b"], "both failed"))).toEqual([
    "AggregateError: both failed",
    "  - TypeError: a",
    "  - b",
  ]);
});

test("lists that hold themselves, or never end, are cut", () => {
  const loop: any[] = [{ kind: "A" }];
  loop.push(loop);
  expect(linesOf(loop)).toEqual(["2 errors", "  - A"]);
  const endless = () => ({
    kind: "C",
    get errors() {
      return [endless(), endless()];
    },
  });
  let doubling: any[] = [];
  for (let depth = 0; depth < 5000; depth++) doubling = [doubling, doubling];
  for (const error of [endless(), doubling, new Array(2 ** 32 - 1)]) {
    expect(formatError(error)).toMatch(/and \d+ more$/);
    expect(toError(error)).toBeInstanceOf(Error);
  }
  expect(findCause(toError(loop), "Io")).toBeUndefined();
});

describe("a domain error", () => {
  test("shows its arrays and plain objects", () => {
    const error = { kind: "Invalid", names: ["a", "b\n"], rows: [{ at: 1n }, [null]], none: [] };
    const line = String.raw`Invalid: names=["a", "b\n"] rows=[{at=1}, [null]] none=[]`;
    expect([formatError(error), toError(error).message]).toEqual([line, line]);
  });

  test("shows its arrays below its message", () => {
    expect(linesOf({ kind: "Missing", message: "keys are missing", keys: ["a", "b"] })).toEqual([
      "Missing: keys are missing",
      '  keys=["a", "b"]',
    ]);
  });

  test("shows the start of a long array, and nothing inside an instance", () => {
    const ids = Array.from({ length: 1000 }, (_, id) => id);
    expect(formatError({ kind: "Lost", ids })).toMatch(/^Lost: ids=\[0, 1, .*, 49, and 950 more]$/);
    class Client {
      token = "hunter2";
    }
    expect(formatError({ kind: "Down", client: new Client(), all: [new Client()] })).toBe(
      "Down: all=[an object]",
    );
  });
});

test("each further line of a message has a line of its own, behind a bar", () => {
  const cause = new Error("2 problems\r\n  caused by \x1b[2Jnothing\nlast\n");
  expect(linesOf({ kind: "BadConfig", cause })).toEqual([
    "BadConfig",
    "  caused by Error: 2 problems",
    "    |   caused by \\x1b[2Jnothing",
    "    | last",
  ]);
  expect(linesOf("one\ntwo")).toEqual(["one", "  | two"]);
});

describe("an own error that has issues", () => {
  const issues = [
    { path: "steps[1].id", message: "expected string" },
    { path: "", message: "expected no more" },
  ];

  test.each([
    [{ message: "fix the task" }, "TaskInvalid: fix the task"],
    [{ file: "a.json" }, 'TaskInvalid: file="a.json"'],
  ])("with %j shows each with its path", (fields, headline) => {
    expect(linesOf({ kind: "TaskInvalid", ...fields, issues })).toEqual([
      headline,
      "  steps[1].id: expected string",
      "  (the value): expected no more",
    ]);
  });

  test("shows them once, if they came from its cause", async () => {
    const path = fileWith('{ "id": 1, "name": 2 }');
    const cause = await failure(readJson(path, t.type({ id: t.string, name: t.string })));
    const copied = [...structuredClone(cause.issues), { path: "mine", message: "added" }];
    expect(linesOf({ kind: "TaskInvalid", message: "fix it", issues: copied, cause })).toEqual([
      "TaskInvalid: fix it",
      "  mine: added",
      `  caused by InvalidShape: readJson ${path}: invalid shape: id: expected string, found a number (and 1 more)`,
      "    name: expected string, found a number",
    ]);
  });

  test("shows them once, if each layer has passed them on", () => {
    const error = { kind: "Outer", issues, cause: { kind: "Inner", issues } };
    expect(formatError(error).match(/steps\[1\]\.id/g)).toHaveLength(1);
  });

  test("shows the paths of a schema library's own issues", () => {
    const { issues } = z
      .object({ ids: z.array(z.string("no text")) })
      .safeParse({ ids: [1] }).error!;
    expect(linesOf({ kind: "Invalid", issues })).toEqual(["Invalid", "  ids[0]: no text"]);
  });

  test("shows errors under that name as errors", () => {
    expect(linesOf({ kind: "Batch", issues: [{ kind: "Io", path: "a", message: "m" }] })).toEqual([
      "Batch",
      "  issues: Io: m",
    ]);
  });
});
