/** Follows the links in one directory of a walk, without ever going round in a circle. */
import type { Driver } from "../../driver/driver.js";
import { identify } from "../../driver/identity.js";
import { prefixOf } from "../../paths/syntax.js";
import { type DirEntry, typeOf } from "../../driver/status.js";
import { tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";

/** The ids of a directory and of all above it in the walk. */
export type Lineage = readonly string[];

/** The codes for which a link stays a link, since what it leads to cannot be reached. */
const unreachable = [
  "ENOENT",
  "ENOTDIR",
  "ELOOP",
  "ENAMETOOLONG",
  "EACCES",
  "EPERM",
  "ERR_OUTSIDE_ROOT",
];

/**
 * Gives the links in `found` their targets' types, and gives the lineage of each entry that may be
 * entered. `lineage` is the directory's own, and is empty for the top.
 */
export function* resolveLinks(
  driver: Driver,
  path: string,
  lineage: Lineage,
  found: DirEntry[],
): Steps<Map<string, Lineage>> {
  const above = lineage.length === 0 ? [(yield* identify(driver, path)).id] : lineage;
  const lineages = new Map<string, Lineage>();
  for (const [at, { name, type }] of found.entries()) {
    if (type !== "symlink" && type !== "directory") continue;
    const target = yield* tolerate(identify(driver, prefixOf(path) + name), ...unreachable);
    if (target === undefined) {
      // A real directory is entered all the same, so that the walk says why it cannot be read.
      if (type === "directory") lineages.set(name, above);
    } else if (!above.includes(target.id)) {
      found[at] = { name, type: typeOf(target.status) };
      lineages.set(name, [...above, target.id]);
    }
  }
  return lineages;
}
