/** One of the system's watches, kept on whatever a path leads to. */
import type { Driver } from "../driver/driver.js";
import {
  hasInotify,
  type Reach,
  subscribe,
  type Subscriber,
} from "../driver/node/notifications.js";
import type { Steps } from "../operation/steps.js";

/** A watch that can be moved to what has taken a path's place. */
export class SystemWatch {
  private unsubscribe: (() => void) | undefined;
  private stamp: string | undefined;

  constructor(
    private readonly reach: Reach,
    private readonly subscriber: Subscriber,
  ) {}

  /** Whether it is running, and was placed on something with this stamp. */
  isOn(stamp: string): boolean {
    return this.stamp === stamp;
  }

  /**
   * Watches what is at a path now. With inotify an equal stamp proves nothing, since a new directory
   * is often given the inode number of the one that was just removed.
   */
  *place(driver: Driver, path: string, stamp: string): Steps<void> {
    if (!hasInotify() && this.isOn(stamp)) return;
    const outside = driver.unconfine ? (yield* driver.unconfine(path)).path : path;
    const old = this.unsubscribe;
    this.unsubscribe = undefined;
    this.stamp = undefined;
    try {
      this.unsubscribe = subscribe(outside, this.reach, {
        ...this.subscriber,
        ended: (thrown) => {
          this.stop();
          this.subscriber.ended(thrown);
        },
      });
      this.stamp = stamp;
    } finally {
      // The old one goes last, so that there is no gap if both are on the same directory.
      old?.();
    }
  }

  stop(): void {
    this.unsubscribe?.();
    this.unsubscribe = undefined;
    this.stamp = undefined;
  }
}
