// Installs one build of kindfs in a user's project, and compiles and runs the programs there.
// What it sees of a program are its facts: a table of strings, such as
// `{ compiles: "yes", "type of found": "boolean", "value of found": "true" }`.
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { ProgramRunner } from "./program-runner.js";

const ourModules = fileURLToPath(new URL("../../../node_modules", import.meta.url));
/** What the user has installed. These are the same under every release, so that only kindfs differs. */
const usersPackages = ["neverthrow", "fp-ts", "io-ts", "zod", "memfs", "@types"];

function write(path, text) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
}

function linkPackages(names, from, into) {
  fs.mkdirSync(into, { recursive: true });
  for (const name of names) fs.symlinkSync(join(from, name), join(into, name), "junction");
}

function install(built, project) {
  write(join(project, "package.json"), '{ "type": "module" }');
  linkPackages(usersPackages, ourModules, join(project, "node_modules"));
  // A copy, so that the compiler can reach only what the package exports.
  const installed = join(project, "node_modules/kindfs");
  for (const name of ["dist", "package.json"])
    fs.cpSync(join(built, name), join(installed, name), { recursive: true });
  const { dependencies = {} } = JSON.parse(fs.readFileSync(join(built, "package.json"), "utf8"));
  const names = Object.keys(dependencies);
  linkPackages(names, join(built, "node_modules"), join(installed, "node_modules"));
}

const compileTimeoutMs = 10 * 60_000;

async function compile(project, programs) {
  const workerData = { project, programs };
  const worker = new Worker(new URL("compile.js", import.meta.url), { workerData });
  const signal = AbortSignal.timeout(compileTimeoutMs);
  try {
    const [facts] = await once(worker, "message", { signal });
    return facts;
  } catch (cause) {
    throw new Error(`The compiler ${signal.aborted ? "hangs" : "crashed"}`, { cause });
  } finally {
    await worker.terminate();
  }
}

/** Returns the facts of each program, by its name, under the package that is built in a folder. */
export async function observe(built, programs, { timeoutMs = 30_000 } = {}) {
  const project = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "kindfs-side-by-side-")));
  const runner = new ProgramRunner(project, timeoutMs);
  try {
    install(built, project);
    const placed = programs.map((one, index) => ({ ...one, folder: join(project, `${index}`) }));
    for (const { folder, modules } of placed)
      for (const [name, code] of Object.entries(modules)) write(join(folder, `${name}.ts`), code);

    const facts = await compile(project, placed);
    // One that does not compile is run too, as it would be by a user of esbuild or of JavaScript.
    for (const program of placed) Object.assign(facts[program.name], await runner.run(program));
    return facts;
  } finally {
    await runner.stop();
    fs.rmSync(project, { recursive: true, force: true, maxRetries: 5 });
  }
}
