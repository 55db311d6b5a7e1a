// What the system under test can do. Each lack is found by trying plain Node, never by assuming.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { newFolder, wipe } from "./checks.js";

export const isWindows = process.platform === "win32";

/** The options of a test of what only Windows does. */
export const onWindows = { skip: !isWindows && "only Windows does this" };

/** `false` if `attempt` works in a folder that has a file, and otherwise the reason to skip. */
function unlessNodeCan(what, attempt) {
  const dir = newFolder();
  try {
    fs.writeFileSync(join(dir, "file"), "");
    attempt(join(dir, "file"), join(dir, "new"));
    return false;
  } catch (error) {
    return `plain node:fs cannot ${what} here (${error.code})`;
  } finally {
    wipe(dir);
  }
}

export const withoutLinks = unlessNodeCan("make a symbolic link", (file, path) => {
  fs.symlinkSync(file, path);
  fs.readlinkSync(path);
});

export const withoutReadOnlyRemoval = unlessNodeCan("remove a read-only file", (file) => {
  fs.chmodSync(file, 0o444);
  fs.unlinkSync(file);
});

/** `false` if a whole tree of processes can be ended, and otherwise the reason to skip. */
export function withoutTreeKill() {
  if (!isWindows) return false;
  const child = spawn(process.execPath, ["-e", "setTimeout(() => {}, 60_000)"], {
    stdio: "ignore",
  });
  const { status } = spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  child.kill();
  return status !== 0 && "plain taskkill refuses /t here";
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // A process that no one has reaped yet has ended all the same.
    return (
      process.platform !== "linux" || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"))
    );
  } catch {
    return false;
  }
}

/** The arguments that make Node run a module in which `k` is kindfs and `os` is kindfs/os. */
export function program(source) {
  const [main, os] = ["kindfs", "kindfs/os"].map((name) =>
    JSON.stringify(import.meta.resolve(name)),
  );
  const prelude = `import * as k from ${main}; import * as os from ${os};`;
  return ["--input-type=module", "-e", `${prelude} ${source}`];
}
