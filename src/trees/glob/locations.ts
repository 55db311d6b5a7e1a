/**
 * Gives each directory one spelling, which is what `ignore` goes by. A link is a name in its own right,
 * unless it stands outside `cwd` and leads to `cwd` or to a directory above it.
 */
import type { Bookmark } from "../../driver/driver.js";
import { typeOf } from "../../driver/status.js";
import type { Signal } from "../../errors/rows.js";
import { tolerate } from "../../operation/recovery.js";
import { checkSignal } from "../../operation/signal.js";
import type { Steps } from "../../operation/steps.js";
import { componentsOf, parentOf, prefixOf } from "../../paths/syntax.js";
import { isWindows } from "../../paths/windows.js";
import type { Pacer } from "./pacer.js";
import { rootOf } from "./patterns.js";

/** A path without `.` or `..` among its names. Its root is `""` in a `Root`, and `..` above that. */
export interface Location {
  readonly root: string;
  readonly names: readonly string[];
}

/** The codes which say that a path has no other spelling that can be known. */
const unresolvedCodes = [
  ...["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "EACCES", "EPERM"],
  ...["ERR_OUTSIDE_ROOT", "ERR_INVALID_PATH", "ERR_ACCESS_DENIED"],
  // Some of Windows's volumes cannot give a real path.
  ...["EISDIR", "EINVAL", "UNKNOWN"],
];

export function childOf({ root, names }: Location, name: string): Location {
  return { root, names: [...names, name] };
}

/** A location that moves. */
class Route implements Location {
  root = "";
  names: string[] = [];

  constructor(start: Location) {
    this.jump(start);
  }

  jump({ root, names }: Location): void {
    this.root = root;
    this.names = [...names];
  }

  step(name: string): void {
    if (name === ".") return;
    if (name !== "..") this.names.push(name);
    else if (this.names.length > 0) this.names.pop();
    else this.root ||= "..";
  }
}

/** The location that a path spells. */
export function locationOf(path: string): Location {
  const root = rootOf(path);
  const route = new Route({ root, names: [] });
  for (const name of componentsOf(path.slice(root.length))) route.step(name);
  return route;
}

export function pathOf({ root, names }: Location): string {
  if (names.length === 0) return root || ".";
  return (root && prefixOf(root)) + names.join(isWindows ? "\\" : "/");
}

/** How many names two locations start with in common. */
export function sharedDepth(one: Location, other: Location): number {
  if (one.root !== other.root) return 0;
  const differs = one.names.findIndex((name, at) => name !== other.names[at]);
  return differs === -1 ? one.names.length : differs;
}

/** Whether a location is a directory or lies below it. */
export function isWithin(location: Location, directory: Location): boolean {
  if (location.root !== directory.root) return false;
  return sharedDepth(directory, location) === directory.names.length;
}

/** Finds out where the names that patterns spell out lead, for one search. */
export class Locator {
  private readonly realPaths = new Map<string, string | undefined>();

  private constructor(
    private readonly bookmark: Bookmark,
    private readonly signal: Signal,
    private readonly pacer: Pacer,
    readonly cwd: Location,
  ) {}

  static *from(bookmark: Bookmark, cwd: string, signal: Signal, pacer: Pacer): Steps<Locator> {
    const { driver } = bookmark;
    const real = yield* tolerate(driver.realpath(cwd), ...unresolvedCodes);
    return new Locator(bookmark, signal, pacer, locationOf(real ?? driver.lastingPath(cwd)));
  }

  /** Where some names lead from a location. After one that leads nowhere, only their text counts. */
  *follow(from: Location, names: readonly string[]): Steps<Location> {
    const route = new Route(from);
    let exists = true;
    for (const name of names) {
      if (this.pacer.spend(route.names.length + 1)) yield* this.pacer.pause();
      // From a link, `..` leads to the parent of its target.
      if (exists && name === "..") exists = yield* this.leaveLink(route);
      const wasInside = isWithin(route, this.cwd);
      route.step(name);
      if (!exists || name === ".." || wasInside || isWithin(this.cwd, route)) continue;
      const real = yield* this.realLocationOf(route);
      exists = real !== undefined;
      if (real && isWithin(this.cwd, real)) route.jump(real);
    }
    return route;
  }

  /** If a route has come to a link, takes it to the target. Gives whether there is anything there. */
  private *leaveLink(route: Route): Steps<boolean> {
    if (isWithin(this.cwd, route)) return true;
    checkSignal(this.signal);
    const path = pathOf(route);
    yield* this.bookmark.moveTo(parentOf(path));
    const status = yield* tolerate(this.bookmark.driver.lstat(path), ...unresolvedCodes);
    if (status === undefined || typeOf(status) !== "symlink") return status !== undefined;
    const target = yield* this.realLocationOf(route);
    if (target) route.jump(target);
    return target !== undefined;
  }

  private *realLocationOf(location: Location): Steps<Location | undefined> {
    const path = pathOf(location);
    if (!this.realPaths.has(path)) {
      checkSignal(this.signal);
      yield* this.bookmark.moveTo(parentOf(path));
      const finding = this.bookmark.driver.realpath(path);
      this.realPaths.set(path, yield* tolerate(finding, ...unresolvedCodes));
    }
    const real = this.realPaths.get(path);
    return real === undefined ? undefined : locationOf(real);
  }
}
