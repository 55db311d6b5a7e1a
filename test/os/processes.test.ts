import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { relative } from "node:path";
import { ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import { findProcess, run, startProcess } from "kindfs/os";
import { failingReader } from "kindfs/testing";
import { execute, inChild, scriptArgs } from "../support/children.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { asOrdinaryUser, scratch } from "../support/scratch.js";

needs("sh");

const sh = (script: string, options?) => run("sh", ["-c", script], options);
const output = (running) => value<any, any>(running).then(({ stdout }) => String(stdout));

/** Ends a process that a test's child left behind. */
const reap = (pidFile: string) => process.kill(Number(fs.readFileSync(pidFile, "utf8")), "SIGKILL");

describe("run", () => {
  test("passes arguments as they are, with a directory and an environment", async () => {
    const { dir } = scratch();
    expect(await output(run("printf", ["[%s]", "$HOME; *", "", "a b"]))).toBe("[$HOME; *][][a b]");
    expect(
      await output(
        run("/bin/sh", ["-c", 'echo "$PWD $A $HOME$B"'], {
          cwd: dir,
          env: { A: "1", B: undefined },
        }),
      ),
    ).toBe(`${dir} 1 \n`);
  });

  test("sets PWD to the child's directory, unless the environment is given", async () => {
    const { dir, at } = scratch({ "real/file": "", link: "link real" });
    const pwd = (options) => output(run("printenv", ["PWD"], { accept: [0, 1], ...options }));
    expect([
      await pwd({ cwd: at("link") }),
      await pwd({ cwd: relative(".", dir) }),
      await pwd({ cwd: dir, env: { PWD: "/own" } }),
      await pwd({ cwd: dir, env: {} }),
    ]).toEqual([`${at("link")}\n`, `${dir}\n`, "/own\n", ""]);
    await using child = await value(startProcess("printenv", ["PWD", "PATH"], { cwd: dir }));
    expect(await value(k.lines(child.stdout).toArray())).toEqual([dir, process.env.PATH]);
  });

  test("searches the child's PATH, and gives it sockets for pipes", async () => {
    needs("Linux's devices");
    const { dir } = scratch({ tool: "file 755 #!/bin/sh\necho found" });
    const env = { PATH: dir };
    expect([
      await output(run("tool", [], { env })),
      await kindOf(run("true", [], { env })),
      await kindOf(run("tool", [], { env: {} })),
      await kindOf(run("true", [], { env: {} })),
    ]).toEqual(["found\n", "NotFound", "NotFound", "ok"]);
    expect(await failure(run("cat", ["/dev/stdin"], { input: "a" }))).toMatchObject({
      kind: "Exited",
      stderr: expect.stringContaining("/dev/stdin"),
    });
  });

  test("carries binary input and both outputs at once", async () => {
    const data = randomBytes(3e6);
    for (const input of [data, k.bytesReader(data)]) {
      const { stdout, stderr } = await value(sh("head -c 300000 /dev/zero >&2; cat", { input }));
      expect(stdout.equals(data)).toBe(true);
      expect(stderr.length).toBe(300_000);
    }
    expect(await output(run("cat"))).toBe("");
  });

  test("gives Exited or Killed, with stderr in a field and not in the message", async () => {
    const error = await failure(sh("echo hunter2; echo why >&2; exit 3"));
    expect(error).toStrictEqual({
      kind: "Exited",
      op: "run",
      path: "sh",
      code: "ERR_EXITED",
      message: "run sh: exited with status 3",
      exitCode: 3,
      stderr: "why\n",
    });
    expect(await failure(sh("kill -USR1 $$"))).toMatchObject({ kind: "Killed", signal: "SIGUSR1" });
    expect(await value(sh("exit 1", { accept: [0, 1] }))).toMatchObject({ exitCode: 1 });
  });

  test("goes by the exit status when the child does not read its input", async () => {
    for (const input of [Buffer.alloc(5e6), k.bytesReader(Buffer.alloc(5e6)), k.pipe().reader]) {
      expect([
        await kindOf(sh("exit 0", { input })),
        await kindOf(sh("exit 2", { input })),
      ]).toEqual(["ok", "Exited"]);
    }
  });

  test("stops a child whose input fails, so that it cannot take a part for the whole", async () => {
    const path = scratch().at("done");
    const input = failingReader(k.bytesReader("abcdef"), 3, "own");
    expect(await failure(run("sh", ["-c", 'read line; : >"$0"', path], { input }))).toBe("own");
    expect(fs.existsSync(path)).toBe(false);
  });

  test("accepts maxBytes of output, and stops a child that writes more", async () => {
    expect([
      await output(run("printf", ["abc"], { maxBytes: 3 })),
      await kindOf(run("yes", [], { maxBytes: 1e6 })),
      await kindOf(sh("exec yes >&2", { maxBytes: 1e6 })),
    ]).toEqual(["abc", "TooLarge", "TooLarge"]);
  });

  test("kills a child that ignores the request to stop", async () => {
    const pidFile = scratch().at("pid");
    const running = run("sh", ["-c", 'trap "" TERM; echo $$ >"$0"; exec sleep 1000', pidFile], {
      signal: AbortSignal.timeout(300),
      graceMs: 50,
    });
    expect([
      await kindOf(running),
      await kindOf(findProcess(Number(fs.readFileSync(pidFile, "utf8")))),
    ]).toEqual(["TimedOut", "NotFound"]);
  });

  test.each([
    ["times out", "wait", { signal: 300 }, "TimedOut"],
    ["ends", "echo said", { graceMs: 50 }, "said\n"],
  ])(
    "returns, and lets this process exit, when a child %s and its own child holds stdout",
    async (_, last, options, expected) => {
      const pidFile = scratch().at("pid");
      const script = `const options = ${JSON.stringify(options)}; options.signal &&= AbortSignal.timeout(options.signal);
      say(await os.run("sh", ["-c", 'sleep 1000 & echo $! >"$0"; ${last}', args[0]], options).match(({ stdout }) => String(stdout), (e) => e.kind))`;
      expect(await inChild(script, [pidFile]).finally(() => reap(pidFile))).toBe(expected);
    },
  );
});

describe.each([
  ["run", run],
  ["startProcess", startProcess],
] as const)("%s cannot start", (_, start: any) => {
  test("and names the directory or the program, whichever is at fault", async () => {
    const { dir, at } = scratch({ file: "" });
    const error = await failure(start("true", [], { cwd: at("no") }));
    expect(error.kind).toBe("NotFound");
    expect(error.path).toEqual(at("no"));
    expect(error.message.includes("true")).toBe(false);
    expect(await failure(start("true", [], { cwd: at("file") }))).toMatchObject({
      kind: "NotDirectory",
      path: at("file"),
    });
    expect(await failure(start("no-such-program", ["hunter2"], { cwd: dir }))).toSatisfy(
      (e: any) => e.path === "no-such-program" && !JSON.stringify(e).includes("hunter2"),
    );
  });

  test.each([
    [["a\0"], {}],
    ["a b", {}],
    [[1], {}],
    [[], { env: { "A=B": "" } }],
    [[], { env: { A: 1 } }],
    [[], { env: { A: "\ud800" } }],
    [[], { env: { "\ud800": "" } }],
    [[], { env: new Map([["A", "1"]]) }],
  ])("with the arguments %j and %j", async (args, options) => {
    expect(await kindOf(start("true", args, options))).toBe("InvalidArgument");
  });

  test("and a missing program is NotFound, even if PATH has a directory that is locked", () =>
    asOrdinaryUser(async () => {
      const { at } = scratch({ locked: "dir 000", "bin/plain": "file 644 " });
      const options = { env: { PATH: `${at("locked")}:${at("bin")}` } };
      expect([
        await kindOf(start("missing", [], options)),
        await kindOf(start("plain", [], options)),
      ]).toEqual(["NotFound", "PermissionDenied"]);
    }));

  test("with no descriptors free, and does not crash", async () => {
    const script = `import fs from "node:fs"; const held = [];
      try { for (;;) held.push(fs.openSync("/dev/null")); } catch {}
      const result = await os.${_}("true"); held.forEach((fd) => fs.closeSync(fd)); say(kind(result));`;
    expect(await inChild(script, [], { ulimit: "-n 64" })).toBe("Exhausted");
  });
});

describe("startProcess", () => {
  test("gives its streams as a writer and readers, and its end by wait", async () => {
    const outcome = k.scoped(async function* (own) {
      const child = yield* own(startProcess("sh", ["-c", "tr a-z A-Z; echo oops >&2; exit 4"]));
      yield* child.stdin.write("abc").andThen(() => child.stdin.close());
      const status = yield* child.wait();
      return ok([
        status,
        yield* child.wait(),
        String(yield* k.readAll(child.stdout)),
        yield* k.lines(child.stderr).toArray(),
      ]);
    });
    const status = { exitCode: 4, signal: null };
    expect(await value(outcome)).toEqual([status, status, "ABC", ["oops"]]);
  });

  test("can be signalled, until it has ended", async () => {
    await using child = await value(startProcess("sleep", ["1000"], { stdio: "ignore" }));
    expect(await kindOf(child.wait({ signal: AbortSignal.timeout(10) }))).toBe("TimedOut");
    expect(
      await Promise.all(
        ["SIGNOPE", "", undefined, 0].map((name: any) => kindOf(child.signal(name))),
      ),
    ).toEqual([...Array(3).fill("InvalidArgument"), "ok"]);
    expect(
      await value(
        findProcess(child.pid)
          .andThen((found) => found.signal("SIGINT"))
          .asyncAndThen(() => child.wait()),
      ),
    ).toEqual({ exitCode: null, signal: "SIGINT" });
    expect([
      await kindOf(child.kill()),
      await kindOf(child.stdin.write("a")),
      await value(k.readAll(child.stdout)),
    ]).toEqual(["NotFound", "BrokenPipe", Buffer.of()]);
  });

  test("is stopped by the end of its scope, or by its signal", async () => {
    const pid = await value(k.bracket(startProcess("sleep", ["1000"]), (child) => ok(child.pid)));
    expect(await kindOf(findProcess(pid))).toBe("NotFound");
    expect(
      await value(
        k.bracket(startProcess("sleep", ["1000"], { signal: AbortSignal.timeout(100) }), (child) =>
          child.wait(),
        ),
      ),
    ).toMatchObject({ signal: "SIGTERM" });
  });

  test("gives BrokenPipe for input that it will not read", async () => {
    await using child = await value(startProcess("true"));
    expect([
      await kindOf(child.stdin.write(Buffer.alloc(5e6))),
      await kindOf(child.wait()),
      await kindOf(child.stdin.close()),
    ]).toEqual(["BrokenPipe", "ok", "ok"]);
  });

  test("runs on alone once it is released", async () => {
    const script = `say((await k.bracket(os.startProcess("sleep", ["1000"], { stdio: "ignore" }), (child) => (child.release(), child.wait().mapErr((e) => [e.kind, child.pid])))).error)`;
    const [kind, pid] = await inChild(script);
    expect([kind, await kindOf(findProcess(pid).andThen((found) => found.kill()))]).toEqual([
      "Closed",
      "ok",
    ]);
  });
});

test.each([0, -1, 1.5, NaN, "1", 2 ** 32])("findProcess refuses %j", async (pid: any) => {
  expect(await kindOf(findProcess(pid))).toBe("InvalidArgument");
});

describe("runMain", () => {
  const main = (script: string) =>
    execute(process.execPath, scriptArgs(script, [scratch().at("no")]));

  test.each([
    ["{ NotFound: 66 }", 66],
    ["{ Io: 74 }", 1],
    ["undefined", 1],
    ["{ NotFound: 256 }", 1],
  ])("with the table %s prints the error and exits with %d", async (table, status) => {
    expect(await main(`await os.runMain(k.readFile(args[0]), ${table})`)).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringMatching(/^NotFound: readFile .*\n$/),
    });
  });

  test("is quiet for Ok, and for a kind whose code is 0", async () => {
    expect(
      await main(
        `await os.runMain(k.exists(args[0])); await os.runMain(k.readFile(args[0]), { NotFound: 0 })`,
      ),
    ).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("lets output drain, so that even process.exit after it loses none", async () => {
    const { status, stdout } = await main(
      `console.log("a".repeat(2e6)); k.stdout.write("b".repeat(2e6)); console.error("c".repeat(2e6)); await os.runMain(k.readFile(args[0])); process.exit()`,
    );
    expect([status, stdout.length]).toEqual([1, 4e6 + 1]);
  });

  test("lets output drain after Ok too", async () => {
    expect(
      (
        await main(
          `console.log("a".repeat(2e6)); await os.runMain(k.exists(args[0])); process.exit()`,
        )
      ).stdout,
    ).toHaveLength(2e6 + 1);
  });
});

test.each([
  ["has ended", "echo said", "ok"],
  [
    "has left a child of its own holding it",
    'sleep 1000 & echo $! >"$0"; echo said',
    "UnexpectedEof",
  ],
])("a signal loses none of the output of a child that %s", async (_, script, end) => {
  const [pidFile, controller] = [scratch().at("pid"), new AbortController()];
  await using child = await value(
    startProcess("sh", ["-c", script, pidFile], { signal: controller.signal }),
  );
  await value(child.wait());
  controller.abort();
  await new Promise((resolve) => setTimeout(resolve, 200));
  const out = k.bytesWriter();
  expect([await kindOf(k.copy(child.stdout, out)), out.text()]).toEqual([end, "said\n"]);
  if (end !== "ok") reap(pidFile);
});
