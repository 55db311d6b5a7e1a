/** Where a lookup is in a root, and how it got there. Nothing here makes a call. */
import type { Hold } from "./anchor.js";

/** A directory that a lookup has passed. The levels above it lead to the top, with no link among them. */
export interface Level {
  readonly name: string;
  readonly depth: number;
  readonly above?: Level;
  /** Its device and inode, if the lookup asked for them. */
  readonly id?: string | undefined;
}

/** Where the first `length` characters of a path led, and how much of a lookup's limits that used. */
export interface Stage {
  readonly length: number;
  readonly level: Level;
  readonly links: number;
  readonly steps: number;
  readonly previous?: Stage;
}

/** A directory that is held between calls. */
export interface Position {
  readonly hold: Hold;
  readonly level: Level;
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

/** The names that lead from the top to a level. */
export function namesTo(level: Level): string[] {
  const names: string[] = [];
  for (let at = level; at.above; at = at.above) names.push(at.name);
  return names.reverse();
}

/** The levels to pass on the way from one to another: first up, and then down. */
export function routeBetween(from: Level, to: Level): Level[] {
  const up: Level[] = [];
  const down: Level[] = [];
  for (let [here, there] = [from, to]; here !== there;) {
    if (here.depth > there.depth) {
      here = here.above ?? topLevel;
      up.push(here);
    } else {
      down.push(there);
      there = there.above ?? topLevel;
    }
  }
  return [...up, ...down.reverse()];
}

/** Whether a level can be known again by its id. Some file systems give every directory the same one. */
export function isRecognisable({ id, above }: Level): boolean {
  return id !== undefined && above?.id !== undefined && id !== above.id;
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

/** The position whose path starts most like `path`, and the last stage that the two have in common. */
export function nearestStart(
  starts: readonly Start[],
  path: string,
): { position: Position; stage: Stage } | undefined {
  let nearest: Position | undefined;
  let longest = 0;
  for (const { position } of starts) {
    const length = position ? sharedLength(position.path, path) : 0;
    if (length > longest) [nearest, longest] = [position, length];
  }
  if (nearest === undefined) return undefined;
  let { stage } = nearest;
  while (stage.length > longest) stage = stage.previous ?? firstStage;
  return { position: nearest, stage };
}
