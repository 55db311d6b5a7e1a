// Finding, stopping and releasing programs.
import assert from "node:assert/strict";
import childProcess from "node:child_process";
import fs from "node:fs";
import { describe, test } from "node:test";
import { lines } from "kindfs";
import { run, startProcess } from "kindfs/os";
import { eventually, fails, gives, scratch, value } from "./support/checks.js";
import { isRunning, isWindows, onWindows, program, withoutTreeKill } from "./support/system.js";

const node = process.execPath;
const idle = "setTimeout(() => {}, 60_000)";
const output = (running) => running.map(({ stdout }) => String(stdout).trim());

describe("finding a program", onWindows, () => {
  const says = (word) => `@echo ${word}\r\n`;

  test("goes by PATH, and then by PATHEXT", async (t) => {
    const layout = {
      "a/npm": "#!/bin/sh",
      "a/npm.cmd": says("cmd"),
      "a/npm.bat": says("bat"),
      "a/npm.com/": "",
      "b c/npm.bat": says("later"),
      "b c/x.y.cmd": says("dotted"),
    };
    const { dir, at } = scratch(t, layout);
    const Path = `${at("missing")};;${at("a")};"${at("b c")}"`;
    const found = (name, PATHEXT = ".COM;.JS;.CMD;.BAT") =>
      output(run(name, [], { cwd: dir, env: { Path, PATHEXT } }));
    await gives(found("npm"), "cmd");
    await gives(found("npm", ".BAT;.CMD"), "bat");
    await gives(found("NPM.bat"), "bat");
    await gives(found("x.y"), "dotted");
    await gives(found("b c/npm"), "later");
    await fails(found("npm", ".EXE"), "NotFound");
  });

  test("never looks in the working directory, unless the command says so", async (t) => {
    const { dir, at } = scratch(t, { "other.cmd": says("ran") });
    fs.copyFileSync(node, at("tool.exe"));
    for (const name of ["tool", "tool.exe", "other"])
      await fails(run(name, ["-v"], { cwd: dir }), "NotFound");
    await gives(output(run("./tool", ["-v"], { cwd: dir })), process.version);
  });
});

describe("a batch file", onWindows, () => {
  /** A script like npm's, which passes its arguments on to Node. */
  function shim(t) {
    const layout = {
      "a (b) & c/echo.cmd": `@"${node}" "%~dp0echo.cjs" %*\r\n`,
      "a (b) & c/echo.cjs": "console.log(JSON.stringify(process.argv.slice(2)))",
    };
    const { dir, at, holds } = scratch(t, layout);
    return {
      echo: (args) => run(at("a (b) & c/echo"), args, { cwd: dir }),
      unchanged: () => holds(layout),
    };
  }

  test("gets its arguments as text", async (t) => {
    const { echo, unchanged } = shim(t);
    const args = [
      "plain",
      "",
      "a b",
      "a&b",
      "& echo x > made",
      "^",
      "a^b",
      "|",
      "<a>",
      "(a)",
      "!PATH!",
      "a,b;c=d",
      "é日",
      "\t",
      "*",
      '"',
      'a"b',
      '"a b"',
      '" & echo x > made & "',
      '\\" & echo x > made',
      "a\\",
      "a b\\",
      "a b\\\\",
      'a\\\\"b',
    ];
    await gives(output(echo(args)).map(JSON.parse), args);
    unchanged();
  });

  test("is not started with an argument that cannot be made safe", async (t) => {
    const { echo, unchanged } = shim(t);
    for (const arg of ["%PATH%", "100%", "a\necho x > made", "a\rb", "a\x1ab"]) {
      const { message } = await fails(echo(["fine", arg]), "InvalidArgument");
      assert.match(message, /args\[1\] holds % or a control character/);
    }
    await fails(echo(["a".repeat(9000)]), "TooLarge");
    unchanged();
  });

  test("gives its exit code", async (t) => {
    await fails(run(scratch(t, { "a.bat": "@exit /b 7\r\n" }).at("a.bat")), "Exited", {
      exitCode: 7,
    });
  });
});

test("a child that is signalled shows the signal", async () => {
  for (const [send, signal] of [
    [(child) => child.kill(), "SIGKILL"],
    [(child) => child.signal(15), "SIGTERM"],
  ]) {
    const child = await value(startProcess(node, ["-e", idle]));
    await value(child.signal(0));
    await value(send(child));
    await gives(child.wait(), { exitCode: null, signal });
    await value(child.close());
  }
});

test("a signal that Windows lacks does not kill the child", onWindows, async () => {
  const child = await value(startProcess(node, ["-e", idle]));
  await fails(child.signal("SIGHUP"), "Unsupported");
  assert.ok(isRunning(child.pid));
  await value(child.close());
});

/** Has another process start a child that waits for a file, and then exit. Gives the child's id. */
async function orphan(at, then) {
  const waiter = `setInterval(() => fs.existsSync(process.argv[1]) && process.exit(fs.writeFileSync(process.argv[2], "")), 20); setTimeout(process.exit, 60_000)`;
  const args = JSON.stringify(["-e", waiter, at("go"), at("lived")]);
  const source = `const { value: child } = await os.startProcess(process.execPath, ${args}); await k.stdout.write(String(child.pid)); ${then}`;
  return Number(await value(output(run(node, program(source)))));
}

test("a released child outlives its parent", async (t) => {
  const { at } = scratch(t);
  await orphan(at, "child.release();");
  fs.writeFileSync(at("go"), "");
  await eventually(() => fs.existsSync(at("lived")));
});

test("a child that was not released ends with its parent", onWindows, async (t) => {
  const pid = await orphan(scratch(t).at, "process.exit();");
  await eventually(() => !isRunning(pid));
});

describe("killTree", () => {
  // On Windows, Node itself would end a child that is not detached.
  const parent = `const { pid } = child_process.spawn(process.execPath, ["-e", "${idle}"], { stdio: "ignore", detached: ${isWindows} });
    console.log(pid); ${idle}`;

  test("stops the child's own child", { skip: withoutTreeKill() }, async () => {
    for (const end of ["close", "kill"]) {
      const child = await value(startProcess(node, ["-e", parent], { killTree: true }));
      const [pid] = await value(lines(child.stdout).take(1).map(Number).toArray());
      assert.ok(isRunning(pid));
      await value(child[end]());
      await gives(child.wait(), { exitCode: null, signal: end === "kill" ? "SIGKILL" : "SIGTERM" });
      await eventually(() => !isRunning(pid));
      await value(child.close());
    }
  });

  test(
    "has taskkill go first, and ends the child even if taskkill does not",
    onWindows,
    async (t) => {
      const { spawn } = childProcess;
      for (const works of [true, false]) {
        const child = await value(startProcess(node, ["-e", idle], { killTree: true }));
        const seen = [];
        const mock = t.mock.method(childProcess, "spawn", (file, args) => {
          seen.push([file.toLowerCase(), args, isRunning(child.pid)]);
          return spawn(node, ["-e", works ? `process.kill(${child.pid})` : "process.exit(1)"]);
        });
        await value(child.close());
        mock.mock.restore();
        const taskkill = `${process.env.SystemRoot}\\system32\\taskkill.exe`.toLowerCase();
        assert.deepEqual(seen, [[taskkill, ["/pid", String(child.pid), "/t", "/f"], true]]);
        await gives(child.wait(), { exitCode: null, signal: "SIGTERM" });
      }
    },
  );
});
