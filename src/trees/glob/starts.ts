/** Finds where a search starts, so that relative and absolute patterns do not give one entry twice. */
import type { Bookmark, Driver } from "../../driver/driver.js";
import type { Signal } from "../../errors/rows.js";
import { componentsOf, prefixOf } from "../../paths/syntax.js";
import { tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { ignoredIn } from "./ignored.js";
import { type SearchDirectory, wantedIn } from "./lister.js";
import { type Location, locationOf, pathOf } from "./locations.js";
import { Matcher } from "./matcher.js";
import { type Part, partsAt, rootOf, type Search } from "./patterns.js";

/** The absolute path of the directory that relative patterns start in. */
function* baseOf(driver: Driver, cwd: string): Steps<Location | undefined> {
  let path: string | undefined = driver.lastingPath(cwd);
  // Only the system knows where `..` leads.
  if (rootOf(path) === "" || componentsOf(path).includes(".."))
    path = yield* tolerate(driver.realpath(cwd), "ENOENT", "ENOTDIR");
  return path === undefined || rootOf(path) === "" ? undefined : locationOf(path);
}

/** What remains of the absolute patterns inside the base. */
function* partsInside(base: Location, { wanted, pacer }: Search): Steps<readonly Part[]> {
  let matcher = new Matcher(partsAt(base.root, wanted));
  for (const name of base.names)
    matcher = yield* pacer.run(matcher.work, () => matcher.below(name));
  return matcher.parts;
}

/** The directories to start in: `cwd` for the relative patterns, then each root for the absolute ones. */
export function* startsOf(
  bookmark: Bookmark,
  search: Search,
  signal: Signal,
): Steps<SearchDirectory[]> {
  const { cwd, wanted: patterns } = search;
  const roots = [...new Set(patterns.map(({ root }) => root))].sort();
  const isMixed = roots.length > 1 && roots.includes("");
  const base = isMixed ? yield* baseOf(bookmark.driver, cwd ?? ".") : undefined;
  const ignoredAt = yield* ignoredIn(bookmark, search, signal);
  const starts: SearchDirectory[] = [];
  for (const root of roots) {
    const isCwd = root === "";
    const parts = partsAt(root, patterns).concat(
      isCwd && base ? yield* partsInside(base, search) : [],
    );
    const ignored = yield* search.pacer.run(search.ignored.length, () => ignoredAt(root));
    const wanted = wantedIn(new Matcher(parts), ignored);
    const path = isCwd ? (cwd ?? ".") : root;
    const prefix = isCwd && cwd === undefined ? "" : prefixOf(path);
    const covered = isCwd || !base ? undefined : pathOf(base);
    if (wanted.parts.length > 0 && path !== covered)
      starts.push({ path, after: 0, prefix, depth: 0, wanted, ignored, covered, lineage: [] });
  }
  return starts;
}
