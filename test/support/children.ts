import { spawn } from "node:child_process";
import { sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { needs } from "./needs.js";

/** It ends in a slash, and has only forward ones, which is how TypeScript spells paths on Windows too. */
export const repository = fileURLToPath(new URL("../..", import.meta.url)).replaceAll(sep, "/");

/** The package under test, where a child must start in order to import "kindfs": see from-source.js. */
export const packageFolder = process.env.KINDFS_FROM_SOURCE ?? repository;

/** The URL of its main module, for a Worker to import. */
export const mainModule = pathToFileURL(`${packageFolder}dist/index.js`).href;

/** Runs a program to its end. It is killed after 100 seconds, so that a hang is a failure. */
export function execute(
  command: string,
  args: string[],
  options: { cwd?: string; env?: object; input?: string; timeout?: number } = {},
) {
  if (command === "sh") needs("sh");
  return new Promise<{ status: number | string; stdout: string; stderr: string }>(
    (resolve, reject) => {
      const env = { ...process.env, ...options.env };
      const child = spawn(command, args, {
        cwd: options.cwd ?? packageFolder,
        env,
        timeout: options.timeout ?? 100_000,
        killSignal: "SIGKILL",
      });
      const said = { stdout: "", stderr: "" };
      for (const name of ["stdout", "stderr"] as const)
        child[name].setEncoding("utf8").on("data", (text) => (said[name] += text));
      child.stdin.on("error", () => undefined).end(options.input);
      child
        .on("error", reject)
        .on("close", (code, signal) => resolve({ status: code ?? signal!, ...said }));
    },
  );
}

/** The arguments that make Node run a script in which `k` is kindfs, `os` is kindfs/os and `args` are its own. */
export function scriptArgs(script: string, args: string[] = []) {
  const prelude = `import * as k from "kindfs"; import * as os from "kindfs/os"; const args = process.argv.slice(1);
    const kind = (r) => (r.isOk() ? "ok" : r.error.kind); const say = (v) => console.log(JSON.stringify(v));`;
  return ["--input-type=module", "-e", `${prelude}\n${script}`, "--", ...args];
}

/** Runs a script in a new process, under `ulimit` if given. It must exit by itself, with 0. Gives what it `say`s. */
export async function inChild(
  script: string,
  args: string[] = [],
  options: { ulimit?: string; before?: string[]; env?: object } = {},
) {
  if (options.ulimit) needs("ulimit");
  const command = [...(options.before ?? []), process.execPath, ...scriptArgs(script, args)];
  const limited = options.ulimit
    ? ["sh", "-c", `ulimit ${options.ulimit} && exec "$@"`, "sh", ...command]
    : command;
  const { status, stdout, stderr } = await execute(limited[0], limited.slice(1), {
    env: options.env,
  });
  if (status !== 0) throw new Error(`the child ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
