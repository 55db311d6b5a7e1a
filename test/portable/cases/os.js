// The environment, places and processes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { hostname, tmpdir } from "node:os";
import { isAbsolute } from "node:path";
import * as t from "io-ts";
import { fails, gives, value } from "../support/checks.js";
import { isWindows, program } from "../support/system.js";

const node = process.execPath;

/** Runs work, and then puts the environment back. */
async function restoringEnv(work) {
  const saved = { ...process.env };
  try {
    await work();
  } finally {
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, saved);
  }
}

export default {
  "setEnv unsetEnv clearEnv lookupEnv requireEnv environ expand expandEnv readEnv": (k) =>
    restoringEnv(async () => {
      await value(k.setEnv("KINDFS_A", "é"));
      await value(k.setEnv("KINDFS_EMPTY", ""));
      assert.deepEqual(
        [k.lookupEnv("KINDFS_A"), k.lookupEnv("KINDFS_EMPTY"), k.environ().KINDFS_A],
        ["é", "", "é"],
      );
      assert.deepEqual([k.expandEnv("${KINDFS_A}!"), k.expand("$a", () => "b")], ["é!", "b"]);
      await gives(k.readEnv(t.strict({ KINDFS_A: t.string })), { KINDFS_A: "é" });
      const respelled = k.readEnv(t.strict({ Kindfs_a: t.string }));
      await (isWindows ? gives(respelled, { Kindfs_a: "é" }) : fails(respelled, "InvalidShape"));
      await value(k.unsetEnv("KINDFS_A"));
      await fails(k.requireEnv("KINDFS_A"), "MissingEnv");
      k.clearEnv();
      assert.deepEqual(k.environ(), {});
    }),
  "userHomeDir userCacheDir userConfigDir": (k, scratch) =>
    restoringEnv(async () => {
      const { dir } = scratch();
      const names = "HOME USERPROFILE LocalAppData AppData XDG_CACHE_HOME XDG_CONFIG_HOME";
      for (const name of names.split(" ")) process.env[name] = dir;
      await gives(k.userHomeDir(), dir);
      for (const place of [k.userCacheDir(), k.userConfigDir()])
        assert.ok((await value(place)).startsWith(dir));
    }),
  async "cwd chdir executable hostname tempDir"(k, scratch) {
    const [before, { dir, at }] = [process.cwd(), scratch({ a: "a" })];
    await value(k.chdir(dir));
    try {
      await gives(k.cwd(), dir);
      await gives(k.readText("a"), "a");
      await fails(k.chdir(at("missing")), "NotFound");
      await fails(k.chdir(at("a")), "NotDirectory");
    } finally {
      process.chdir(before);
    }
    await gives(k.executable().map(isAbsolute), true);
    await gives(k.hostname(), hostname());
    assert.equal(k.tempDir(), tmpdir());
  },
  async "userId groupId effectiveUserId effectiveGroupId groupIds"(k) {
    const { getuid, getgid, geteuid, getegid, getgroups } = process;
    const pairs = [
      [k.userId, getuid],
      [k.groupId, getgid],
      [k.effectiveUserId, geteuid],
      [k.effectiveGroupId, getegid],
      [k.groupIds, getgroups],
    ];
    for (const [own, nodes] of pairs)
      await (isWindows ? fails(own(), "Unsupported") : gives(own(), nodes()));
  },
  async run(k, scratch) {
    const { dir, at } = scratch({ file: "" });
    const args = ['a "b" \\', "", "%PATH% $HOME &", "a\nb"];
    const source =
      "JSON.stringify([process.argv.slice(1), process.cwd(), process.env.A, String(fs.readFileSync(0))])";
    const options = { cwd: dir, env: { ...process.env, A: "é" }, input: "in" };
    const { stdout } = await value(k.run(node, ["-p", source, ...args], options));
    assert.deepEqual(JSON.parse(stdout), [args, dir, "é", "in"]);
    await fails(k.run(node, ["-e", "console.error('why'); process.exit(3)"]), "Exited", {
      exitCode: 3,
      stderr: "why\n",
    });
    await fails(k.run("kindfs-no-such-program"), "NotFound");
    await fails(k.run(node, [], { cwd: at("missing") }), "NotFound", { path: at("missing") });
    await fails(k.run(node, [], { cwd: at("file") }), "NotDirectory", { path: at("file") });
    await fails(
      k.run(node, ["-e", "setTimeout(() => {}, 60_000)"], { signal: AbortSignal.timeout(200) }),
      "TimedOut",
    );
  },
  async "startProcess findProcess"(k) {
    const echo = await value(k.startProcess(node, ["-e", "process.stdin.pipe(process.stdout)"]));
    await gives(
      k.findProcess(echo.pid).map(({ pid }) => pid),
      echo.pid,
    );
    await value(echo.stdin.write("é").andThen(() => echo.stdin.close()));
    await gives(k.readAll(echo.stdout).map(String), "é");
    await gives(echo.wait(), { exitCode: 0, signal: null });
    await fails(echo.kill(), "NotFound");
    await value(echo.close());
    await fails(k.findProcess(2 ** 31 - 4), "NotFound");
  },
  async runMain(k) {
    // The test runner sets the exit code too, once any other case has failed.
    const { exitCode } = process;
    await k.runMain(k.cwd());
    assert.equal(process.exitCode, exitCode);
    const source = `await os.runMain((signal) => k.readFile("missing", { signal }), { NotFound: 66 });`;
    const { status, stderr } = spawnSync(node, program(source), { encoding: "utf8" });
    assert.deepEqual(
      [status, stderr],
      [66, "NotFound: readFile missing: no such file or directory\n"],
    );
  },
};
