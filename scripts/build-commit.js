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

/** Returns the short name of a commit, and a folder in which it and its examples are built. Each is built once. */
export async function buildCommit(revision) {
  const git = (...args) => run(repository, "git", ...args);
  const name = await git("rev-parse", "--short", "--verify", `${revision}^{commit}`).catch(
    (cause) => {
      const advice = "In a shallow clone, run git fetch --unshallow";
      throw new Error(`git has no commit ${revision}. ${advice}`, { cause });
    },
  );
  const folder = join(repository, "build", `commit-${name}`);
  const builtMark = join(folder, "build", "built");
  if (!fs.existsSync(builtMark)) {
    fs.mkdirSync(folder, { recursive: true });
    await git("archive", `--output=${join(folder, "source.tar")}`, name);
    await run(folder, "tar", "-xf", "source.tar");
    await run(folder, "npm", "ci", "--prefer-offline", "--ignore-scripts", "--no-audit");
    await run(folder, "npm", "run", "build");
    await run(folder, "npm", "run", "build:examples");
    fs.writeFileSync(builtMark, "");
  }
  return { name, folder };
}
