/** Finds the real path of a directory, which need not exist yet. */
import { UnderWay } from "../../async/under-way.js";
import { type Driver, realPathOutside } from "../../driver/driver.js";
import { hasCode } from "../../operation/recovery.js";
import { runWaiting } from "../../operation/steps.js";
import { parentOf, prefixOf, splitPath, trimSlashes } from "../../paths/syntax.js";

/** The real path that a directory has, or will have once it and those above it are made. */
export interface RealDirectory {
  readonly path: string;
  readonly isMissing: boolean;
}

/** One spelling means different directories in different roots, so each driver has its own. */
const lookups = new WeakMap<Driver, UnderWay<string | undefined>>();

function realPathIfThere(driver: Driver, path: string): Promise<string | undefined> {
  let underWay = lookups.get(driver);
  if (underWay === undefined) lookups.set(driver, (underWay = new UnderWay()));
  return underWay.share(path, () =>
    runWaiting(realPathOutside(driver, path)).catch((thrown: unknown) =>
      hasCode(thrown, "ENOENT") ? undefined : Promise.reject(thrown),
    ),
  );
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
