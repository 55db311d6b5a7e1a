/** Reads one directory for `glob`, and chooses what to give and what to enter. */
import { newBookmark } from "../../driver/bookmark.js";
import type { Bookmark, Driver } from "../../driver/driver.js";
import { listDirectory, tryListing } from "../../driver/listing.js";
import { sortByName } from "../../paths/names.js";
import { parentOf, prefixOf } from "../../paths/syntax.js";
import { identify, identityOf } from "../../driver/identity.js";
import { type DirEntry, typeOf } from "../../driver/status.js";
import type { Signal } from "../../errors/rows.js";
import { hasCode } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import { runWaiting, type Steps } from "../../operation/steps.js";
import type { Ignored } from "./ignored.js";
import type { Matcher } from "./matcher.js";
import type { Pacer } from "./pacer.js";
import type { Lineage } from "../walk/links.js";
import type { Directory, Lister, Listing } from "../walk/walker.js";

/** A directory in which something may match. */
export interface SearchDirectory extends Directory {
  /** What the paths of its entries start with. */
  readonly prefix: string;
  readonly depth: number;
  readonly wanted: Matcher;
  readonly ignored: Ignored;
  /** A directory that another start has searched, and that must not be searched twice. */
  readonly covered: string | undefined;
  /** Only kept when links are followed. It is empty where a pattern spelled the way here out. */
  readonly lineage: Lineage;
  /** Set where it could not even be looked up. */
  readonly failure?: { readonly thrown: unknown } | undefined;
}

/** An entry, and what has been found out about where it leads. */
interface Candidate extends DirEntry {
  readonly leadsToDirectory?: boolean;
  /** Set where no listing gave it, so that only the patterns that looked it up apply. */
  readonly unlisted?: boolean;
  /** Set where no wildcard may go into it: a link that is not followed, or a way back up. */
  readonly onlyNamed?: boolean;
  readonly lineage?: Lineage;
  readonly failure?: { readonly thrown: unknown };
}

/** What a directory adds to the search. It is filled in as its entries are matched. */
interface Matches extends Listing<SearchDirectory> {
  readonly entries: DirEntry[];
  readonly below: SearchDirectory[];
}

/** Matches that are complete once `rest` has been run, if there is any. */
interface Matching {
  readonly matches: Matches;
  readonly rest: Steps<void> | undefined;
}

/** The matches in a directory, or the reason that matching failed. */
type Found = Matches | { readonly thrown: unknown };

/** The codes which say that a path leads nowhere. */
const absentCodes = ["ENOENT", "ENOTDIR", "ELOOP"];
/** A name that is only on the way is looked up at every so many levels, so that a long dead end is left. */
const levelsOnTrust = 8;
const noLineage: Lineage = [];

const isLink = ({ type }: DirEntry): boolean => type === "symlink";

/** What to seek in a directory. One that is ignored is not listed, but a pattern may spell a way through it. */
export function wantedIn(wanted: Matcher, ignored: Ignored): Matcher {
  return ignored.matchesAll ? wanted.lookedUp : wanted;
}

/** The patterns that apply to an entry. */
function matcherFor({ wanted }: SearchDirectory, { unlisted }: Candidate): Matcher {
  return unlisted ? wanted.lookedUp : wanted;
}

const workIn = ({ wanted, ignored }: SearchDirectory): number => wanted.work + ignored.work;

/** The directory to search below an entry, if there is any. */
function directoryBelow(
  directory: SearchDirectory,
  entry: Candidate,
  after: number,
): SearchDirectory | undefined {
  const { name, failure, lineage = noLineage } = entry;
  const { covered } = directory;
  const ignored = directory.ignored.below(name);
  const wanted = wantedIn(matcherFor(directory, entry).below(name, entry.onlyNamed), ignored);
  const path = directory.prefix + name;
  if (!failure && (wanted.parts.length === 0 || path === covered)) return undefined;
  const depth = directory.depth + 1;
  return { path, after, prefix: prefixOf(path), depth, wanted, ignored, covered, lineage, failure };
}

