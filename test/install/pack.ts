// Packs the package once, for all the projects that install it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { nodeBinary } from "../../scripts/node-binary.js";

/** The versions of Node that some projects run on, besides the one that runs the tests. */
export const nodeVersions = ["20.19", "22", "24", "26"];

export function setup() {
  // They are fetched here, since two test files must not fetch one at the same time.
  for (const version of nodeVersions) nodeBinary(version);
  const dir = fs.mkdtempSync(join(tmpdir(), "kindfs-test-"));
  execFileSync("npm", ["pack", "--loglevel=error", "--pack-destination", dir]);
  process.env.KINDFS_TARBALL = join(dir, fs.readdirSync(dir)[0]);
  return () => fs.rmSync(dir, { recursive: true });
}
