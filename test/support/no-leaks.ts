// Fails any test that leaves a descriptor open. It needs Linux's /proc, and does nothing elsewhere.
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, beforeEach } from "vitest";
import { openDescriptors } from "./descriptors.js";

process.umask(0o022);

let before = new Set<string>();

beforeEach(() => {
  before = openDescriptors();
});

afterEach(async () => {
  const leaked = () => [...openDescriptors()].filter((one) => !before.has(one));
  // Node closes a socket or a pipe a moment after it is told to.
  for (let tries = 0; tries < 50 && leaked().some((one) => /socket:|pipe:/.test(one)); tries++)
    await sleep(10);
  if (leaked().length > 0) throw new Error(`the test leaked descriptors: ${leaked().join(", ")}`);
});
