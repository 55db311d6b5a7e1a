/** Decides when a watched tree is scanned: soon after a notification, and when one may have been lost. */
import {
  hasInotify,
  mountsBelow,
  OverflowGauge,
  type Reach,
} from "../driver/node/notifications.js";
import { lastName } from "../paths/syntax.js";
import { runWaiting, type Steps } from "../operation/steps.js";
import { ParentWatch, relink, wasDisturbed } from "./above.js";
import { Failures } from "./failures.js";
import { Hint } from "./hints.js";
import { isOwnName, type Target } from "./look.js";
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

/** A scan waits this long, so that the calls of one write come as one event, and its tick is over. */
const delayMs = tickMs + 5;
/** How often the watched path itself is looked at, since nothing tells of a change further up. */
const pollMs = 500;
/** After a rescan that only a doubt called for, the next waits this many times as long as it took. */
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
  private doubt: Hint["rescan"];
  private restUntil = 0;

  constructor(
    private readonly target: Target,
    private readonly listener: Listener,
  ) {
    this.failures = new Failures({
      report: (names, thrown) => listener.error(names, thrown),
      retryLater: () => void (this.doubt ??= "routine"),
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
        if (++this.notices === this.gauge.capacity >> 1) this.hint([]).rescan = "lost";
        // If other code watched the directory first, libuv gives this name for the directory itself.
        const own = names.length === 0 && hasInotify() ? lastName(this.target.real) : undefined;
        if (own && below[0] === own && what === "renamed") this.hint([]).renamed = true;
        const at = [...names, ...below];
        if (this.matters(at, what === "renamed")) this.hint(at)[what] = true;
      },
      overflowed: () => void (this.hint(names).rescan = "lost"),
      ended: () => void (this.hint(names).rescan = "lost"),
    });
  }

  /** Whether a notification is of something that is watched, or that may have become so. */
  private matters(names: Names, renamed: boolean): boolean {
    if (names.length > this.target.maxDepth || names.some(isOwnName)) return false;
    let entry = this.scanner.top;
    for (const [index, name] of names.entries()) {
      if (!entry?.isDirectory) break;
      if (entry.skipped?.has(name)) return renamed && index === names.length - 1;
      entry = entry.entries.get(name);
    }
    return true;
  }

  private poll(): void {
    const overflow = this.gauge.read();
    if (overflow === "likely") this.doubt = "lost";
    if (overflow === "unknown") this.doubt ??= "routine";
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
    [this.pending, this.notices] = [undefined, 0];
    const [began, beganOnClock] = [performance.now(), Date.now()];
    const doubted = this.doubt !== undefined && began >= this.restUntil;
    if (doubted) {
      hint.widen(this.doubt);
      this.doubt = undefined;
    }
    if (yield* relink(this.target)) hint.rescan = "lost";
    if (this.initial || hint.rescan || hint.renamed)
      this.mounted = new Set(yield* mountsBelow(this.target.driver, this.target.real));
    yield* this.scanner.scan(hint);
    if (doubted) this.restUntil = performance.now() + (performance.now() - began) * restFactor;
    if (this.scanner.top?.isDirectory) {
      this.parent.stop();
      if ((hint.rescan || hint.below) && (yield* wasDisturbed(this.target, beganOnClock)))
        this.doubt ??= "routine";
    } else yield* this.parent.place();
    if (!this.initial) return;
    this.initial = false;
    if (!this.stopped) this.listener.ready();
  }
}
