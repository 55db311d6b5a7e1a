/** Reads one directory for `walk`, and chooses what to give and what to enter. */
import { newBookmark } from "../../driver/bookmark.js";
import type { Bookmark, Driver } from "../../driver/driver.js";
import { listDirectory, tryListing } from "../../driver/listing.js";
import { parentOf, prefixOf } from "../../paths/syntax.js";
import type { DirEntry } from "../../driver/status.js";
import { callersCode } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
import { verdict } from "../../operation/answers.js";
import type { Steps } from "../../operation/steps.js";
import { type Lineage, resolveLinks } from "./links.js";
import { type Directory, type Lister, type Listing, type WalkEntry, walkEntry } from "./walker.js";

/** The checked options of a walk. */
export interface WalkSettings {
  readonly skip: ((entry: WalkEntry) => boolean) | undefined;
  readonly maxDepth: number;
  readonly followLinks: boolean;
  readonly signal: Signal;
}

interface Branch extends Directory {
  readonly depth: number;
  /** Only kept when links are followed. */
  readonly lineage: Lineage;
}

interface Found {
  readonly entries: DirEntry[];
  /** If links are followed, the lineage of each entry that may be entered. */
  readonly lineages?: Map<string, Lineage>;
}

/** Asks the caller's `skip` about an entry. */
export function isSkipped(skip: (entry: WalkEntry) => boolean, entry: WalkEntry): boolean {
  const answer = callersCode(() => skip(entry));
  return verdict("skip", answer);
}

/** Lists every entry of a tree, but for those that its settings leave out. */
export class TreeLister implements Lister<Branch, Found> {
  readonly bookmarks: readonly Bookmark[];
  private readonly bookmark: Bookmark;
  private readonly driver: Driver;

  constructor(
    driver: Driver,
    private readonly settings: WalkSettings,
  ) {
    this.bookmark = newBookmark(driver);
    this.bookmarks = [this.bookmark];
    this.driver = this.bookmark.driver;
  }

  *read({ path, lineage }: Branch): Steps<Found> {
    const { bookmark } = this;
    if (bookmark.holds) yield* bookmark.moveTo(parentOf(path));
    const entries = yield* listDirectory(this.driver, path, this.settings.signal);
    if (!this.settings.followLinks) return { entries };
    yield* bookmark.moveTo(path);
    return { entries, lineages: yield* resolveLinks(this.driver, path, lineage, entries) };
  }

  tryRead({ path }: Branch, done: (found: Found | undefined) => void): boolean {
    const { skip, followLinks } = this.settings;
    if (skip || followLinks) return false;
    return tryListing(this.driver, path, (entries) => done(entries && { entries }));
  }

  choose(directory: Branch, found: Found): Listing<Branch> {
    const { skip, maxDepth } = this.settings;
    const prefix = prefixOf(directory.path);
    const depth = directory.depth + 1;
    const all = depth > maxDepth ? [] : found.entries;
    if (skip) this.driver.noteWait?.();
    const entries = skip
      ? all.filter((one) => !isSkipped(skip, walkEntry(one, prefix, depth)))
      : all;
    const below: Branch[] = [];
    let after = 0;
    for (const { name, type } of depth < maxDepth ? entries : []) {
      after++;
      if (type !== "directory") continue;
      const lineage = found.lineages ? found.lineages.get(name) : directory.lineage;
      if (lineage) below.push({ path: prefix + name, after, depth, lineage });
    }
    return { entries, prefix, depth, below, size: all.length };
  }
}
