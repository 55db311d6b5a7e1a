/** Looks a path up below a root one name at a time, so that the kernel never follows a link for it. */
import { fault } from "../../errors/fault.js";
import { hasCode, ignoreFailure, onFailure, tolerate } from "../../operation/recovery.js";
import { byRunner, stepsGiving, runWaiting, type Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import {
  componentsOf,
  endsInSlash,
  isAbsolute,
  prefixOf,
  trimSlashes,
} from "../../paths/syntax.js";
import { isReservedName } from "../../paths/windows.js";
import { idOf, type Status } from "../status.js";
import type { Anchor, Hold } from "./anchor.js";
import {
  firstStage,
  isRecognisable,
  type Level,
  namesTo,
  nearestStart,
  type Position,
  routeBetween,
  type Stage,
  type Start,
  topLevel,
} from "./position.js";

/** What a use of the last name gives if that is a link, which the lookup should follow. */
export const LINK: unique symbol = Symbol("link");

/** The last name of a path, in a directory that is held and is inside the root. */
export interface Place {
  /** For the driver underneath, which must not follow a link here. */
  readonly path: string;
  /** Whether the path ended in a slash, and so must be a directory. */
  readonly slash: boolean;
  readonly directory: Level;
  readonly name: string;
}

/** How near a lookup got to a directory. */
export interface Approach {
  /** There is none at the top. */
  readonly position: Position | undefined;
  /** The part of the path that ends in the first name that leads to no directory, if one does not. */
  readonly missing: string | undefined;
}

/** What a call does with the place that was found. */
export type PlaceUse<T> = (place: Place) => Steps<T | typeof LINK>;

/** Linux's PATH_MAX in bytes, less the closing NUL. */
const longestPath = 4095;
/** How many links Linux follows in one lookup. */
const mostLinks = 40;
/** Bounds the work that `..` can cause, since each may send the lookup back to the top. */
const mostSteps = 8192;
/**
 * A directory is known again by its id and its parent's, and so from one level below this. Nearer the top,
 * to walk down again takes fewer calls than to ask for the ids.
 */
const leastDepthToIdentify = 3;

/** Checks a path, and gives its names from an offset on. */
function namesIn(path: string, offset = 0): string[] {
  if (path === "") throw fault("ENOENT");
  if (Buffer.byteLength(path) > longestPath) throw fault("ENAMETOOLONG");
  const names = componentsOf(path.slice(offset));
  if (isAbsolute(path) || names.some(isReservedName)) throw fault("ERR_OUTSIDE_ROOT");
  return names;
}

/**
 * One lookup. It holds one directory at a time. It goes up only to a directory that it knows again by its
 * id, and otherwise walks down from the top once more.
 */
export class Lookup {
  /** The names still to go, last first. */
  private ahead: string[] = [];
  private held: Hold;
  private level = topLevel;
  private slash = false;
  private links = 0;
  private steps = 0;
  /** Whether it asks for the ids of directories. That takes a call, which only pays near a bookmark. */
  private identifies = false;
  private readonly releases: Promise<unknown>[] = [];

  constructor(
    private readonly base: Driver,
    private readonly anchor: Anchor,
    private readonly top: Hold,
  ) {
    this.held = top;
  }

  /** Finds the place of a path's last name and uses it, following links for as long as `use` asks. */
  *run<T>(given: string, use: PlaceUse<T>, starts: readonly Start[]): Steps<T> {
    try {
      const { length } = yield* this.startNear(trimSlashes(given), starts);
      this.ahead = namesIn(given, length).reverse();
      this.slash = endsInSlash(given);
      for (;;) {
        const name = this.nextName();
        if (name === ".." || this.ahead.length > 0) {
          yield* this.pass(name);
          continue;
        }
        const path = prefixOf(this.held.path) + name;
        const outcome = yield* use({ path, slash: this.slash, directory: this.level, name });
        if (outcome !== LINK) return outcome;
        // If it is no link any more, it is tried again, and that counts as a hop.
        const text = yield* tolerate(this.base.readlink(path), "EINVAL");
        this.follow(text ?? name);
      }
    } finally {
      yield* this.moveTo(this.top, topLevel);
      if (this.releases.length > 0) yield* this.allReleased();
    }
  }

  /** Goes as far along the path of a directory as it can, and hands over its hold. It never fails. */
  *approach(given: string, starts: readonly Start[]): Steps<Approach> {
    const path = prefixOf(given);
    let stage = yield* this.startNear(path, starts);
    let end = 0;
    let missing: string | undefined;
    this.identifies = true;
    try {
      for (const name of namesIn(given, stage.length)) {
        end = path.indexOf(name, stage.length) + name.length;
        this.ahead = [name];
        while (this.ahead.length > 0) yield* this.pass(this.nextName());
        const { level, links, steps } = this;
        stage = { length: end + 1, level, links, steps, previous: stage };
      }
    } catch (thrown) {
      if (hasCode(thrown, "ENOENT", "ENOTDIR", "ELOOP")) missing = given.slice(0, end);
    }
    if (this.releases.length > 0) yield* this.allReleased();
    const position = {
      hold: this.held,
      level: this.level,
      path: path.slice(0, stage.length),
      stage,
    };
    return { position: this.held === this.top ? undefined : position, missing };
  }

  /** Skips as much of a path as a bookmark has followed already, and gives the stage that it is then at. */
  private *startNear(path: string, starts: readonly Start[]): Steps<Stage> {
    const nearest = nearestStart(starts, path);
    if (nearest === undefined) return firstStage;
    const { position, stage } = nearest;
    position.hold.share();
    yield* this.moveTo(position.hold, position.level);
    if (!(yield* this.returnTo(stage.level))) return firstStage;
    this.links = stage.links;
    this.steps = stage.steps;
    this.identifies = true;
    return stage;
  }

  private nextName(): string {
    if (++this.steps > mostSteps)
      throw fault("ENAMETOOLONG", "the path takes too many steps to resolve");
    return this.ahead.pop() ?? ".";
  }

  private pass(name: string): Steps<void> {
    if (name === ".") return stepsGiving(undefined);
    return name === ".." ? this.goUp() : this.goDown(name);
  }

  private *goDown(name: string): Steps<void> {
    const path = prefixOf(this.held.path) + name;
    try {
      const hold = yield* this.anchor.directory(path);
      const depth = this.level.depth + 1;
      const needsId = this.identifies && depth >= leastDepthToIdentify;
      const id = needsId ? yield* this.identify(hold) : undefined;
      yield* this.moveTo(hold, { name, depth, above: this.level, id });
    } catch (thrown) {
      const mayBeLink = hasCode(thrown, "ENOTDIR", "ELOOP");
      const text = mayBeLink ? yield* tolerate(this.base.readlink(path), "EINVAL") : undefined;
      if (text === undefined) throw thrown;
      this.follow(text);
    }
  }

  private *goUp(): Steps<void> {
    // The kernel would need permission to search the directory, even for `..`.
    yield* this.searchIn(this.held);
    let goal = this.level.above;
    while (this.ahead.at(-1) === "..") {
      this.ahead.pop();
      goal = goal?.above;
    }
    if (goal === undefined) throw fault("ERR_OUTSIDE_ROOT");
    if (this.ahead.length === 0) this.ahead.push(".");
    if (!(yield* this.returnTo(goal))) this.ahead.push(...namesTo(goal).reverse());
  }

  /** Goes back to a level that was passed earlier. If that cannot be done, it goes to the top and says so. */
  private *returnTo(goal: Level): Steps<boolean> {
    const route = routeBetween(this.level, goal);
    const isWorthTrying = route.length <= goal.depth && route.every(isRecognisable);
    if (isWorthTrying && (yield* ignoreFailure(this.retrace(route)))) return true;
    yield* this.moveTo(this.top, topLevel);
    return false;
  }

  /** Follows a route, and says whether each directory on it is still the one that it was. */
  private *retrace(route: readonly Level[]): Steps<boolean> {
    const { anchor } = this;
    // A directory that is held by name may have been replaced since the last call.
    if (!anchor.raceFree && !(yield* this.isWhereItWas())) return false;
    for (const next of route) {
      const hold = yield* next === this.level.above
        ? anchor.parent(this.held)
        : anchor.directory(prefixOf(this.held.path) + next.name);
      yield* this.moveTo(hold, next);
      if (!(yield* this.isWhereItWas())) return false;
    }
    return true;
  }

  private *isWhereItWas(): Steps<boolean> {
    return isRecognisable(this.level) && idOf(yield* this.searchIn(this.held)) === this.level.id;
  }

  /** The id of a directory that has just been held. A bookmark could not leave one that may not be searched. */
  private *identify(hold: Hold): Steps<string> {
    return idOf(yield* onFailure(this.searchIn(hold), () => hold.release()));
  }

  /** The status of a directory, if it may be searched. */
  private searchIn(hold: Hold): Steps<Status> {
    return this.base.lstat(`${prefixOf(hold.path)}.`);
  }

  private follow(text: string): void {
    if (++this.links > mostLinks) throw fault("ELOOP");
    if (this.ahead.length === 0) this.slash ||= endsInSlash(text);
    this.ahead.push(...namesIn(text).reverse());
  }

  /**
   * The waiting runner lets go of the old hold while the lookup goes on. A hold was never read or
   * written, so a failure to close it loses nothing.
   */
  private *moveTo(next: Hold, level: Level): Steps<void> {
    const old = this.held;
    this.held = next;
    this.level = level;
    if (old === this.top) return;
    const releasing = ignoreFailure(old.release());
    yield* byRunner(
      () => releasing,
      () => Promise.resolve(void this.releases.push(runWaiting(releasing))),
    );
  }

  private allReleased(): Steps<unknown> {
    return byRunner<unknown>(
      () => stepsGiving(undefined),
      () => Promise.all(this.releases),
    );
  }
}
