/**
 * Short paths for the entries of a very deep tree. The kernel looks up every name of a path at every
 * call, so with full paths, ten times the depth is a hundred times that work.
 */
import { andFinally, ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import { isOnLinux } from "./proc.js";
import { prefixOf } from "../../paths/syntax.js";
import { type Hold, holdByDescriptor } from "../root/anchor.js";

/** An entry of a tree, by the path that its caller knows and by the one that the driver is given. */
export interface Spot {
  readonly path: string;
  readonly short: string;
}

/** A directory is held open at every this many levels, and only this many are held in all. */
const levelsApart = 128;
const mostHeld = 32;
const leftFree = 4;
/** From here on full paths are used again, so that the limit on their length is the same everywhere. */
const nearLimit = 4096 - 256;

let held = 0;

/** Takes the hold while `spare` more descriptors are open, which shows that the work will have enough. */
function* holdIfRoomy(driver: Driver, path: string, spare: number): Steps<Hold | undefined> {
  if (spare === 0) return yield* holdByDescriptor(driver, path);
  const fd = yield* driver.open(path, { pin: true });
  return yield* andFinally(holdIfRoomy(driver, path, spare - 1), () =>
    ignoreFailure(driver.close(fd)),
  );
}

function* withHold<T>(driver: Driver, short: string, work: (prefix: string) => Steps<T>): Steps<T> {
  held++;
  try {
    const hold = yield* ignoreFailure(holdIfRoomy(driver, short, leftFree));
    if (hold === undefined) return yield* work(prefixOf(short));
    return yield* andFinally(work(prefixOf(hold.path)), () => ignoreFailure(hold.release()));
  } finally {
    held--;
  }
}

/** Runs work on the entries of a directory at some depth, giving it what their short paths start with. */
export function inside<T>(
  driver: Driver,
  { path, short }: Spot,
  depth: number,
  work: (prefix: string) => Steps<T>,
): Steps<T> {
  if (path.length * 3 > nearLimit && Buffer.byteLength(path) > nearLimit)
    return work(prefixOf(path));
  const isDue =
    depth > 0 &&
    depth % levelsApart === 0 &&
    held < mostHeld &&
    isOnLinux(driver) &&
    !driver.unconfine;
  return isDue ? withHold(driver, short, work) : work(prefixOf(short));
}
