/** Finds the real path of a directory, which need not exist yet. */
import { type Driver, realPathOutside } from "../../driver/driver.js";
import { tolerate } from "../../operation/recovery.js";
import { runWaiting } from "../../operation/steps.js";
import { parentOf, prefixOf, splitPath, trimSlashes } from "../../paths/syntax.js";

/** The real path that a directory has, or will have once it and those above it are made. */
export interface RealDirectory {
  readonly path: string;
  readonly isMissing: boolean;
}

type Lookup = Promise<string | undefined>;

/** Callers that ask together share one lookup. Nothing is remembered after it, since a link may change. */
const underWay = new WeakMap<Driver, Map<string, Lookup>>();

function realPathIfThere(driver: Driver, path: string): Lookup {
  const lookups = underWay.get(driver) ?? new Map<string, Lookup>();
  underWay.set(driver, lookups);
  let lookup = lookups.get(path);
  if (lookup === undefined) {
    const steps = tolerate(realPathOutside(driver, path), "ENOENT");
    lookup = runWaiting(steps).finally(() => lookups.delete(path));
    lookups.set(path, lookup);
  }
  return lookup;
}

/** Where one more name leads from a real path, if that name is no link. */
function stepFrom(real: string, name: string): string {
  if (name === ".") return real;
  return name === ".." ? parentOf(real) : prefixOf(real) + name;
}

/**
 * The real path of the nearest directory above a missing one, with the names below that. It is mostly
 * near, but may be 2,000 levels up, so the search takes growing strides and then halves what is left.
 */
async function futurePath(driver: Driver, missing: string): Promise<string> {
  const upwards: string[] = [];
  for (let at = missing; parentOf(at) !== trimSlashes(at); at = parentOf(at)) upwards.push(at);
  // The parents of the paths before `low` are missing, and the parent of the one at `high` is at `real`.
  let [low, high] = [0, upwards.length];
  let real: string | undefined;
  while (low < high) {
    const probe = Math.min(2 * low, (low + high) >> 1);
    const found = await realPathIfThere(driver, parentOf(upwards[probe] ?? missing));
    if (found === undefined) low = probe + 1;
    else [high, real] = [probe, found];
  }
  if (real === undefined) return missing;
  const names = upwards.slice(0, high + 1).map((path) => splitPath(path).name);
  return names.reduceRight(stepFrom, real);
}

/** It never fails. A path that cannot be looked up stands for itself, and a write there will say why. */
export async function findRealDirectory(driver: Driver, path: string): Promise<RealDirectory> {
  try {
    const real = await realPathIfThere(driver, path);
    return { path: real ?? (await futurePath(driver, path)), isMissing: real === undefined };
  } catch {
    return { path, isMissing: false };
  }
}
