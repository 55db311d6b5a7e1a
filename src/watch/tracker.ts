/** Decides when a watched tree is scanned: soon after a notification, and when one may have been lost. */
import {
  hasInotify,
  mountsBelow,
  OverflowGauge,
  type Reach,
} from "../driver/node/notifications.js";
import { lastName } from "../paths/syntax.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import { ParentWatch, resolveLinksAgain, ancestorChangedSince } from "./above.js";
import { Failures, isRefusal } from "./failures.js";
import { Hint } from "./hints.js";
import { isGone, isStagingOrLockName, type Target } from "./look.js";
import { type Change, Scanner, type Supervisor } from "./scanner.js";
import { type Names, tickMs } from "./snapshot.js";
import { SystemWatch } from "./system-watch.js";

/** Who hears of changes. */
export interface Listener {
  /** `initial` is set for what was there before the watch began. */
  change(change: Change, initial: boolean): void;
  /** One entry could not be read or watched. */
  error(names: Names, thrown: unknown): void;
  /** The watch cannot go on. */
  fail(thrown: unknown): void;
  ready(): void;
}

/** A scan waits this long, so that the calls of one write come as one event, and the file clock has moved on. */
const delayMs = tickMs + 5;
/** How often the watched path itself is looked at, since nothing tells of a change further up. */
const pollMs = 500;
/** After a rescan that no notification called for, the next waits this many times as long as it took. */
const restFactor = 50;

/** Follows one tree, from when it is made until it is stopped. */
export class Tracker implements Supervisor {
  stopped = false;
  readonly failures: Failures;
  private readonly scanner: Scanner;
  private readonly parent: ParentWatch;
  private readonly gauge = new OverflowGauge();
  private readonly poller = setInterval(() => this.poll(), pollMs);
  private timer: NodeJS.Timeout | undefined;
  private scanning: Promise<void> | undefined;
  private initial = true;
  /** The mount points in the tree. A write to a mounted file is told only to its source's directory. */
  private mounted = new Set<string>();
  /** What the next scan is to look at, and how many notifications have come since the last began. */
  private pending: Hint | undefined;
  private notices = 0;
  /** The rescan that is owed, and the time before which it is not made. */
  private owedRescan: Hint["rescan"];
  private restUntil = 0;

  constructor(
    private readonly target: Target,
    private readonly listener: Listener,
  ) {
    this.failures = new Failures({
      report: (names, thrown) => listener.error(names, thrown),
      retryLater: () => void (this.owedRescan ??= "routine"),
    });
    this.scanner = new Scanner(target, this);
    this.parent = new ParentWatch(target, () => this.hint([]));
    this.hint([]);
  }

  /** Waits for the calls that are under way, and lets go of every watch. */
  async stop(): Promise<void> {
    this.stopped = true;
    clearInterval(this.poller);
    clearTimeout(this.timer);
    await this.scanning;
    this.parent.stop();
    this.scanner.clear();
  }

  changed(change: Change): void {
    if (!this.stopped) this.listener.change(change, this.initial);
  }

  hint(names: Names): Hint {
    this.pending ??= new Hint();
    this.schedule();
    return this.pending.at(names);
  }

  needsOwnWatch(names: Names): boolean {
    if (names.length === 0) return hasInotify();
    return this.mounted.size > 0 && this.mounted.has(names.join("/"));
  }

  newWatch(names: Names, reach: Reach): SystemWatch {
    return new SystemWatch(reach, {
      notice: (below, what) => {
        // Only a notification proves that a watch works, since one may fail after it has been placed.
        this.failures.forget("watch", names);
        this.notices++;
        // With half as many as the system's queue holds, some may well have been dropped.
        if (this.notices === this.gauge.capacity >> 1) this.hint([]).rescan = "lost";
        // If other code watched the directory first, libuv names an event of the directory itself by
        // the last name of that code's path (`uv__inotify_read`, which calls `uv__basename_r`).
        const own = names.length === 0 && hasInotify() ? lastName(this.target.real) : undefined;
        if (own && below[0] === own && what === "renamed") this.hint([]).renamed = true;
        const at = [...names, ...below];
        if (this.matters(at, what === "renamed")) this.hint(at)[what] = true;
      },
      overflowed: () => void (this.hint(names).rescan = "lost"),
      ended: (thrown) => this.watchEnded(names, thrown),
    });
  }

  /** A watch whose directory has gone is replaced at once. Any other waits for a paced rescan. */
  private watchEnded(names: Names, thrown: unknown): void {
    // Windows ends the watch of a directory that is removed with EPERM.
    const mayHaveGone = isGone(thrown) || isRefusal(thrown);
    try {
      if (!mayHaveGone) this.failures.add("watch", names, thrown);
      if (mayHaveGone && this.failures.addVanished("watch", names, thrown))
        this.hint(names).rescan = "lost";
      else this.owedRescan = "lost";
    } catch (fatal) {
      this.listener.fail(fatal);
    }
  }

  /** Whether a notification is of something that is watched, or that may have become so. */
  private matters(names: Names, renamed: boolean): boolean {
    if (names.length > this.target.maxDepth || names.some(isStagingOrLockName)) return false;
    let entry = this.scanner.top;
    for (const [index, name] of names.entries()) {
      if (!entry?.isDirectory) break;
      if (entry.skipped?.has(name)) return renamed && index === names.length - 1;
      entry = entry.entries.get(name);
    }
    return true;
  }

  private poll(): void {
    this.parent.hasFailed = false;
    const overflow = this.gauge.read();
    if (overflow === "likely") this.owedRescan = "lost";
    if (overflow === "unknown") this.owedRescan ??= "routine";
    // It starts at once, or a notification that came meanwhile would not get its full delay.
    this.pending ??= new Hint();
    this.schedule(0);
  }

  private schedule(waitMs = delayMs): void {
    if (this.stopped || this.timer || this.scanning || !this.pending) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.scanning = runWaiting(this.scan())
        .catch((thrown: unknown) => this.listener.fail(thrown))
        .then(() => {
          this.scanning = undefined;
          this.schedule();
        });
    }, waitMs);
  }

  private *scan(): Steps<void> {
    const hint = this.pending ?? new Hint();
    this.pending = undefined;
    this.notices = 0;
    const began = performance.now();
    const beganOnClock = Date.now();
    const paysRescan = this.owedRescan !== undefined && began >= this.restUntil;
    if (paysRescan) {
      hint.widen(this.owedRescan);
      this.owedRescan = undefined;
    }
    if (yield* resolveLinksAgain(this.target)) hint.rescan = "lost";
    if (this.initial || hint.rescan || hint.renamed)
      this.mounted = new Set(yield* mountsBelow(this.target.driver, this.target.real));
    yield* this.scanner.scan(hint);
    if (paysRescan) this.restUntil = performance.now() + (performance.now() - began) * restFactor;
    if (this.scanner.top?.isDirectory) {
      this.parent.stop();
      if ((hint.rescan || hint.below) && (yield* ancestorChangedSince(this.target, beganOnClock)))
        this.owedRescan ??= "routine";
    } else yield* this.parent.place();
    if (!this.initial) return;
    this.initial = false;
    if (!this.stopped) this.listener.ready();
  }
}
