/** Finds the real path of a directory, which need not exist yet. */
import { SharedAnswers } from "../../async/shared-answers.js";
import { newBookmark } from "../../driver/bookmark.js";
import { type Bookmark, type Driver, realPathOutside } from "../../driver/driver.js";
import { hasCode } from "../../operation/recovery.js";
import { awaitPromise, runWaiting, type Steps } from "../../operation/steps.js";
import { findNearest, pathAndAncestors } from "../../paths/ancestors.js";
import { isAbsolute, parentOf, prefixOf, splitPath } from "../../paths/syntax.js";
import { isWindows } from "../../paths/windows.js";

/** The real path that a directory has, or will have once it and those above it are made. */
export interface RealDirectory {
  readonly path: string;
  readonly isMissing: boolean;
}

/** Each detour is a new search, and a hostile path could ask for hundreds while later writes wait. */
const mostDetours = 4;

/** One spelling means different directories in different roots, so each driver has its own. */
const lookups = new WeakMap<Driver, SharedAnswers<string | undefined>>();

function realPathIfThere(driver: Driver, path: string): Promise<string | undefined> {
  let answers = lookups.get(driver);
  if (answers === undefined) lookups.set(driver, (answers = new SharedAnswers()));
  return answers.get(path, () =>
    runWaiting(realPathOutside(driver, path)).catch((thrown: unknown) =>
      hasCode(thrown, "ENOENT") ? undefined : Promise.reject(thrown),
    ),
  );
}

/** A path with more names after it. They are joined at once, since adding each in turn would copy the path each time. */
function joinNames(start: string, names: readonly string[]): string {
  return names.length === 0 ? start : prefixOf(start) + names.join(isWindows ? "\\" : "/");
}

/** Where some names lead from a real path, if none of them is a link. */
function resolveNames(real: string, names: readonly string[]): string {
  let start = real;
  const below: string[] = [];
  for (const name of names) {
    if (name === ".") continue;
    if (name !== "..") below.push(name);
    else if (below.pop() === undefined) start = parentOf(start);
  }
  return joinNames(start, below);
}

/** Where a path stops leading to anything. */
interface Gap {
  /** The real path of the last directory on the way that is there. */
  readonly real: string;
  /** The part of the path that ends in the next name. */
  readonly first: string;
  /** The names after that one. */
  readonly rest: readonly string[];
}

/** In a root, the bookmark finds where the search should begin. */
async function findGap(bookmark: Bookmark, missing: string): Promise<Gap | undefined> {
  const upwards = pathAndAncestors(missing);
  const firstMissing = upwards.indexOf(await runWaiting(bookmark.moveTo(missing)));
  const realPathOf = (path: string): Steps<string | undefined> =>
    awaitPromise("a lookup", () => realPathIfThere(bookmark.driver, path));
  const nearest = await runWaiting(findNearest(upwards, Math.max(0, firstMissing) + 1, realPathOf));
  if (nearest === undefined) return undefined;
  const gap = nearest.index - 1;
  const rest = upwards.slice(0, gap).map((path) => splitPath(path).name);
  return { real: nearest.found, first: upwards[gap] ?? missing, rest: rest.reverse() };
}

/** Another spelling of a path, if its gap is a link that dangles, or a directory that `..` leaves again. */
async function detourAround(driver: Driver, { first, rest }: Gap): Promise<string | undefined> {
  const text = await runWaiting(driver.readlink(first)).catch(() => undefined);
  if (text !== undefined)
    return joinNames(isAbsolute(text) ? text : splitPath(first).prefix + text, rest);
  let depth = 1;
  for (const [index, name] of rest.entries()) {
    if (name !== ".") depth += name === ".." ? -1 : 1;
    if (depth === 0) return joinNames(parentOf(first), rest.slice(index + 1));
  }
  return undefined;
}

/** The real path that a missing directory will have. */
async function futurePath(bookmark: Bookmark, missing: string, detours = 0): Promise<string> {
  const { driver } = bookmark;
  const gap = await findGap(bookmark, missing);
  if (gap === undefined) return missing;
  const detour = detours < mostDetours ? await detourAround(driver, gap) : undefined;
  if (detour === undefined) return resolveNames(gap.real, [splitPath(gap.first).name, ...gap.rest]);
  return (await realPathIfThere(driver, detour)) ?? futurePath(bookmark, detour, detours + 1);
}

/**
 * The same as {@link findRealDirectory}, if only the last name is missing, and otherwise nothing. It takes one
 * call for each of many new directories side by side, which share the lookup of the one above.
 */
export async function findNewDirectory(
  driver: Driver,
  path: string,
): Promise<RealDirectory | undefined> {
  const [isAbsent, above] = await Promise.all([
    runWaiting(driver.lstat(path)).then(
      () => false,
      (thrown: unknown) => hasCode(thrown, "ENOENT"),
    ),
    realPathIfThere(driver, parentOf(path)).catch(() => undefined),
  ]);
  if (!isAbsent || above === undefined) return undefined;
  return { path: resolveNames(above, [splitPath(path).name]), isMissing: true };
}

/** It never fails. A path that cannot be looked up stands for itself, and a write there will say why. */
export async function findRealDirectory(driver: Driver, path: string): Promise<RealDirectory> {
  try {
    const real = await realPathIfThere(driver, path);
    if (real !== undefined) return { path: real, isMissing: false };
    const bookmark = newBookmark(driver);
    const future = futurePath(bookmark, path).finally(() => runWaiting(bookmark.release()));
    return { path: await future, isMissing: true };
  } catch {
    return { path, isMissing: false };
  }
}