/** Adds an entry if it matches, and the directory below it if that is to be searched. */
function addMatch(directory: SearchDirectory, entry: Candidate, { entries, below }: Matches): void {
  const { name, type, failure } = entry;
  const isDirectory = entry.leadsToDirectory ?? type === "directory";
  const matches = matcherFor(directory, entry).matches(name, isDirectory);
  if (!(matches || isDirectory || failure)) return;
  const isIgnored = directory.ignored.matches(name, isDirectory);
  // An entry that could not be looked up may not be there at all.
  const isReturned = matches && !isIgnored && (!failure || type !== "unknown");
  const mayEnter = failure ? !isIgnored : isDirectory;
  const inside = mayEnter && directoryBelow(directory, entry, entries.length + Number(isReturned));
  // Any test above may be interrupted, so nothing is added until they are all done.
  if (isReturned) entries.push(entry);
  if (inside) below.push(inside);
}

/** Lists the entries that match. It makes no call for an entry that cannot. */
export class GlobLister implements Lister<SearchDirectory, Found> {
  readonly bookmarks: readonly Bookmark[];
  /** For finding out what is ignored, which goes by other spellings of the paths. */
  readonly locating: Bookmark;
  private readonly bookmark: Bookmark;
  private readonly driver: Driver;

  constructor(
    driver: Driver,
    private readonly followLinks: boolean,
    private readonly signal: Signal,
    private readonly pacer: Pacer,
  ) {
    this.bookmark = newBookmark(driver);
    this.locating = newBookmark(driver);
    this.bookmarks = [this.bookmark, this.locating];
    this.driver = this.bookmark.driver;
  }

  *read(directory: SearchDirectory): Steps<Found> {
    const { path, wanted, failure } = directory;
    if (failure) throw failure.thrown;
    if (wanted.needsListing) yield* this.bookmark.moveTo(parentOf(path));
    let found: Candidate[] = [];
    try {
      if (wanted.needsListing) found = yield* listDirectory(this.driver, path, this.signal);
      if (wanted.lookedUp.named.size > 0) found = yield* this.withNamed(directory, found);
      if (this.followLinks || found.some(isLink)) yield* this.resolveLinks(directory, found);
    } catch (thrown) {
      if (directory.depth === 0 || !hasCode(thrown, ...absentCodes)) throw thrown;
      found = [];
    }
    const { matches, rest } = this.startMatching(directory, found);
    if (rest) yield* rest;
    return matches;
  }

  tryRead(directory: SearchDirectory, done: (found: Found | undefined) => void): boolean {
    const { path, wanted, failure } = directory;
    if (failure || this.followLinks || wanted.lookedUp.named.size > 0) return false;
    return tryListing(this.driver, path, (found) => {
      if (found === undefined || found.some(isLink)) return done(undefined);
      const fail = (thrown: unknown): void => done({ thrown });
      let matching: Matching;
      try {
        matching = this.startMatching(directory, found);
      } catch (thrown) {
        return fail(thrown);
      }
      const { matches, rest } = matching;
      if (rest) runWaiting(rest).then(() => done(matches), fail);
      else done(matches);
    });
  }

  /** Matching may have to pause, so it was done as part of reading. */
  choose(_directory: SearchDirectory, found: Found): Listing<SearchDirectory> {
    if ("thrown" in found) throw found.thrown;
    return found;
  }

  private startMatching(directory: SearchDirectory, found: Candidate[]): Matching {
    const { prefix, depth } = directory;
    const matches: Matches = {
      entries: [],
      prefix,
      depth: depth + 1,
      below: [],
      size: found.length,
    };
    const add = (entry: Candidate): void => addMatch(directory, entry, matches);
    return { matches, rest: this.pacer.startEach(found, workIn(directory), add) };
  }

