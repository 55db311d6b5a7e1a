// Installs the packed package beside other runtimes and compilers, all from the npm registry, then
// runs test/runtimes/smoke.mjs on each runtime and type-checks consumer.mts with each compiler.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const runtimes = [
  "node@20.19",
  "node@20",
  "node@22",
  "node@24",
  "node@26",
  "bun@latest",
  "deno@latest",
];
const compilers = ["typescript@5.4", "typescript@6", "typescript@7"];

const top = fs.mkdtempSync(join(tmpdir(), "kindfs-runtimes-"));
const npm = (cwd, ...args) =>
  execFileSync("npm", [...args, "--loglevel=error"], { cwd, encoding: "utf8" });

function project(name, ...packages) {
  const dir = join(top, name);
  fs.mkdirSync(dir);
  // The runtimes' packages fetch their binaries, from the registry, in an install script.
  const allowScripts = { node: true, bun: true, deno: true };
  fs.writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true, allowScripts }));
  npm(dir, "install", ...packages);
  return dir;
}

function check(spec, command, args, cwd) {
  const program = join(project(spec, spec), "node_modules/.bin", command);
  const version = execFileSync(program, ["--version"], { encoding: "utf8" }).match(
    /\d+\.\d+\.\d+/,
  )[0];
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: "utf8",
    timeout: 120_000,
  });
  console.log(
    `${command} ${version}: ${status === 0 ? "passed" : "FAILED"} ${(stdout + stderr).trim()}`,
  );
  if (status !== 0) process.exitCode = 1;
}

try {
  npm(".", "pack", "--pack-destination", top);
  // The types of Node that TypeScript 5.4 can still read.
  const tarball = join(top, fs.readdirSync(top)[0]);
  const user = project("user", tarball, "fp-ts", "io-ts", "@types/node@20.19");
  fs.cpSync("test/runtimes", user, { recursive: true });
  for (const spec of runtimes) {
    const [command] = spec.split("@");
    check(spec, command, command === "deno" ? ["run", "-A", "smoke.mjs"] : ["smoke.mjs"], user);
  }
  for (const spec of compilers) check(spec, "tsc", ["-p", "."], user);
} finally {
  fs.rmSync(top, { recursive: true, force: true });
}
