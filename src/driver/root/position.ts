/** Where a lookup is in a root, and how it got there. Nothing here makes a call. */
import type { Hold } from "./anchor.js";

/** A directory that a lookup has passed. The levels above it lead to the top, with no link among them. */
export interface Level {
  readonly name: string;
  readonly depth: number;
  readonly above?: Level;
}

/** Where the first `length` characters of a path led, and how much of a lookup's limits that used. */
export interface Stage {
  readonly length: number;
  readonly level: Level;
  readonly links: number;
  readonly steps: number;
  readonly previous?: Stage;
}

/** A directory that was reached by name from the top of the root, or from another such directory. */
export interface HeldDirectory {
  readonly hold: Hold;
  readonly level: Level;
  /** The operation's count of waits when the directory was last known to be inside the root. */
  checkedAt: number;
}

/** Some of the directories on the way from the top to one directory. That one comes last. */
export type HeldPath = readonly HeldDirectory[];

/** A directory that is held between calls, with some of its ancestors. */
export interface Position {
  readonly held: HeldPath;
  /** As much of a path as could be followed, up to and with a separator. */
  readonly path: string;
  /** The stage of the whole of `path`. There is an earlier one for each of its names. */
  readonly stage: Stage;
}

/** Something that may offer a lookup a better start than the top. */
export interface Start {
  readonly position: Position | undefined;
}

/** The root's own directory. */
export const topLevel: Level = { name: ".", depth: 0 };
/** The stage at which every path starts. */
export const firstStage: Stage = { length: 0, level: topLevel, links: 0, steps: 0 };

/** The levels that lead down to a level from one of its ancestors, which is not among them. */
export function levelsBetween(ancestor: Level, level: Level): Level[] {
  const levels: Level[] = [];
  for (let at = level; at !== ancestor; at = at.above ?? ancestor) levels.push(at);
  return levels.reverse();
}

/** The names that lead to a level from the top, or from another of its ancestors. */
export function namesTo(level: Level, ancestor: Level = topLevel): string[] {
  return levelsBetween(ancestor, level).map(({ name }) => name);
}

/**
 * Drops ancestors so that the gaps between the rest double towards the top: at depth 100, it keeps 100, 99,
 * 98, 96, 88, 80 and 64. At most log2(depth) + 1 stay open, and going back up through all the levels
 * reopens each about log2(depth) / 2 times.
 */
export function thinOut(held: HeldPath): HeldPath {
  const deepest = held.at(-1)?.level.depth ?? 0;
  // `depth & -depth` is the largest power of two that divides the depth.
  return held.filter(({ level: { depth } }) => deepest - depth < 2 * (depth & -depth));
}

/** The directories of a held path that are `goal` or its ancestors. */
export function partLeadingTo(held: HeldPath, goal: Level): HeldPath {
  let ancestor = goal;
  const last = held.findLastIndex(({ level }) => {
    while (ancestor.depth > level.depth) ancestor = ancestor.above ?? topLevel;
    return ancestor === level;
  });
  return held.slice(0, last + 1);
}

function sharedLength(a: string, b: string): number {
  // Comparing whole strings is far quicker than comparing their characters one by one.
  let [least, most] = [0, Math.min(a.length, b.length)];
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (a.slice(least, middle) === b.slice(least, middle)) least = middle;
    else most = middle - 1;
  }
  return least;
}

/** The last stage that `path` has in common with the position whose path starts most like it. */
export function nearestStage(starts: readonly Start[], path: string): Stage {
  let stage = firstStage;
  let longest = 0;
  for (const { position } of starts) {
    if (position === undefined) continue;
    const length = sharedLength(position.path, path);
    if (length > longest) [stage, longest] = [position.stage, length];
  }
  while (stage.length > longest) stage = stage.previous ?? firstStage;
  return stage;
}
