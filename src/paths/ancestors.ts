/** Searches the ancestors of a path without making a call for each, since there may be thousands. */
import type { Steps } from "../operation/steps.js";
import { parentOf, trimSlashes } from "./syntax.js";

/** A path, its parent, and so on up to its root or to `.`. */
export function pathAndAncestors(path: string): string[] {
  const paths = [path];
  for (let at = path; parentOf(at) !== trimSlashes(at); at = parentOf(at)) paths.push(parentOf(at));
  return paths;
}

/**
 * The first of `paths`, from index `start` on, for which `probe` returns a value. It must return one for all
 * later paths too, as a test for existence does. The answer is mostly near `start`, so this is an exponential,
 * then binary, search.
 */
export function* findNearest<T>(
  paths: readonly string[],
  start: number,
  probe: (path: string) => Steps<T | undefined>,
): Steps<{ index: number; path: string; found: T } | undefined> {
  let nearest: { index: number; path: string; found: T } | undefined;
  for (let [low, high] = [start, paths.length]; low < high;) {
    const index = Math.min(2 * low - start, (low + high) >> 1);
    const path = paths[index] ?? ".";
    const found = yield* probe(path);
    if (found === undefined) low = index + 1;
    else [high, nearest] = [index, { index, path, found }];
  }
  return nearest;
}
