// Builds a commit from git history, with the dependencies and tools that it had then.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const repository = fileURLToPath(new URL("..", import.meta.url));

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, maxBuffer: Infinity });
  return stdout.trim();
}

/** Cuts a checkout's devDependencies down to those that building dist/ needs. Its lockfile still pins them. */
function keepOnlyBuildTools(folder) {
  const path = join(folder, "package.json");
  const manifest = JSON.parse(fs.readFileSync(path, "utf8"));
  const isNeeded = ([name]) =>
    /^(typescript|esbuild|@types\/.*)$/.test(name) || name in manifest.peerDependencies;
  const needed = Object.entries(manifest.devDependencies).filter(isNeeded);
  manifest.devDependencies = Object.fromEntries(needed);
  fs.writeFileSync(path, JSON.stringify(manifest, null, 2));
}

/**
 * Returns the short name of a commit, and a folder in which it and its examples are built. Each is built
 * once. `packageOnly` is quicker: it leaves out the examples, and the packages that only tests and benchmarks use.
 */
export async function buildCommit(revision, { packageOnly = false } = {}) {
  const git = (...args) => run(repository, "git", ...args);
  const name = await git("rev-parse", "--short", "--verify", `${revision}^{commit}`).catch(
    (cause) => {
      const advice = "In a shallow clone, run git fetch --unshallow";
      throw new Error(`git has no commit ${revision}. ${advice}`, { cause });
    },
  );
  const folder = join(repository, "build", `${packageOnly ? "package" : "commit"}-${name}`);
  const builtMark = join(folder, "built");
  if (!fs.existsSync(builtMark)) {
    fs.mkdirSync(folder, { recursive: true });
    await git("archive", `--output=${join(folder, "source.tar")}`, name);
    await run(folder, "tar", "-xf", "source.tar");
    if (packageOnly) keepOnlyBuildTools(folder);
    await run(folder, "npm", "ci", "--prefer-offline", "--ignore-scripts", "--no-audit");
    await run(folder, "npm", "run", "build");
    if (!packageOnly) await run(folder, "npm", "run", "build:examples");
    fs.writeFileSync(builtMark, "");
  }
  return { name, folder };
}
