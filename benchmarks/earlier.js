// Builds an earlier commit, so that it can be a peer.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { repository } from "./harness.js";

const git = (...args) => execFileSync("git", args, { cwd: repository, maxBuffer: Infinity });

/**
 * Gives the name and the folder of a built copy of a commit, which is made once. The present benchmarks
 * are copied into it, where their `import "kindfs"` finds that commit's package.
 */
export function buildCommit(given) {
  const name = String(git("rev-parse", "--short", "--verify", `${given}^{commit}`)).trim();
  const folder = join(repository, "build", `commit-${name}`);
  if (!fs.existsSync(join(folder, "build/examples"))) {
    const inCopy = { cwd: folder, stdio: ["pipe", "ignore", "inherit"] };
    fs.mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x"], { ...inCopy, input: git("archive", name) });
    execFileSync("npm", ["ci", "--loglevel=error"], inCopy);
    execFileSync("npm", ["run", "build:examples"], inCopy);
  }
  fs.cpSync(join(repository, "benchmarks"), join(folder, "benchmarks"), { recursive: true });
  return { name, folder };
}
