// Fails any test that leaves a descriptor open. It needs Linux's /proc, and does nothing elsewhere.
import { realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, beforeEach } from "vitest";
import { openDescriptors } from "./descriptors.js";

process.umask(0o022);

let before = new Set<string>();

/**
 * Node closes a socket or a pipe a moment after it is told to, and its own threads read such files as
 * certificates at any time. Only a test's own files must be closed at once.
 */
const ownPlaces = [` ${realpathSync(tmpdir())}/`, " /dev/"];
const mayBePassing = (one: string) => !ownPlaces.some((place) => one.includes(place));

beforeEach(() => {
  before = openDescriptors();
});

afterEach(async () => {
  const leaked = () => [...openDescriptors()].filter((one) => !before.has(one));
  let left = leaked();
  for (let tries = 0; tries < 200 && left.some(mayBePassing); tries++, left = leaked())
    await sleep(10);
  if (left.length > 0) throw new Error(`the test leaked descriptors: ${left.join(", ")}`);
});
