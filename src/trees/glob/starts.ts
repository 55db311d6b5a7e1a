/** Finds where a search starts, and lets relative and absolute patterns apply to each other's paths. */
import type { Driver } from "../../driver/driver.js";
import { componentsOf, prefixOf } from "../../paths/syntax.js";
import { tolerate } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { isWorthEntering, type SearchDirectory } from "./lister.js";
import { Matcher } from "./matcher.js";
import { anyName } from "./names.js";
import { afterNames, type Part, type Pattern, rootOf } from "./patterns.js";

/** The patterns of one search. */
export interface Search {
  readonly cwd: string | undefined;
  readonly wanted: readonly Pattern[];
  readonly ignored: readonly Pattern[];
}

/** The absolute path of the directory that relative patterns start in. */
interface Base {
  readonly root: string;
  readonly names: readonly string[];
}

function* baseOf(driver: Driver, cwd: string): Steps<Base | undefined> {
  let path: string | undefined = driver.lastingPath(cwd);
  // Only the system knows where `..` leads.
  if (rootOf(path) === "" || componentsOf(path).includes(".."))
    path = yield* tolerate(driver.realpath(cwd), "ENOENT", "ENOTDIR");
  const root = rootOf(path ?? "");
  if (path === undefined || root === "") return undefined;
  return { root, names: componentsOf(path.slice(root.length)).filter((name) => name !== ".") };
}

function partsAt(root: string, patterns: readonly Pattern[]): Part[] {
  return patterns.filter((pattern) => pattern.root === root).map(({ first }) => first);
}

function lastPart(test: Part["test"]): Part {
  return { test, repeats: false, next: undefined, onlyDirectory: false };
}

/** What remains of the absolute patterns inside the base. An ignored directory ignores all below it. */
function partsInside(
  base: Base | undefined,
  patterns: readonly Pattern[],
  ignores = false,
): readonly Part[] {
  if (base === undefined) return [];
  let matcher = new Matcher(partsAt(base.root, patterns));
  for (const name of base.names) {
    if (ignores && matcher.matches(name, true)) return [lastPart(anyName)];
    matcher = matcher.below(name);
  }
  return matcher.parts;
}

function startDirectory(
  path: string,
  prefix: string,
  wanted: Part[],
  ignored: Part[],
): SearchDirectory {
  const matchers = { wanted: new Matcher(wanted), ignored: new Matcher(ignored, true) };
  return { path, after: 0, prefix, depth: 0, ...matchers, lineage: [], failure: undefined };
}

/** The directories to start in: `cwd` for the relative patterns, then each root for the absolute ones. */
export function* startsOf(
  driver: Driver,
  { cwd, wanted, ignored }: Search,
): Steps<SearchDirectory[]> {
  const anyAbsolute = [...wanted, ...ignored].some(({ root }) => root !== "");
  const base = anyAbsolute ? yield* baseOf(driver, cwd ?? ".") : undefined;
  const [relative, relativeIgnored] = [partsAt("", wanted), partsAt("", ignored)];
  const starts: SearchDirectory[] = [];
  if (relative.length > 0) {
    const ownWanted = [...relative, ...partsInside(base, wanted)];
    const ownIgnored = [...relativeIgnored, ...partsInside(base, ignored, true)];
    starts.push(
      startDirectory(cwd ?? ".", cwd === undefined ? "" : prefixOf(cwd), ownWanted, ownIgnored),
    );
  }
  // The first start has covered all that is inside the base, which must not be given twice.
  const inBase = relative.length > 0 ? [lastPart(anyName), lastPart("..")] : relativeIgnored;
  for (const root of [...new Set(wanted.map((pattern) => pattern.root))].sort()) {
    if (root === "") continue;
    starts.push(
      startDirectory(root, prefixOf(root), partsAt(root, wanted), [
        ...partsAt(root, ignored),
        ...relativeIgnored.filter(({ repeats }) => repeats),
        ...(base?.root === root ? inBase.map((part) => afterNames(base.names, part)) : []),
      ]),
    );
  }
  return starts.filter((one) => isWorthEntering(one.wanted, one.ignored));
}
