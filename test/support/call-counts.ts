// Counts the system calls of work in a Root, which unlike its time does not depend on the machine's load.
import type { Root } from "kindfs";
import { faulty } from "./faulty.js";
import { has } from "./needs.js";
import { value } from "./results.js";

/** The two ways in which a Root works, each with whether it may use /proc. */
export const procModes = [
  ...(has("/proc") ? [["holding descriptors", true] as const] : []),
  ["checking, then using", false] as const,
];

/** Runs work in a Root on `dir`, and gives the number of its calls. `onCall` is told the count so far. */
export async function callsInRoot(
  dir: string,
  usesProc: boolean,
  work: (root: Root) => PromiseLike<unknown>,
  onCall?: (count: number) => void,
) {
  let count = 0;
  const counting = faulty((_, [path]) => {
    count++;
    onCall?.(count);
    return !usesProc && String(path).startsWith("/proc/") ? "ENOENT" : undefined;
  });
  const root = await value(counting.openRoot(dir));
  count = 0;
  try {
    await work(root);
    return count;
  } finally {
    await value(root.close());
  }
}
