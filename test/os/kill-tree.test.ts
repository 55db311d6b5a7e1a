// killTree, by process groups. What Windows does is in test/portable.
import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import * as k from "kindfs";
import { run, startProcess } from "kindfs/os";
import { execute, scriptArgs } from "../support/children.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

needs("sh", "/proc");

/** One that no one has reaped yet has ended all the same. */
function isRunning(pid: number) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** Makes sure that a grandchild does not outlast its test. */
function own(text: unknown) {
  const pid = Number(String(text));
  onTestFinished(() => void (isRunning(pid) && process.kill(pid, "SIGKILL")));
  return pid;
}

/** Starts a shell script whose first line of output is the id of its own child. */
async function family(script: string, options) {
  const child = await value<any, any>(startProcess("sh", ["-c", script], options));
  return { child, pid: own(await value(k.bufferedReader(child.stdout).readLine())) };
}

const sleeper = "sleep 100 >/dev/null 2>&1 & echo $!";

test.each([true, false])("close, with killTree %s", async (killTree) => {
  const { child, pid } = await family(`${sleeper}; wait`, { killTree, graceMs: 200 });
  await value(child.close());
  expect(isRunning(pid)).toBe(!killTree);
});

test("a grandchild gets the grace even though the child has ended, and then SIGKILL", async () => {
  const { dir, at } = scratch();
  const slow = `trap "sleep 0.1; : >cleaned" TERM; echo $$; while :; do sleep 0.02; done`;
  const { child, pid } = await family(`sh -c '${slow}' & wait`, { killTree: true, cwd: dir });
  await value(child.close());
  expect(fs.existsSync(at("cleaned"))).toBe(true);
  expect(isRunning(pid)).toBe(false);
});

test("kill and a signal reach what a child has left behind", async () => {
  for (const how of ["kill", "abort"]) {
    const stop = new AbortController();
    const { child, pid } = await family(sleeper, {
      killTree: true,
      signal: stop.signal,
      graceMs: 200,
    });
    await value(k.readAll(child.stderr));
    expect(await value(child.wait())).toEqual({ exitCode: 0, signal: null });
    expect(isRunning(pid)).toBe(true);
    if (how === "kill") await value(child.kill());
    else stop.abort();
    await expect.poll(() => isRunning(pid), { timeout: 10_000 }).toBe(false);
    await value(child.close());
  }
});

test("a tree that has ended is NotFound, and a released one is left alone", async () => {
  await using ended = await value(startProcess("true", [], { killTree: true }));
  await value(ended.wait());
  const { child, pid } = await family(sleeper, { killTree: true });
  child.release();
  await value(child.close());
  expect(await kindOf(ended.kill())).toBe("NotFound");
  expect(isRunning(pid)).toBe(true);
});

test("run stops the tree when it fails, and what is left when it succeeds", async () => {
  const { dir, at } = scratch();
  const options = { killTree: true, graceMs: 200, cwd: dir, maxBytes: 100 };
  const { stdout } = await value(run("sh", ["-c", sleeper], options));
  const kind = await kindOf(run("sh", ["-c", `${sleeper} >pid; yes; wait`], options));
  const pids = [stdout, fs.readFileSync(at("pid"))].map(own);
  expect([kind, ...pids.map(isRunning)]).toEqual(["TooLarge", false, false]);
});

test("the tree is outside its parent's group, and runMain's signal passes Ctrl-C on to it", async () => {
  const { at } = scratch();
  const script = `${sleeper} >"$0"; cut -d" " -f5 /proc/$$/stat /proc/$PPID/stat >"$1"; kill -INT $PPID; wait`;
  const main = `await os.runMain((signal) => os.run("sh", ["-c", ...args], { signal, killTree: true, graceMs: 200 }))`;
  const { status } = await execute(
    process.execPath,
    scriptArgs(main, [script, at("pid"), at("groups")]),
  );
  const groups = new Set(fs.readFileSync(at("groups"), "utf8").trim().split("\n"));
  expect(status).toBe("SIGINT");
  expect(groups.size).toBe(2);
  expect(isRunning(own(fs.readFileSync(at("pid"))))).toBe(false);
});

test("killTree must be true or false", async () => {
  expect(await failure(run("true", [], { killTree: "yes" as any }))).toMatchObject({
    kind: "InvalidArgument",
    message: "run true: killTree must be true or false, not a string",
  });
});
