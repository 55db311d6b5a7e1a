/** Looks a path up below a root one name at a time, so that the kernel never follows a link for it. */
import { fault } from "../../errors/fault.js";
import { hasCode, ignoreFailure, tolerate } from "../../operation/recovery.js";
import { byRunner, stepsGiving, runWaiting, type Steps } from "../../operation/steps.js";
import type { Driver } from "../driver.js";
import { componentsOf, endsInSlash, isAbsolute, prefixOf } from "../../paths/syntax.js";
import { isReservedName } from "../../paths/windows.js";
import type { Anchor, Hold } from "./anchor.js";

/** What a use of the last name gives if that is a link, which the lookup should follow. */
export const LINK: unique symbol = Symbol("link");

/** The last name of a path, in a directory that is held and is inside the root. */
export interface Place {
  /** For the driver underneath, which must not follow a link here. */
  readonly path: string;
  /** Whether the path ended in a slash, and so must be a directory. */
  readonly slash: boolean;
  /** The names that lead here from the root, with no link among them. */
  readonly names: readonly string[];
}

/** What a call does with the place that was found. */
export type PlaceUse<T> = (place: Place) => Steps<T | typeof LINK>;

/** Linux's PATH_MAX in bytes, less the closing NUL. */
const longestPath = 4095;
/** How many links Linux follows in one lookup. */
const mostLinks = 40;
/** Bounds the work that `..` can cause, since each sends the lookup back to the root. */
const mostSteps = 8192;

function namesIn(path: string): string[] {
  if (path === "") throw fault("ENOENT");
  if (Buffer.byteLength(path) > longestPath) throw fault("ENAMETOOLONG");
  const names = componentsOf(path);
  if (isAbsolute(path) || names.some(isReservedName)) throw fault("ERR_OUTSIDE_ROOT");
  return names;
}

/** One lookup. It holds one directory at a time, and after `..` it walks down from the root again. */
export class Lookup {
  /** The names still to go, last first. */
  private ahead: string[] = [];
  /** The names that lead from the root to the directory that is held. */
  private behind: string[] = [];
  private slash = false;
  private held: Hold;
  private linksFollowed = 0;
  private readonly releases: Promise<unknown>[] = [];

  constructor(
    private readonly base: Driver,
    private readonly anchor: Anchor,
    private readonly top: Hold,
  ) {
    this.held = top;
  }

  /** Finds the place of a path's last name and uses it, following links for as long as `use` asks. */
  *run<T>(given: string, use: PlaceUse<T>): Steps<T> {
    this.ahead = namesIn(given).reverse();
    this.slash = endsInSlash(given);
    try {
      for (let steps = 0; steps < mostSteps; steps++) {
        const name = this.ahead.pop() ?? ".";
        const path = prefixOf(this.held.path) + name;
        if (name === "..") yield* this.goUp();
        else if (this.ahead.length === 0) {
          const names = name === "." ? this.behind : [...this.behind, name];
          const outcome = yield* use({ path, slash: this.slash, names });
          if (outcome !== LINK) return outcome;
          // If it is no link any more, it is tried again, and that counts as a hop.
          const text = yield* tolerate(this.base.readlink(path), "EINVAL");
          this.follow(text ?? name);
        } else if (name !== ".") yield* this.goDown(name, path);
      }
      throw fault("ENAMETOOLONG", "the path takes too many steps to resolve");
    } finally {
      yield* this.moveTo(this.top);
      if (this.releases.length > 0) yield* this.allReleased();
    }
  }

  private *goDown(name: string, path: string): Steps<void> {
    try {
      yield* this.moveTo(yield* this.anchor.directory(path));
      this.behind.push(name);
    } catch (thrown) {
      const mayBeLink = hasCode(thrown, "ENOTDIR", "ELOOP");
      const text = mayBeLink ? yield* tolerate(this.base.readlink(path), "EINVAL") : undefined;
      if (text === undefined) throw thrown;
      this.follow(text);
    }
  }

  private *goUp(): Steps<void> {
    // The kernel would need permission to search the directory, even for `..`.
    yield* this.base.lstat(`${prefixOf(this.held.path)}.`);
    let count = 1;
    while (this.ahead.at(-1) === "..") {
      this.ahead.pop();
      count++;
    }
    if (count > this.behind.length) throw fault("ERR_OUTSIDE_ROOT");
    if (this.ahead.length === 0) this.ahead.push(".");
    this.ahead.push(...this.behind.slice(0, -count).reverse());
    this.behind = [];
    yield* this.moveTo(this.top);
  }

  private follow(text: string): void {
    if (++this.linksFollowed > mostLinks) throw fault("ELOOP");
    if (this.ahead.length === 0) this.slash ||= endsInSlash(text);
    this.ahead.push(...namesIn(text).reverse());
  }

  /**
   * The waiting runner lets go of the old hold while the lookup goes on. A hold was never read or
   * written, so a failure to close it loses nothing.
   */
  private *moveTo(next: Hold): Steps<void> {
    const old = this.held;
    this.held = next;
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
