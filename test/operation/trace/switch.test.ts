// Turning tracing on and off, and all that it must leave as it is.
import { runInNewContext } from "node:vm";
import { buildSync, transformSync } from "esbuild";
import { okAsync } from "neverthrow";
import { afterEach, describe, expect, test, vi } from "vitest";
import { formatError, host, readLines, readText, retry, scoped, toError, traceCalls } from "kindfs";
import * as tasks from "kindfs/fp-ts";
import { execute, inChild, repository } from "../../support/children.js";
import { needs } from "../../support/needs.js";
import { operations } from "../../support/operations.js";
import { failure } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";
import { asUser } from "../../support/user.js";

// esbuild starts a helper on first use and keeps it, which must not be taken for a leak.
transformSync("");

afterEach(() => {
  traceCalls(false);
  vi.restoreAllMocks();
});

const isTraced = `(async () => k.formatError((await k.readText("")).error).includes("  at "))()`;

describe("the switch", () => {
  test.each([
    ["1", "", true],
    ["true", "", true],
    ["0", "", false],
    [undefined, "", false],
    ["1", "k.traceCalls(false);", false],
    ["0", "k.traceCalls(true);", true],
    [undefined, `process.env.KINDFS_TRACE = "1";`, true],
  ])("with KINDFS_TRACE=%s and `%s` is %s", async (KINDFS_TRACE, first, on) => {
    const script = `${first} say(await ${isTraced})`;
    expect(await inChild(script, [], { env: { KINDFS_TRACE } })).toBe(on);
  });

  test.each([
    ["granted", [true, 1]],
    ["prompt", [false, 0]],
    ["denied", [false, 0]],
  ])("reads the variable only where Deno would allow it: %s", async (state, outcome) => {
    const script = `let reads = 0;
      globalThis.Deno = { permissions: { querySync: () => ({ state: args[0] }) } };
      process.env = { get KINDFS_TRACE() { return reads++, "1"; } };
      say([await ${isTraced}, reads]);`;
    expect(await inChild(script, [state])).toEqual(outcome);
  });

  test("is off where reading the variable throws", async () => {
    const script = `process.env = { get KINDFS_TRACE() { throw new Error("refused"); } };`;
    expect(await inChild(`${script} say(await ${isTraced})`)).toBe(false);
  });

  test("when off, captures no stack", async () => {
    const { at } = scratch();
    const capture = vi.spyOn(Error, "captureStackTrace");
    const captures = async () => {
      capture.mockClear();
      await failure(readLines(at("a")).toArray());
      void (await tasks.readText(at("a"))());
      // Node captures one for each of its own errors.
      return capture.mock.calls.filter(([holder]) => !(holder instanceof Error)).length;
    };
    expect(await captures()).toBe(0);
    traceCalls(true);
    expect(await captures()).toBeGreaterThan(0);
  });
});

test.each(Object.keys(operations))("%s is traced, and its error is the same data", async (op) => {
  const { at } = scratch();
  const call = () => failure(operations[op](host, at("bad\0"), at("other")));
  const plain = await call();
  traceCalls(true);
  const traced = await call();
  expect(formatError(traced).split("\n")[1]).toMatch(/^ {2}at .*support\/operations\.ts:\d+/);
  expect(traced).toStrictEqual(plain);
  expect(Reflect.ownKeys(traced)).toEqual(Reflect.ownKeys(plain));
  expect(JSON.stringify(traced)).toBe(JSON.stringify(plain));
  expect(formatError(structuredClone(traced))).toBe(formatError(plain));
});

test("an error of the program's own, which may be shared, gets no trace", async () => {
  traceCalls(true);
  const empty = { kind: "Empty" };
  const outcome = scoped(async function* () {
    return yield* readText("")
      .mapErr(() => empty)
      .map(() => readText(""));
  });
  expect(formatError(await failure(outcome))).toBe("Empty");
});

test("an operation passed by name is traced to the enclosing call, never to neverthrow", async () => {
  traceCalls(true);
  const path = scratch().at("a");
  const byName = () => okAsync(path).andThen(readText);
  expect(formatError(await failure(byName()))).not.toContain("neverthrow");
  const enclosing = () => retry(byName, { kinds: [] });
  expect(formatError(await failure(enclosing())).split("\n")[1]).toMatch(/^ {2}at enclosing /);
});

test("an Error made by toError keeps the trace, and shows it once", async () => {
  traceCalls(true);
  const error = await failure(readText(scratch().at("a")));
  expect(formatError(error)).toContain("switch.test.ts");
  expect(formatError(toError(error))).toBe(formatError(error));
});

describe("the settings of Error", () => {
  test.each([
    ["Error.stackTraceLimit = 0", true],
    ["Error.stackTraceLimit = Infinity", true],
    ["Object.freeze(Error)", true],
    ["delete Error.stackTraceLimit", false],
    ["Error.prepareStackTrace = (_, sites) => sites", false],
    ["Error.prepareStackTrace = (e) => { if (!(e instanceof Error)) throw e; }", false],
  ])("are left as found after %s", async (setting, traced) => {
    const script = `${setting};
      const state = () => [Error.stackTraceLimit, Error.prepareStackTrace, Object.keys(Error).join()];
      const before = state();
      k.traceCalls(true);
      say([await ${isTraced}, state().every((now, at) => now === before[at])]);`;
    expect(await inChild(script)).toEqual([traced, true]);
  });
});

test("runMain shows the line in the TypeScript source, for kindfs/os too", async () => {
  const main = `import { requireEnv, run, runMain } from "kindfs/os";
    interface Unused {
      lines: "that the compiler drops";
    }
    function build(name: string) {
      return run(name, []);
    }
    await runMain(build("./missing"));
    await runMain(requireEnv("KINDFS_UNSET"));`;
  const { code } = transformSync(main, {
    loader: "ts",
    sourcemap: "inline",
    sourcefile: "main.ts",
  });
  const { dir, at } = asUser({ "main.js": code });
  const { status, stderr } = await execute(process.execPath, ["--enable-source-maps", "main.js"], {
    cwd: dir,
    env: { KINDFS_TRACE: "1" },
  });
  expect(status).toBe(1);
  expect(stderr.split("\n")).toEqual([
    expect.stringMatching(/^NotFound: run /),
    `  at build (${at("main.ts")}:6:14)`,
    expect.stringContaining(`${at("main.ts")}:8:19`),
    expect.stringContaining("KINDFS_UNSET"),
    expect.stringContaining(`${at("main.ts")}:9:19`),
    "",
  ]);
});

test("kindfs/errors runs with no process and no captureStackTrace, as in a browser", () => {
  needs("the built package");
  const { outputFiles } = buildSync({
    stdin: { contents: `export * from "kindfs/errors"`, resolveDir: repository },
    bundle: true,
    write: false,
    globalName: "k",
  });
  const script = `delete Error.captureStackTrace; ${outputFiles[0].text}
    k.formatError(k.toError({ kind: "Gone", message: "gone", cause: k.fromNodeError("odd") }))`;
  expect(runInNewContext(script)).toMatch(/^Gone: gone\n {2}caused by Io: unknown: odd/);
});
