// runMain with a function, in a child that the test sends real signals to.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { execute, packageFolder, repository, scriptArgs } from "../support/children.js";
import { needs } from "../support/needs.js";
import { scratch } from "../support/scratch.js";

needs("signals");

const prelude = `import { err, ok, ResultAsync } from "neverthrow";
  const handlers = () => process.eventNames().filter((name) => /^SIG/.test(String(name)));
  const idle = (signal) => (console.log("ready"), k.stdin.read(Buffer.alloc(1), { signal }));`;

/** Runs a script, and sends it the next signal each time that it prints something. */
async function signalled(script: string, signals: NodeJS.Signals[], args: string[] = [], gap = 0) {
  const child = spawn(process.execPath, scriptArgs(`${prelude}\n${script}`, args), {
    cwd: packageFolder,
    timeout: 20_000,
    killSignal: "SIGKILL",
  });
  const said = { stdout: "", stderr: "" };
  const left = [...signals];
  child.stderr.on("data", (chunk) => (said.stderr += chunk));
  child.stdout.on("data", (chunk) => {
    said.stdout += chunk;
    const next = left.shift();
    if (next) void sleep(gap).then(() => child.kill(next));
  });
  const [code, signal] = await once(child, "close");
  child.stdin.destroy();
  return { status: code ?? signal, ...said };
}

/** A program whose clean-up prints a line and then does `rest`. */
const cleaningUp = (rest: string) =>
  `await os.runMain((signal) => k.bracket({ close: async () => { console.log("closing"); ${rest} } }, () => idle(signal)))`;
const pause = (ms: number) => `await new Promise((done) => setTimeout(done, ${ms}));`;

describe.each(["SIGINT", "SIGTERM"] as const)("after %s, runMain", (name) => {
  test("lets scopes clean up and output drain, then ends quietly by that signal", async () => {
    const { dir } = scratch();
    const script = `await os.runMain((signal) => k.scoped(async function* (own) {
        yield* own(k.tempDirectory({ dir: args[0] }));
        yield* (yield* own(k.create(args[0] + "/log").map(k.bufferedWriter))).write("kept");
        yield* own({ close: () => ok(console.log("a".repeat(2e6))) });
        yield* idle(signal);
      }), { Aborted: 3 });
      console.log("after")`;
    const { status, stdout, stderr } = await signalled(script, [name], [dir]);
    expect([status, stdout.length, stderr]).toEqual([name, "ready\n".length + 2e6 + 1, ""]);
    expect([fs.readdirSync(dir), fs.readFileSync(`${dir}/log`, "utf8")]).toEqual([["log"], "kept"]);
  });

  test.each([0, 100])("ends at a Ctrl-C %d ms later, though clean-up is stuck", async (gap) => {
    const script = `process.on("exit", () => console.error("exit handler")); ${cleaningUp(pause(1e6))}`;
    expect(await signalled(script, [name, "SIGINT"], [], gap)).toMatchObject({
      status: "SIGINT",
      stderr: "exit handler\n",
    });
  });
});

