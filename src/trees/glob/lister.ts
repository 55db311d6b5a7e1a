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
import type { Steps } from "../../operation/steps.js";
import type { Matcher } from "./matcher.js";
import type { Lineage } from "../walk/links.js";
import type { Directory, Lister, Listing } from "../walk/walker.js";

/** A directory in which something may match. */
export interface SearchDirectory extends Directory {
  /** What the paths of its entries start with. */
  readonly prefix: string;
  readonly depth: number;
  readonly wanted: Matcher;
  readonly ignored: Matcher;
  /** Only kept when links are followed. It is empty where a pattern spelled the way here out. */
  readonly lineage: Lineage;
  /** Set where it could not even be looked up. */
  readonly failure?: { readonly thrown: unknown } | undefined;
}

/** An entry, and what has been found out about where it leads. */
interface Candidate extends DirEntry {
  readonly leadsToDirectory?: boolean;
  /** Set where no wildcard may go into it: a link that is not followed, or a way back up. */
  readonly onlyNamed?: boolean;
  readonly lineage?: Lineage;
  readonly failure?: { readonly thrown: unknown };
}

/** The codes which say that a path leads nowhere. */
const absentCodes = ["ENOENT", "ENOTDIR", "ELOOP"];
const noLineage: Lineage = [];

const isLink = ({ type }: DirEntry): boolean => type === "symlink";

/** Whether anything in a directory could match, and not be ignored. */
export function isWorthEntering(wanted: Matcher, ignored: Matcher): boolean {
  if (wanted.parts.length === 0) return false;
  return !ignored.matchesAll || wanted.named.has("..");
}

/** Lists the entries that match. It makes no call for an entry that cannot. */
export class GlobLister implements Lister<SearchDirectory, Candidate[]> {
  readonly bookmark: Bookmark;
  private readonly driver: Driver;

  constructor(
    driver: Driver,
    private readonly followLinks: boolean,
    private readonly signal: Signal,
  ) {
    this.bookmark = newBookmark(driver);
    this.driver = this.bookmark.driver;
  }

  *read(directory: SearchDirectory): Steps<Candidate[]> {
    const { path, wanted, failure } = directory;
    if (failure) throw failure.thrown;
    if (wanted.needsListing) yield* this.bookmark.moveTo(parentOf(path));
    try {
      let found: Candidate[] = [];
      if (wanted.needsListing) found = yield* listDirectory(this.driver, path, this.signal);
      if (wanted.named.size > 0) found = yield* this.withNamed(directory, found);
      if (this.followLinks || found.some(isLink)) yield* this.resolveLinks(directory, found);
      return found;
    } catch (thrown) {
      if (directory.depth > 0 && hasCode(thrown, ...absentCodes)) return [];
      throw thrown;
    }
  }

  tryRead(
    { path, wanted, failure }: SearchDirectory,
    done: (found: Candidate[] | undefined) => void,
  ): boolean {
    if (failure || this.followLinks || wanted.named.size > 0) return false;
    return tryListing(this.driver, path, (found) => done(found?.some(isLink) ? undefined : found));
  }

  choose(directory: SearchDirectory, found: Candidate[]): Listing<SearchDirectory> {
    const { prefix } = directory;
    const depth = directory.depth + 1;
    const entries: DirEntry[] = [];
    const below: SearchDirectory[] = [];
    for (const entry of found) {
      const { name, type, failure } = entry;
      const isDirectory = entry.leadsToDirectory ?? type === "directory";
      const matches = directory.wanted.matches(name, isDirectory);
      if (!(matches || isDirectory || failure) || directory.ignored.matches(name, isDirectory))
        continue;
      // An entry that could not be looked up may not be there at all.
      if (matches && (!failure || type !== "unknown")) entries.push(entry);
      if (!isDirectory && !failure) continue;
      const wanted = directory.wanted.below(name, entry.onlyNamed);
      const ignored = directory.ignored.below(name);
      if (!failure && !isWorthEntering(wanted, ignored)) continue;
      const path = prefix + name;
      const after = entries.length;
      const { lineage = noLineage } = entry;
      below.push({ path, after, prefix: prefixOf(path), depth, wanted, ignored, lineage, failure });
    }
    return { entries, prefix, depth, below, size: found.length };
  }

  /** Adds the entries that patterns spell out, and that no listing has given. */
  private *withNamed(
    { prefix, wanted, ignored }: SearchDirectory,
    listed: Candidate[],
  ): Steps<Candidate[]> {
    const names = wanted.needsListing
      ? [".", ".."].filter((name) => wanted.named.has(name))
      : wanted.named.keys();
    const added: Candidate[] = [];
    for (const name of names) {
      if (ignored.matches(name, false)) continue;
      if (!wanted.matches(name, true)) {
        // It is only on the way. If it is no directory, the next call will say so.
        added.push({ name, type: "unknown", leadsToDirectory: true, onlyNamed: true });
        continue;
      }
      checkSignal(this.signal);
      yield* this.bookmark.moveTo(prefix || ".");
      try {
        added.push({ name, type: typeOf(yield* this.driver.lstat(prefix + name)) });
      } catch (thrown) {
        if (!hasCode(thrown, ...absentCodes))
          added.push({ name, type: "unknown", failure: { thrown } });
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
      const hidesMatches = this.dependsOnTarget(directory, name);
      if (!hidesMatches && !(followLinks && directory.wanted.matches(name, false))) continue;
      checkSignal(this.signal);
      try {
        const status = yield* driver.stat(directory.prefix + name);
        const leadsToDirectory = typeOf(status) === "directory";
        const id = followLinks ? yield* identityOf(driver, directory.prefix + name, status) : "";
        found[at] =
          followLinks && !above.includes(id)
            ? { name, type: typeOf(status), lineage: [...above, id] }
            : { name, type, leadsToDirectory, onlyNamed: true };
      } catch (thrown) {
        const dangles = hasCode(thrown, ...absentCodes, "ENAMETOOLONG") && type === "symlink";
        if (hidesMatches && !dangles && !hasCode(thrown, "ENOENT"))
          found[at] = { name, type, failure: { thrown } };
      }
    }
  }

  /** Whether what is given depends on whether an entry leads to a directory. */
  private dependsOnTarget({ wanted, ignored }: SearchDirectory, name: string): boolean {
    const asFile = wanted.matches(name, false) && !ignored.matches(name, false);
    if (ignored.matches(name, true)) return asFile;
    if (wanted.matches(name, true) !== asFile) return true;
    return isWorthEntering(wanted.below(name, !this.followLinks), ignored.below(name));
  }
}
