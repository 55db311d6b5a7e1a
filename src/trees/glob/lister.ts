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

/** The matches in a directory, or the reason that matching failed. */
type Matches = Listing<SearchDirectory> | { readonly thrown: unknown };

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

function* isReturned(
  wanted: Matcher,
  ignored: Ignored,
  name: string,
  isDirectory: boolean,
): Steps<boolean> {
  return (yield* wanted.matches(name, isDirectory)) && !(yield* ignored.matches(name, isDirectory));
}

/**
 * Lists the entries that match. It makes no call for an entry that cannot. Matching may have to pause,
 * so it is part of reading, and `choose` has nothing left to decide.
 */
export class GlobLister implements Lister<SearchDirectory, Matches> {
  readonly bookmarks: readonly Bookmark[];
  /** For finding out what is ignored, which goes by other spellings of the paths. */
  readonly locating: Bookmark;
  private readonly bookmark: Bookmark;
  private readonly driver: Driver;

  constructor(
    driver: Driver,
    private readonly followLinks: boolean,
    private readonly signal: Signal,
  ) {
    this.bookmark = newBookmark(driver);
    this.locating = newBookmark(driver);
    this.bookmarks = [this.bookmark, this.locating];
    this.driver = this.bookmark.driver;
  }

  *read(directory: SearchDirectory): Steps<Matches> {
    return yield* this.matchesAmong(directory, yield* this.candidatesIn(directory));
  }

  tryRead(directory: SearchDirectory, done: (matches: Matches | undefined) => void): boolean {
    const { path, wanted, failure } = directory;
    if (failure || this.followLinks || wanted.lookedUp.named.size > 0) return false;
    return tryListing(this.driver, path, (found) => {
      if (found === undefined || found.some(isLink)) return done(undefined);
      runWaiting(this.matchesAmong(directory, found)).then(done, (thrown: unknown) =>
        done({ thrown }),
      );
    });
  }

  choose(_directory: SearchDirectory, matches: Matches): Listing<SearchDirectory> {
    if ("thrown" in matches) throw matches.thrown;
    return matches;
  }

  private *candidatesIn(directory: SearchDirectory): Steps<Candidate[]> {
    const { path, wanted, failure } = directory;
    if (failure) throw failure.thrown;
    if (wanted.needsListing) yield* this.bookmark.moveTo(parentOf(path));
    try {
      let found: Candidate[] = [];
      if (wanted.needsListing) found = yield* listDirectory(this.driver, path, this.signal);
      if (wanted.lookedUp.named.size > 0) found = yield* this.withNamed(directory, found);
      if (this.followLinks || found.some(isLink)) yield* this.resolveLinks(directory, found);
      return found;
    } catch (thrown) {
      if (directory.depth > 0 && hasCode(thrown, ...absentCodes)) return [];
      throw thrown;
    }
  }

  private *matchesAmong(
    directory: SearchDirectory,
    found: Candidate[],
  ): Steps<Listing<SearchDirectory>> {
    const { prefix, covered } = directory;
    const depth = directory.depth + 1;
    const entries: DirEntry[] = [];
    const below: SearchDirectory[] = [];
    for (const entry of found) {
      const { name, type, failure } = entry;
      const isDirectory = entry.leadsToDirectory ?? type === "directory";
      const matcher = matcherFor(directory, entry);
      const matches = yield* matcher.matches(name, isDirectory);
      if (!(matches || isDirectory || failure)) continue;
      const isIgnored = yield* directory.ignored.matches(name, isDirectory);
      // An entry that could not be looked up may not be there at all.
      if (matches && !isIgnored && (!failure || type !== "unknown")) entries.push(entry);
      if (failure ? isIgnored : !isDirectory) continue;
      const ignored = yield* directory.ignored.below(name);
      const wanted = wantedIn(yield* matcher.below(name, entry.onlyNamed), ignored);
      const path = prefix + name;
      if (!failure && (wanted.parts.length === 0 || path === covered)) continue;
      const after = entries.length;
      const { lineage = noLineage } = entry;
      below.push({
        path,
        after,
        prefix: prefixOf(path),
        depth,
        wanted,
        ignored,
        covered,
        lineage,
        failure,
      });
    }
    return { entries, prefix, depth, below, size: found.length };
  }

  /**
   * Adds the entries that patterns spell out, and that no listing has given. A lookup can find what a
   * listing lacks, such as a name in another case.
   */
  private *withNamed(
    { prefix, depth, wanted: { lookedUp }, ignored }: SearchDirectory,
    listed: Candidate[],
  ): Steps<Candidate[]> {
    const present = new Set(listed.map(({ name }) => name));
    const added: Candidate[] = [];
    for (const name of lookedUp.named.keys()) {
      const leadsOn = (yield* lookedUp.below(name)).parts.length > 0;
      if (leadsOn || name === "..") yield* ignored.follow(name);
      if (present.has(name)) continue;
      const unknown = { name, type: "unknown", unlisted: true } as const;
      const mayBeGiven =
        (yield* lookedUp.matches(name, true)) && !(yield* ignored.matches(name, false));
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
      const hidesMatches = yield* this.dependsOnTarget(wanted, directory.ignored, name);
      if (!hidesMatches && !(followLinks && (yield* wanted.matches(name, false)))) continue;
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
  private *dependsOnTarget(wanted: Matcher, ignored: Ignored, name: string): Steps<boolean> {
    const asDirectory = yield* isReturned(wanted, ignored, name, true);
    if (asDirectory !== (yield* isReturned(wanted, ignored, name, false))) return true;
    const below = yield* wanted.below(name, !this.followLinks);
    return wantedIn(below, yield* ignored.below(name)).parts.length > 0;
  }
}