describe("an interrupted runMain", () => {
  test.each([
    ["gives Ok", "idle(signal).orElse(ok)"],
    ["translates the error", `idle(signal).mapErr((cause) => ({ kind: "Own", cause }))`],
    ["throws the signal's reason", "idle(signal).mapErr(() => signal.throwIfAborted())"],
    ["has a handler of its own", `(process.on("SIGTERM", () => 0), idle(signal))`],
    ["leaves a timer running", "(setInterval(() => 0, 1000), idle(signal))"],
  ])("ends quietly by the signal when the program %s", async (_, body) => {
    expect(await signalled(`await os.runMain((signal) => ${body})`, ["SIGTERM"])).toEqual({
      status: "SIGTERM",
      stdout: "ready\n",
      stderr: "",
    });
  });

  test("reports a clean-up that failed", async () => {
    expect(await signalled(cleaningUp(`return err({ kind: "Lost" })`), ["SIGINT"])).toMatchObject({
      status: "SIGINT",
      stderr: expect.stringContaining("also Lost"),
    });
  });

  test("goes on cleaning up after a second SIGTERM", async () => {
    const script = cleaningUp(`${pause(800)} return ok(console.log("closed"))`);
    expect(await signalled(script, ["SIGTERM", "SIGTERM"])).toMatchObject({
      status: "SIGTERM",
      stdout: "ready\nclosing\nclosed\n",
    });
  });

  test("does not lose a signal that comes just before the program ends", async () => {
    const script = `await os.runMain(() => k.exists(".").map(() => process.kill(process.pid, "SIGTERM")))`;
    expect((await signalled(script, [])).status).toBe("SIGTERM");
  });

  test("leaves a pipe that it shares with the next command blocking", async () => {
    needs("/proc");
    const script = `await os.runMain(() => k.stdout.write("a\\n").map(() => process.kill(process.pid, "SIGTERM")))`;
    const shell = '{ "$@"; grep flags /proc/self/fdinfo/1; } | cat';
    const { stdout } = await execute("sh", [
      "-c",
      shell,
      "sh",
      process.execPath,
      ...scriptArgs(script),
    ]);
    expect(stdout).toMatch(/^a\nflags:\s+\d+\n$/);
    expect(parseInt(stdout.split(/\s+/)[2], 8) & fs.constants.O_NONBLOCK).toBe(0);
  });
});

describe("signal handlers", () => {
  test.each([
    ["Ok", "ok()", 0, ""],
    ["Err", `err({ kind: "Own" })`, 7, "Own\n"],
    ["a throw", `JSON.parse("{")`, 0, "SyntaxError\n"],
    ["no Result", "5", 1, "runMain must be given a Result\n"],
  ])("are there while the function runs, and gone after %s", async (_, last, status, stderr) => {
    const script = `await os.runMain(() => (say(handlers()), ${last}), { Own: 7 }).catch((e) => console.error(e.name)); say(handlers())`;
    expect(await signalled(script, [])).toEqual({
      status,
      stdout: '["SIGINT","SIGTERM"]\n[]\n',
      stderr: expect.stringContaining(stderr.trim()),
    });
  });

  test("are installed by no other operation, nor by runMain of a result", async () => {
    const script = `const seen = []; process.on("newListener", (name) => /^SIG/.test(String(name)) && seen.push(name));
      const [k, os] = await Promise.all(["", "/os", "/fp-ts", "/testing"].map((name) => import("kindfs" + name)));
      await os.runMain(k.scoped(async function* (own) {
        const dir = args[0];
        yield* own(k.tempDirectory({ dir }));
        yield* own(k.tempFile({ dir }));
        yield* k.writeJson(dir + "/a", 1).andThen(() => k.copyTree(dir + "/a", dir + "/b"));
        yield* k.move(dir + "/b", dir + "/c");
        await k.watch(dir, { signal: AbortSignal.timeout(300) }).toArray();
        yield* own(os.startProcess("sleep", ["1000"]));
        yield* os.run("true");
        yield* k.readAll(k.stdin);
      }));
      console.log(JSON.stringify(seen))`;
    const args = ["--input-type=module", "-e", `const args = process.argv.slice(1); ${script}`];
    expect(await execute(process.execPath, [...args, scratch().dir])).toEqual({
      status: 0,
      stdout: "[]\n",
      stderr: "",
    });
  });

  test("are named in the source of no other module", () => {
    const listeners = /process\s*\.\s*(on|once|addListener|prepend\w*Listener)\((?!\s*"exit")/;
    const files = fs
      .readdirSync(`${repository}/src`, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .filter((name) => listeners.test(fs.readFileSync(`${repository}/src/${name}`, "utf8")));
    expect(files).toEqual(["os/interrupts.ts"]);
  });
});
