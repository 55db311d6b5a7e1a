import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packageFolder, scriptArgs } from "../support/children.js";
import { seeded } from "../support/results.js";
import { scratch } from "../support/scratch.js";

const size = 500_000;
const versions = ["a", "b"].map((letter) => Buffer.alloc(size, letter));

test("an atomic writer killed at 200 random moments leaves the old or the new content, whole", async () => {
  const { dir, at } = scratch({ file: String(versions[0]) });
  const writer = `const versions = ["b", "a"].map((letter) => Buffer.alloc(${size}, letter)); say("ready");
    for (let n = 0; n < 1e5; n++) await k.writeFileAtomic(args[0], n % 3 ? versions[n % 2] : k.bytesReader(versions[n % 2]));`;
  const seen = { versions: new Set<number>(), midWrite: 0 };
  for (const delay of fc.sample(fc.noBias(fc.nat(30)), seeded(200))) {
    const child = spawn(process.execPath, scriptArgs(writer, [at("file")]), { cwd: packageFolder });
    await once(child.stdout, "data").then(() => sleep(delay));
    child.kill("SIGKILL");
    await once(child, "close");
    const content = fs.readFileSync(at("file"));
    seen.versions.add(versions.findIndex((version) => version.equals(content)));
    for (const name of fs.readdirSync(dir).filter((one) => one !== "file")) {
      seen.midWrite++;
      fs.rmSync(at(name));
    }
  }
  // -1 would be a torn file. A temporary file shows that a kill came in the middle of a write.
  expect([...seen.versions].sort()).toEqual([0, 1]);
  expect(seen.midWrite).toBeGreaterThan(20);
});
