// Takes locks while strace fails the calls that a share may refuse, and checks in its log that each fault fired.
import fs from "node:fs";
import { expect, test } from "vitest";
import { inChild } from "../support/children.js";
import { isRoot, needs } from "../support/needs.js";
import { scratch } from "../support/scratch.js";

needs("strace");

/** Runs a script on a file that holds 0, in a directory that a group may write to. */
async function underFault(calls: string, fault: string, script: string, only: string[] = []) {
  const { dir, at } = scratch({ a: "0" });
  if (isRoot) fs.chownSync(dir, 60_001, 60_100);
  fs.chmodSync(dir, isRoot ? 0o775 : 0o777);
  const log = scratch().at("log");
  const injection = ["-e", `trace=${calls}`, "-e", `inject=${calls}:error=${fault}`];
  const said = await inChild(
    `import fs from "node:fs"; import * as t from "io-ts"; import * as sync from "kindfs/sync";
     const [path, directory] = args; const now = { wait: false };
     const claim = () => directory + "/" + fs.readdirSync(directory)[0];
     const until = async (met) => { while (!met()) await new Promise((done) => setTimeout(done, 10)); };
     ${script}`,
    [at("a"), at(".a.kindfs-lock")],
    {
      before: ["strace", "-f", "-qq", "-o", log, ...only, ...injection],
      // strace counts for each thread apart, and cannot see into io_uring.
      env: { UV_THREADPOOL_SIZE: "1", UV_USE_IO_URING: "0" },
    },
  );
  const [code] = fault.split(":");
  expect(fs.readFileSync(log, "utf8")).toMatch(new RegExp(`= -1 ${code} .*\\(INJECTED\\)`));
  expect(fs.readdirSync(dir)).toEqual(["a"]);
  return said;
}

const chmods = "?chmod,fchmod,fchmodat";
const chowns = "?chown,fchown,?lchown,fchownat";

test.each([
  [chmods, "EPERM"],
  [chmods, "EOPNOTSUPP"],
  [chowns, "EPERM"],
  [`${chmods},${chowns},utimensat`, "ENOSYS"],
])("locks and updates work when %s give %s", async (calls, fault) => {
  if (calls === chowns) needs("root");
  const said = await underFault(
    calls,
    fault,
    `const held = (await k.lock(path))._unsafeUnwrap();
     const outcomes = [await k.lock(path, now), await held.verify(), await held.close()].map(kind);
     const updates = [await k.updateJson(path, t.number, (n) => n + 1), sync.updateJson(path, t.number, (n) => n + 1)];
     say([...outcomes, ...updates.map((update) => update.value ?? update.error.message)]);`,
  );
  expect(said).toEqual(["Busy", "ok", "ok", 1, 2]);
});

test.each(["EPERM", "ENOSYS"])("the heartbeat works when utimensat gives %s", async (fault) => {
  const said = await underFault(
    "utimensat",
    fault,
    `const every = setInterval; globalThis.setInterval = (tick) => every(tick, 50);
     const held = (await k.lock(path))._unsafeUnwrap();
     const made = fs.statSync(claim()).mtimeMs;
     await until(() => fs.statSync(claim()).mtimeMs > made);
     globalThis.setInterval = every;
     say([await held.verify(), await held.close()].map(kind));`,
  );
  expect(said).toEqual(["ok", "ok"]);
});

test("a claim goes by itself after a close that met a read-only disk", async () => {
  const said = await underFault(
    "?rmdir,unlinkat",
    "EROFS:when=1..3",
    `const closed = await k.lock(path).andThen((held) => held.close());
     await until(() => !fs.existsSync(directory));
     say(closed.error.code);`,
  );
  expect(said).toBe("EROFS");
});

test("a first lock that finds no descriptor leaves the next its true name", async () => {
  const said = await underFault(
    "openat",
    "EMFILE:when=1",
    `const first = await k.lock(path);
     if (first.isOk()) await first.value.close();
     const held = (await k.lock(path))._unsafeUnwrap();
     const started = Number(claim().split("-").at(-2));
     say([kind(first), started > 0, kind(await held.close())]);`,
    ["-P", "/proc/sys/kernel/random/boot_id"],
  );
  expect(said).toEqual(["Exhausted", true, "ok"]);
});
