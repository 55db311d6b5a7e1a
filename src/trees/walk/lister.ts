/** Reads one directory for `walk`, and chooses what to give and what to enter. */
import type { Driver } from "../../driver/driver.js";
import { listDirectory, tryListing } from "../../driver/listing.js";
import { prefixOf } from "../../paths/syntax.js";
import type { DirEntry } from "../../driver/status.js";
import { callersCode } from "../../errors/fault.js";
import type { Signal } from "../../errors/rows.js";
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

/** A directory's entries and, if links are followed, the lineage of each that may be entered. */
type Found = DirEntry[] | { readonly all: DirEntry[]; readonly lineages: Map<string, Lineage> };

/** Lists every entry of a tree, but for those that its settings leave out. */
export class TreeLister implements Lister<Branch, Found> {
  constructor(
    private readonly driver: Driver,
    private readonly settings: WalkSettings,
  ) {}

  read(directory: Branch): Steps<Found> {
    const listing = listDirectory(this.driver, directory.path, this.settings.signal);
    return this.settings.followLinks ? this.withLinks(directory, listing) : listing;
  }

  tryRead({ path }: Branch, done: (found: Found | undefined) => void): boolean {
    const { skip, followLinks } = this.settings;
    return !skip && !followLinks && tryListing(this.driver, path, done);
  }

  choose(directory: Branch, found: Found): Listing<Branch> {
    const { skip, maxDepth } = this.settings;
    const prefix = prefixOf(directory.path);
    const depth = directory.depth + 1;
    const all = depth > maxDepth ? [] : Array.isArray(found) ? found : found.all;
    const entries = skip
      ? callersCode(() => all.filter((entry) => !skip(walkEntry(entry, prefix, depth))))
      : all;
    const below: Branch[] = [];
    let after = 0;
    for (const { name, type } of depth < maxDepth ? entries : []) {
      after++;
      if (type !== "directory") continue;
      const lineage = Array.isArray(found) ? directory.lineage : found.lineages.get(name);
      if (lineage) below.push({ path: prefix + name, after, depth, lineage });
    }
    return { entries, prefix, depth, below, size: all.length };
  }

  private *withLinks({ path, lineage }: Branch, listing: Steps<DirEntry[]>): Steps<Found> {
    const all = yield* listing;
    return { all, lineages: yield* resolveLinks(this.driver, path, lineage, all) };
  }
}
