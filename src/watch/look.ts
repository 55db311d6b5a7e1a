/** Reads the present state of the entries of one directory, with as few calls as the hints allow. */
import { Pool } from "../async/pool.js";
import type { Driver } from "../driver/driver.js";
import { listDirectory } from "../driver/listing.js";
import { prefixOf } from "../paths/syntax.js";
import type { DirEntry, Status } from "../driver/status.js";
import { isStagingName } from "../files/temporary/fresh-name.js";
import { isLockName } from "../locks/format.js";
import { hasCode } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { isSkipped } from "../trees/walk/lister.js";
import type { WalkEntry } from "../trees/walk/walker.js";
import { Hint, spellingMatcher } from "./hints.js";
import { changedSince, type DirectoryEntry, type Names } from "./snapshot.js";

/** What is watched. */
export interface Target {
  readonly driver: Driver;
  /** The watched path as the caller spelled it. */
  readonly path: string;
  /** The same with its links resolved, for the driver. */
  real: string;
  /** If it had links, a spelling by which to resolve them again. */
  readonly linked: string | undefined;
  readonly maxDepth: number;
  readonly skip: ((entry: WalkEntry) => boolean) | undefined;
}

/** What one look at an entry found: no status if it is gone. */
export type Sighting =
  { readonly status: Status | undefined; readonly fresh: boolean } | { readonly thrown: unknown };

/** How many entries of a directory are looked at alongside the first. */
const extraLookers = 15;

/** A path, joined with the names below it. */
export function joinNames(path: string, names: Names): string {
  const last = names.at(-1);
  if (last === undefined) return path;
  return [path, ...names.slice(0, -1)].map(prefixOf).join("") + last;
}

/** Whether a failure says that a path leads nowhere, or to nothing that a root may see. */
export function isGone(thrown: unknown): boolean {
  return hasCode(thrown, "ENOENT", "ENOTDIR", "ELOOP", "ERR_OUTSIDE_ROOT");
}

/** Looks at one entry. */
export function* lookAt(driver: Driver, path: string): Steps<Sighting> {
  const began = Date.now();
  try {
    const status = yield* driver.lstat(path);
    return { status, fresh: changedSince(status, began) };
  } catch (thrown) {
    return isGone(thrown) ? { status: undefined, fresh: false } : { thrown };
  }
}

/** The entries that are watched. `skip` goes by the listing, so what it leaves out costs no call. */
function* listWatched(target: Target, directory: DirectoryEntry, names: Names): Steps<DirEntry[]> {
  const { driver, skip } = target;
  const all = yield* listDirectory(driver, joinNames(target.real, names));
  const prefix = prefixOf(joinNames(target.path, names));
  const depth = names.length + 1;
  directory.skipped = undefined;
  // `skip` is the caller's code, and may take long enough for the directory to be moved.
  if (skip) driver.noteWait?.();
  return all.filter(({ name, type }) => {
    if (isStagingOrLockName(name)) return false;
    if (!skip || !isSkipped(skip, { name, type, path: prefix + name, depth })) return true;
    directory.skipped ??= new Set();
    directory.skipped.add(name);
    return false;
  });
}

/** The entries of a directory that may have changed, and the names that it has lost. */
interface Findings {
  readonly gone: string[];
  readonly seen: ChosenEntry[];
}

interface ChosenEntry {
  readonly name: string;
  readonly hint: Hint;
  sighting?: Sighting;
}

/**
 * Chooses the entries to look at. If a name may have come or gone it lists the directory, since `lstat`
 * may find a file under another spelling.
 */
function* chooseEntries(
  target: Target,
  directory: DirectoryEntry,
  names: Names,
  { rescan, below = new Map<string, Hint>() }: Hint,
): Steps<Findings> {
  const { entries } = directory;
  const hinted = [...below].map(([name, hint]) => ({ name, hint }));
  if (!rescan && hinted.every(({ name, hint }) => !hint.renamed && entries.has(name)))
    return { gone: [], seen: hinted };
  const listed = yield* listWatched(target, directory, names);
  const present = new Set(listed.map(({ name }) => name));
  const isMisspelled = spellingMatcher(
    [...below.keys()].filter((name) => !present.has(name) && !directory.skipped?.has(name)),
  );
  const seen = [];
  for (const { name } of listed) {
    const misspelled = isMisspelled(name);
    if (!rescan && !misspelled && !below.has(name) && entries.has(name)) continue;
    const hint = below.get(name) ?? new Hint();
    hint.renamed ||= misspelled;
    hint.widen(rescan);
    seen.push({ name, hint });
  }
  return { gone: [...entries.keys()].filter((name) => !present.has(name)), seen };
}

function* recordSighting(driver: Driver, prefix: string, one: ChosenEntry): Steps<void> {
  one.sighting = yield* lookAt(driver, prefix + one.name);
}

/** Looks at those entries of a directory that a hint calls for, and at any that are new. */
export function* lookAtEntries(
  target: Target,
  directory: DirectoryEntry,
  names: Names,
  hint: Hint,
): Steps<Findings> {
  const findings = yield* chooseEntries(target, directory, names, hint);
  const prefix = prefixOf(joinNames(target.real, names));
  yield* new Pool(extraLookers).each(findings.seen, (one) =>
    recordSighting(target.driver, prefix, one),
  );
  return findings;
}

/** Whether a name is that of one of kindfs's temporary files or locks, which a watch leaves out. */
export function isStagingOrLockName(name: string): boolean {
  return isStagingName(name) || isLockName(name);
}
