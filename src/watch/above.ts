/** Keeps an eye on the directories above the watched path. A root's are looked at only inside it. */
import { withBookmark } from "../driver/bookmark.js";
import type { Bookmark } from "../driver/driver.js";
import { watchesSubtrees } from "../driver/node/notifications.js";
import { lastName, parentOf } from "../paths/syntax.js";
import { ignoreFailure } from "../operation/recovery.js";
import type { Steps } from "../operation/steps.js";
import { type Hint, spellingMatcher } from "./hints.js";
import { isGone, type Target } from "./look.js";
import { changedSince, stampOf } from "./snapshot.js";
import { SystemWatch } from "./system-watch.js";

/** Hears of the watched path from its parent, for as long as it is a file or is missing. */
export class ParentWatch {
  /** Set when the watch ends by itself. It is not placed again until the periodic look clears this. */
  hasFailed = false;
  private readonly watch: SystemWatch;

  /** `hint` gives the watched path's hint for the next scan. */
  constructor(
    private readonly target: Target,
    private readonly hint: () => Hint,
  ) {
    this.watch = new SystemWatch("directory", {
      notice: ([name], what) => {
        const own = lastName(target.real);
        if (name === undefined) this.reset();
        else if (name === own) hint()[what] = true;
        else if (spellingMatcher([name])(own)) hint();
      },
      overflowed: () => void (hint().rescan = "lost"),
      ended: () => {
        this.hasFailed = true;
        hint();
      },
    });
  }

  /** Watches the parent, if that can be done. If not, the periodic look finds the changes. */
  *place(): Steps<void> {
    if (!this.hasFailed) yield* ignoreFailure(this.placeOn(parentOf(this.target.real)));
  }

  stop(): void {
    this.watch.stop();
  }

  private *placeOn(parent: string): Steps<void> {
    const { driver, real } = this.target;
    if (parent === real) return;
    const stamp = stampOf(yield* driver.stat(parent));
    if (this.watch.isOn(stamp)) return;
    yield* this.watch.place(driver, parent, stamp);
    this.hint(); // The path may have changed since the last look.
  }

  private reset(): void {
    this.watch.stop();
    this.hint();
  }
}

/**
 * Whether a directory above may have been moved or locked since a given time. If it was put back,
 * nothing else shows it, and yet a scan meanwhile may have taken entries for gone.
 */
export function ancestorChangedSince({ driver, real }: Target, since: number): Steps<boolean> {
  // Where one watch serves a subtree, it is not told when its own directory is moved.
  const lowest = watchesSubtrees() ? real : parentOf(real);
  return withBookmark(driver, (bookmark) => changedOnWayUp(bookmark, lowest, since));
}

function* changedOnWayUp(bookmark: Bookmark, lowest: string, since: number): Steps<boolean> {
  for (let path = lowest; parentOf(path) !== path; path = parentOf(path)) {
    yield* bookmark.moveTo(parentOf(path));
    const status = yield* ignoreFailure(bookmark.driver.lstat(path));
    if (status === undefined || changedSince(status, since)) return true;
  }
  return false;
}

/** Resolves the links in the watched path again, and says whether it now leads somewhere else. */
export function* resolveLinksAgain(target: Target): Steps<boolean> {
  const { driver, linked, real } = target;
  if (linked === undefined) return false;
  try {
    target.real = yield* driver.realpath(linked);
  } catch (thrown) {
    // If the old place is still there, it is a link that has gone. Otherwise its return is waited for.
    if (isGone(thrown) && (yield* ignoreFailure(driver.lstat(real)))) target.real = linked;
  }
  return target.real !== real;
}
