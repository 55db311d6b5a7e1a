/** Finds a name that is not in use, by making something under it. */
import { splitPath } from "../../paths/syntax.js";
import { Fault, fault } from "../../errors/fault.js";
import { hasCode } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";

/** Makes something at a path, and fails with EEXIST if anything is there. */
export type MakeEntry<T> = (path: string) => Steps<T>;

/** How many names are tried before giving up. */
const mostTries = 100;

/** Twelve random decimal digits. The names of staged files and of claims on locks have that many. */
export function randomDigits(): string {
  return String(Math.floor(Math.random() * 1e12)).padStart(12, "0");
}

/** Calls `make` on the paths that `pathFor` makes of random digits, until one is free. */
export function* withFreshName<T>(
  pathFor: (digits: string) => string,
  make: MakeEntry<T>,
): Steps<[path: string, T]> {
  for (let tries = 1; ; tries++) {
    try {
      const path = pathFor(randomDigits());
      return [path, yield* make(path)];
    } catch (thrown) {
      if (!hasCode(thrown, "EEXIST")) throw thrown;
      // The kind is `Io`, since `AlreadyExists` would seem to be about the caller's path.
      if (tries === mostTries) throw new Fault("Io", "EEXIST", "found no unused temporary name");
    }
  }
}

/** Whether a name is one that {@link makeBeside} makes, other than the short ones that it falls back on. */
export function isStagingName(name: string): boolean {
  return /^\.kindfs-\d{12}\.tmp$/.test(name);
}

/** Makes something under a new name in the directory of `target`. */
export function* makeBeside<T>(target: string, make: MakeEntry<T>): Steps<[path: string, T]> {
  const { prefix, name } = splitPath(target);
  const beside = (own: string): string => {
    if (own === name) throw fault("EEXIST");
    return prefix + own;
  };
  // The name does not grow with the target's. Where the path as a whole is at its limit, it shrinks.
  try {
    return yield* withFreshName((digits) => beside(`.kindfs-${digits}.tmp`), make);
  } catch (thrown) {
    if (!hasCode(thrown, "ENAMETOOLONG")) throw thrown;
    return yield* withFreshName((digits) => beside(digits.slice(-name.length)), make);
  }
}
