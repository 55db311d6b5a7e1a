/** Looks a path up below a root one name at a time, so that the kernel never follows a link for it. */
import { fault } from "../../errors/fault.js";
import { hasCode, tolerate } from "../../operation/recovery.js";
import { stepsGiving, type Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import {
  componentsOf,
  endsInSlash,
  isAbsolute,
  prefixOf,
  trimSlashes,
} from "../../paths/syntax.js";
import { isReservedName } from "../../paths/windows.js";
import type { DirectoryCursor } from "./directory-cursor.js";
import { type Level, namesTo, type Position, type Stage } from "./position.js";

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

/** Checks a path, and gives its names from an offset on. */
function namesIn(path: string, offset = 0): string[] {
  if (path === "") throw fault("ENOENT");
  if (Buffer.byteLength(path) > longestPath) throw fault("ENAMETOOLONG");
  const names = componentsOf(path.slice(offset));
  if (isAbsolute(path) || names.some(isReservedName)) throw fault("ERR_OUTSIDE_ROOT");
  return names;
}

/** One lookup. Its cursor holds the directory that it has reached. */
export class Lookup {
  /** The names still to go, last first. */
  private ahead: string[] = [];
  private slash = false;
  private links = 0;
  private steps = 0;

  constructor(
    private readonly base: Driver,
    private readonly cursor: DirectoryCursor,
  ) {}

  /** Finds the place of a path's last name and uses it, following links for as long as `use` asks. */
  *run<T>(given: string, use: PlaceUse<T>): Steps<T> {
    const { cursor } = this;
    try {
      const { length } = yield* this.startNear(trimSlashes(given));
      this.ahead = namesIn(given, length).reverse();
      this.slash = endsInSlash(given);
      for (;;) {
        const name = this.nextName();
        if (name === ".." || this.ahead.length > 0) {
          yield* this.pass(name);
          continue;
        }
        const path = cursor.pathOf(name);
        const outcome = yield* use({ path, slash: this.slash, directory: cursor.level, name });
        if (outcome !== LINK) return outcome;
        // If it is no link any more, it is tried again, and that counts as a hop.
        const text = yield* tolerate(this.base.readlink(path), "EINVAL");
        this.follow(text ?? name);
      }
    } finally {
      yield* cursor.close();
    }
  }

  /** Goes as far along the path of a directory as it can, and hands over its holds. It never fails. */
  *approach(given: string): Steps<Approach> {
    const path = prefixOf(given);
    let stage = yield* this.startNear(path);
    let end = 0;
    let missing: string | undefined;
    try {
      for (const name of namesIn(given, stage.length)) {
        end = path.indexOf(name, stage.length) + name.length;
        this.ahead = [name];
        while (this.ahead.length > 0) yield* this.pass(this.nextName());
        const { links, steps } = this;
        stage = { length: end + 1, level: this.cursor.level, links, steps, previous: stage };
      }
    } catch (thrown) {
      if (hasCode(thrown, "ENOENT", "ENOTDIR", "ELOOP")) missing = given.slice(0, end);
    }
    const held = yield* this.cursor.handOver();
    const position = { held, path: path.slice(0, stage.length), stage };
    return { position: held.length === 0 ? undefined : position, missing };
  }

  /** Skips as much of a path as a bookmark has followed already, and returns the stage that it is then at. */
  private *startNear(path: string): Steps<Stage> {
    const stage = yield* this.cursor.resume(path);
    this.links = stage.links;
    this.steps = stage.steps;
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
    const { cursor } = this;
    const { level } = cursor;
    try {
      yield* cursor.enter({ name, depth: level.depth + 1, above: level });
    } catch (thrown) {
      if (!hasCode(thrown, "ENOTDIR", "ELOOP")) throw thrown;
      const text = yield* tolerate(this.base.readlink(cursor.pathOf(name)), "EINVAL");
      if (text === undefined) throw thrown;
      this.follow(text);
    }
  }

  private *goUp(): Steps<void> {
    const { cursor } = this;
    // The kernel would need permission to search the directory, even for `..`.
    yield* this.base.lstat(cursor.pathOf("."));
    let goal = cursor.level.above;
    while (this.ahead.at(-1) === "..") {
      this.ahead.pop();
      goal = goal?.above;
    }
    if (goal === undefined) throw fault("ERR_OUTSIDE_ROOT");
    if (this.ahead.length === 0) this.ahead.push(".");
    yield* cursor.jumpTowards(goal);
    this.ahead.push(...namesTo(goal, cursor.level).reverse());
  }

  private follow(text: string): void {
    if (++this.links > mostLinks) throw fault("ELOOP");
    if (this.ahead.length === 0) this.slash ||= endsInSlash(text);
    this.ahead.push(...namesIn(text).reverse());
  }
}
