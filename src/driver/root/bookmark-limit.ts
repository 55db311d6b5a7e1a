/** Bounds the descriptors that the bookmarks of all roots hold between calls. */
import type { Steps } from "../../operation/steps.js";
import { descriptorLimitOf } from "../descriptor-limit.js";
import { type Bookmark, type Driver, perBackEnd } from "../driver.js";

/** How many bookmarks may be placed at once. */
const mostPlaced = 16;

/**
 * Nothing waits for a place, since a holder may be waiting for the caller's code. Work without one only
 * takes longer. Older work goes first, or many copies could each have a bookmark on just one side.
 */
export class BookmarkLimit {
  /** The rank of each bookmark that is placed. */
  private readonly placed = new Map<Bookmark, number>();
  private ranksGiven = 0;

  /** The rank of work that starts now. A lower one is older. */
  newRank(): number {
    return this.ranksGiven++;
  }

  has(bookmark: Bookmark): boolean {
    return this.placed.has(bookmark);
  }

  /** Gives a bookmark a place, if need be that of the youngest, and says whether it has one. */
  *admit(bookmark: Bookmark, rank: number): Steps<boolean> {
    const { placed } = this;
    if (placed.has(bookmark)) return true;
    placed.set(bookmark, rank);
    if (placed.size <= mostPlaced) return true;
    const [youngest] = [...placed].reduce((a, b) => (a[1] > b[1] ? a : b));
    yield* youngest.release();
    return placed.has(bookmark);
  }

  remove(bookmark: Bookmark): void {
    this.placed.delete(bookmark);
  }

  /** Says whether any was placed. */
  *releaseAll(): Steps<boolean> {
    const all = [...this.placed.keys()];
    for (const bookmark of all) yield* bookmark.release();
    return all.length > 0;
  }
}

const limitOf = /* @__PURE__ */ perBackEnd(() => new BookmarkLimit());

/** The limit that the roots of one back end share. Any job there that lacks a descriptor releases them all. */
export function bookmarkLimitOf(driver: Driver): BookmarkLimit {
  const limit = limitOf(driver);
  descriptorLimitOf(driver).releaseSpare ??= () => limit.releaseAll();
  return limit;
}
