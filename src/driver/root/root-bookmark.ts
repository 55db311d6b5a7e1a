/** A root's {@link Bookmark}. */
import { ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { prefixOf } from "../../paths/syntax.js";
import type { Bookmark, Driver } from "../driver.js";
import { type BookmarkLimit, bookmarkLimitOf } from "./bookmark-limit.js";
import type { RootCalls } from "./calls.js";
import { Confinement } from "./confinement.js";
import type { Position, Start } from "./position.js";
import { WaitCounter } from "./wait-counter.js";

/**
 * Holds one directory and a few of its ancestors. A lookup that starts at one of them shares the hold, so the
 * bookmark may move or be released at any time.
 */
export class RootBookmark implements Bookmark, Start {
  readonly holds = true;
  readonly driver: Driver;
  position: Position | undefined;
  private readonly confinement: Confinement;
  private readonly limit: BookmarkLimit;
  private readonly rank: number;

  constructor(
    { base, anchor, top, bookmarks, waits }: Confinement,
    private readonly calls: RootCalls,
    driverOver: (confinement: Confinement) => Driver,
  ) {
    const [first] = bookmarks;
    this.limit = bookmarkLimitOf(base);
    // The bookmarks of one operation have one rank, and one count of waits.
    this.rank = first instanceof RootBookmark ? first.rank : this.limit.newRank();
    const counter = first ? waits : new WaitCounter();
    this.confinement = new Confinement(base, anchor, top, [...bookmarks, this], counter);
    this.driver = driverOver(this.confinement);
  }

  *moveTo(path: string): Steps<string> {
    if (this.position?.path === prefixOf(path)) return path;
    if (!(yield* this.limit.admit(this, this.rank))) return path;
    const approach = yield* ignoreFailure(this.calls.run(() => this.confinement.approach(path)));
    yield* this.replacePosition(approach?.position);
    // It may have lost its place meanwhile.
    if (!this.limit.has(this)) yield* this.release();
    return approach?.missing ?? path;
  }

  *release(): Steps<void> {
    this.limit.remove(this);
    yield* this.replacePosition(undefined);
  }

  private *replacePosition(next: Position | undefined): Steps<void> {
    const old = this.position;
    this.position = next;
    for (const { hold } of old?.held ?? []) yield* ignoreFailure(hold.release());
  }
}