  /**
   * Adds the entries that patterns spell out, and that no listing has given. A lookup can find what a
   * listing lacks, such as a name in another case.
   */
  private *withNamed(directory: SearchDirectory, listed: Candidate[]): Steps<Candidate[]> {
    const { prefix, depth, ignored } = directory;
    const { lookedUp } = directory.wanted;
    const present = new Set(listed.map(({ name }) => name));
    const added: Candidate[] = [];
    for (const name of lookedUp.named.keys()) {
      if (this.pacer.spend(lookedUp.work)) yield* this.pacer.pause();
      const leadsOn = lookedUp.below(name).parts.length > 0;
      if (leadsOn || name === "..") yield* ignored.follow(name);
      if (present.has(name)) continue;
      const unknown = { name, type: "unknown", unlisted: true } as const;
      const mayBeGiven =
        lookedUp.matches(name, true) &&
        !(yield* this.pacer.run(ignored.work, () => ignored.matches(name, false)));
      if (!mayBeGiven && !leadsOn) continue;
      // If what is only on the way is no directory, or is out of reach, a later call will say so.
      const onTheWay = { ...unknown, leadsToDirectory: true, onlyNamed: true };
      if (!mayBeGiven && (depth + 1) % levelsOnTrust !== 0) {
        added.push(onTheWay);
        continue;
      }
      checkSignal(this.signal);
      yield* this.bookmark.moveTo(prefix || ".");
      try {
        added.push({ ...unknown, type: typeOf(yield* this.driver.lstat(prefix + name)) });
      } catch (thrown) {
        if (hasCode(thrown, ...absentCodes)) continue;
        const isFinal = mayBeGiven || hasCode(thrown, "ENAMETOOLONG");
        added.push(isFinal ? { ...unknown, failure: { thrown } } : onTheWay);
      }
    }
    return added.length > 0 ? sortByName([...listed, ...added]) : listed;
  }

  /** Finds out where entries lead, wherever that makes a difference. */
  private *resolveLinks(directory: SearchDirectory, found: Candidate[]): Steps<void> {
    const { driver, followLinks } = this;
    if (found.some(({ type }) => type !== "unknown")) yield* this.bookmark.moveTo(directory.path);
    let above = directory.lineage;
    if (followLinks && above.length === 0 && directory.wanted.needsListing)
      above = [(yield* identify(driver, directory.path)).id];
    for (const [at, entry] of found.entries()) {
      const { name, type } = entry;
      if (type !== "symlink" && (type !== "directory" || !followLinks)) continue;
      const wanted = matcherFor(directory, entry);
      const { hidesMatches, needsType } = yield* this.pacer.run(workIn(directory), () => {
        const hidesMatches = this.dependsOnTarget(wanted, directory.ignored, name);
        return {
          hidesMatches,
          needsType: !hidesMatches && followLinks && wanted.matches(name, false),
        };
      });
      if (!hidesMatches && !needsType) continue;
      checkSignal(this.signal);
      try {
        const status = yield* driver.stat(directory.prefix + name);
        const leadsToDirectory = typeOf(status) === "directory";
        const id = followLinks ? yield* identityOf(driver, directory.prefix + name, status) : "";
        found[at] =
          followLinks && !above.includes(id)
            ? { ...entry, type: typeOf(status), lineage: [...above, id] }
            : { ...entry, leadsToDirectory, onlyNamed: true };
      } catch (thrown) {
        const dangles = hasCode(thrown, ...absentCodes, "ENAMETOOLONG") && type === "symlink";
        if (hidesMatches && !dangles && !hasCode(thrown, "ENOENT"))
          found[at] = { ...entry, failure: { thrown } };
      }
    }
  }

  /** Whether what is given depends on whether an entry leads to a directory. */
  private dependsOnTarget(wanted: Matcher, ignored: Ignored, name: string): boolean {
    const isGiven = (isDirectory: boolean): boolean =>
      wanted.matches(name, isDirectory) && !ignored.matches(name, isDirectory);
    if (isGiven(true) !== isGiven(false)) return true;
    return wantedIn(wanted.below(name, !this.followLinks), ignored.below(name)).parts.length > 0;
  }
}
