/** The directories that one lookup in a root holds, and its moves between them. */
import { SharedAnswers } from "../../async/shared-answers.js";
import { ignoreFailure } from "../../operation/recovery.js";
import { byRunner, runWaiting, type Steps, stepsGiving } from "../../operation/steps.js";
import { prefixOf } from "../../paths/syntax.js";
import type { Driver } from "../driver.js";
import { idOf } from "../status.js";
import type { Anchor, Hold } from "./anchor.js";
import {
  firstStage,
  type HeldDirectory,
  type HeldPath,
  type Level,
  levelsBetween,
  nearestStage,
  partLeadingTo,
  type Stage,
  type Start,
  thinOut,
  topLevel,
} from "./position.js";
import type { WaitCounter } from "./wait-counter.js";

/** The root in which a cursor moves. */
interface Surroundings {
  readonly base: Driver;
  readonly anchor: Anchor;
  readonly top: Hold;
  readonly bookmarks: readonly Start[];
  readonly waits: WaitCounter;
}

/** Nearer the top, directories that are held by name are looked up again, which checks each name for a link. */
const minDepthToResumeByName = 4;

const checksOf = new WeakMap<Hold, SharedAnswers<boolean>>();

/**
 * It only ever opens a directory by its name in one that it holds, and never goes on from `..`. The parent of a
 * directory that has been moved may be anywhere, and may even have been given the old parent's inode number.
 */
export class DirectoryCursor {
  private held: HeldPath = [];
  private readonly releases: Promise<unknown>[] = [];
  /** The count of waits when the lookup began. */
  private readonly waitCount: number;

  constructor(
    private readonly root: Surroundings,
    /** Whether it keeps some ancestors open too, for a bookmark to come back to. */
    private readonly keepsAncestors: boolean,
  ) {
    this.waitCount = root.waits.count;
  }

  get level(): Level {
    return this.held.at(-1)?.level ?? topLevel;
  }

  /** The path of an entry in the current directory, for the driver underneath. */
  pathOf(name: string): string {
    return prefixOf((this.held.at(-1)?.hold ?? this.root.top).path) + name;
  }

  /** Goes into a subdirectory. If that fails, it stays where it is. */
  *enter(level: Level): Steps<void> {
    const hold = yield* this.root.anchor.directory(this.pathOf(level.name));
    const entered = { hold, level, checkedAt: this.waitCount };
    this.held = [...this.held, entered];
    yield* this.keepOnly(this.keepsAncestors ? thinOut(this.held) : [entered]);
  }

  /** Goes as far along a path as a bookmark has, and returns that stage. Failing that, it stays at the top. */
  *resume(path: string): Steps<Stage> {
    const stage = nearestStage(this.root.bookmarks, path);
    if (stage.level === topLevel) return stage;
    yield* this.jumpTowards(stage.level);
    try {
      for (const level of levelsBetween(this.level, stage.level)) yield* this.enter(level);
      return stage;
    } catch {
      yield* this.keepOnly([]);
      return firstStage;
    }
  }

  /** Goes to `goal` if that is held and can still be used, or else to the nearest such ancestor, or the top. */
  *jumpTowards(goal: Level): Steps<void> {
    for (let limit = goal; ; limit = this.level.above ?? topLevel) {
      const { part, climbs } = this.nearestHeld(limit);
      const next = this.keepsAncestors ? part : part.slice(-1);
      const borrowed = next.filter((one) => !this.held.includes(one));
      for (const { hold } of borrowed) hold.share();
      yield* this.keepOnly(next);
      const reached = next.at(-1);
      if (!reached || (yield* ignoreFailure(this.canResumeAt(reached, climbs)))) return;
    }
  }

  /** Returns what it holds, which the caller must release. */
  *handOver(): Steps<HeldPath> {
    if (this.releases.length > 0) yield* this.allReleased();
    return this.held;
  }

  *close(): Steps<void> {
    yield* this.keepOnly([]);
    if (this.releases.length > 0) yield* this.allReleased();
  }

  /** The held path that comes nearest to `goal`. `climbs` says whether its owner has gone further down. */
  private nearestHeld(goal: Level): { part: HeldPath; climbs: boolean } {
    const depthOf = (held: HeldPath): number => held.at(-1)?.level.depth ?? 0;
    const ofBookmarks = this.root.bookmarks.map(({ position }) => position?.held ?? []);
    let nearest: { part: HeldPath; climbs: boolean } = { part: [], climbs: false };
    for (const held of [this.held, ...ofBookmarks]) {
      const part = partLeadingTo(held, goal);
      const climbs = part.length < held.length;
      const gain = depthOf(part) - depthOf(nearest.part);
      if (gain > 0 || (gain === 0 && !climbs)) nearest = { part, climbs };
    }
    return nearest;
  }

  /** After a wait, or to go back up, a directory must be shown to be inside the root still. */
  private *canResumeAt(directory: HeldDirectory, climbs: boolean): Steps<boolean> {
    const { anchor } = this.root;
    if (!anchor.raceFree && !(yield* this.isStillAtItsName(directory))) return false;
    // By name, an ancestor's path leads down from the top, so going back up needs no further check.
    const needsCheck = directory.checkedAt < this.waitCount || (climbs && anchor.raceFree);
    if (!needsCheck) return true;
    if (!(yield* this.isInsideRoot(directory))) return false;
    directory.checkedAt = Math.max(directory.checkedAt, this.waitCount);
    return true;
  }

  /** Lookups that ask at the same time share one check, which starts after all of them have asked. */
  private isInsideRoot({ hold, level }: HeldDirectory): Steps<boolean> {
    const { anchor, top } = this.root;
    const check = (): Steps<boolean> => anchor.isBelow(top, hold, level.depth);
    const shared = checksOf.get(hold) ?? new SharedAnswers();
    checksOf.set(hold, shared);
    return byRunner(check, () => shared.get(hold.path, () => runWaiting(check())));
  }

  /** A directory that is held by name may have been replaced since the last call. */
  private *isStillAtItsName({ hold, level }: HeldDirectory): Steps<boolean> {
    if (level.depth < minDepthToResumeByName || hold.id === undefined) return false;
    return idOf(yield* this.root.base.lstat(hold.path)) === hold.id;
  }

  /**
   * Releases all but `kept`. The waiting runner does that while the lookup goes on. A hold was never read or
   * written, so a failure to close it loses nothing.
   */
  private *keepOnly(kept: HeldPath): Steps<void> {
    const dropped = this.held.filter((one) => !kept.includes(one));
    this.held = kept;
    for (const { hold } of dropped) {
      const releasing = ignoreFailure(hold.release());
      yield* byRunner(
        () => releasing,
        () => Promise.resolve(void this.releases.push(runWaiting(releasing))),
      );
    }
  }

  private allReleased(): Steps<unknown> {
    return byRunner<unknown>(
      () => stepsGiving(undefined),
      () => Promise.all(this.releases),
    );
  }
}
