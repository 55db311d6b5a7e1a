/** A root's {@link Bookmark}. */
import { ignoreFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { prefixOf } from "../../paths/syntax.js";
import type { Bookmark, Driver } from "../driver.js";
import type { RootCalls } from "./calls.js";
import { Confinement } from "./confinement.js";
import type { Position, Start } from "./position.js";

/** How many bookmarks hold a descriptor at once. Other work starts from the top until one is released. */
const mostPlaced = 16;

/** Holds one directory. A lookup that starts there shares the hold, so it may move or let go at any time. */
export class RootBookmark implements Bookmark, Start {
  readonly holds = true;
  readonly driver: Driver;
  position: Position | undefined;
  private readonly confinement: Confinement;

  constructor(
    { base, anchor, top, bookmarks }: Confinement,
    private readonly calls: RootCalls,
    driverOver: (confinement: Confinement) => Driver,
  ) {
    this.confinement = new Confinement(base, anchor, top, [...bookmarks, this]);
    this.driver = driverOver(this.confinement);
  }

  *moveTo(path: string): Steps<string> {
    const placed = this.calls.placedBookmarks;
    if (this.position?.path === prefixOf(path)) return path;
    if (!placed.has(this) && placed.size >= mostPlaced) return path;
    placed.add(this);
    const approach = yield* ignoreFailure(this.calls.run(() => this.confinement.approach(path)));
    yield* this.replacePosition(approach?.position);
    // It may have been released meanwhile, for want of descriptors.
    if (!placed.has(this)) yield* this.release();
    return approach?.missing ?? path;
  }

  *release(): Steps<void> {
    this.calls.placedBookmarks.delete(this);
    yield* this.replacePosition(undefined);
  }

  private *replacePosition(next: Position | undefined): Steps<void> {
    const old = this.position;
    this.position = next;
    if (old) yield* ignoreFailure(old.hold.release());
  }
}
