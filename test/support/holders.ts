// Other processes that hold a lock.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { basename, dirname } from "node:path";
import { onTestFinished } from "vitest";
import { packageFolder, scriptArgs } from "./children.js";
import { needs } from "./needs.js";

/** The directory of a path's lock. */
export const lockDirectory = (path: string) => `${dirname(path)}/.${basename(path)}.kindfs-lock`;

/** The claims on a path. */
export const claimsOn = (path: string) =>
  fs.readdirSync(lockDirectory(path)).map((name) => `${lockDirectory(path)}/${name}`);

/** Starts a script, which ends with the test at the latest. */
export function start(script: string, args: string[], before: string[] = []) {
  const [command, ...rest] = [...before, process.execPath, ...scriptArgs(script, args)];
  if (command === "sh") needs("sh");
  const child = spawn(command, rest, { cwd: packageFolder, stdio: ["pipe", "pipe", "inherit"] });
  const ended = once(child, "close");
  const kill = async () => {
    child.kill("SIGKILL");
    await ended;
  };
  onTestFinished(kill);
  return { child, ended, kill, [Symbol.asyncDispose]: kill };
}

/** A process that holds the lock on a path until its input ends, and then runs `last`. */
export async function holder(path: string, last = "await held.close();", before: string[] = []) {
  const started = start(
    `const held = (await k.lock(args[0]))._unsafeUnwrap(); say(process.pid);
     await new Promise((done) => process.stdin.on("end", done).resume()); ${last}`,
    [path],
    before,
  );
  const [said] = await once(started.child.stdout, "data");
  return { ...started, pid: Number(said) };
}

/** Makes a claim look as if nobody had touched it for some seconds. */
export function age(claim: string, seconds: number) {
  const then = Date.now() / 1000 - seconds;
  fs.utimesSync(claim, then, then);
}
