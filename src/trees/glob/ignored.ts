/** Says which entries a search leaves out. That depends on where they are, and not on the way there. */
import type { Bookmark } from "../../driver/driver.js";
import type { Signal } from "../../errors/rows.js";
import type { Steps } from "../../operation/steps.js";
import { childOf, isWithin, type Location, Locator, sharedDepth } from "./locations.js";
import { isDots, Matcher } from "./matcher.js";
import type { Pacer } from "./pacer.js";
import { afterNames, lastPart, type Part, partsAt, type Pattern, type Search } from "./patterns.js";

/** The patterns to leave out, in a search that may leave `cwd` or come back to it. */
interface Rules {
  readonly locator: Locator;
  /** The relative patterns that have no `..`. */
  readonly fromCwd: readonly Part[];
  /** The others, each spelled as a location is. */
  readonly fromRoots: readonly Pattern[];
  readonly pacer: Pacer;
}

/** What is left out of one directory. */
export class Ignored {
  /** The entries that have been found to lead somewhere else. */
  private followed: Map<string, Ignored> | undefined = undefined;
  /** In a directory above `cwd`, the entry that leads towards it. */
  private readonly towardsCwd: string | undefined;

  constructor(
    private readonly matcher: Matcher,
    /** Whether the directory is itself left out, with all that is below it. */
    private readonly isLeftOut: boolean,
    private readonly place?: { readonly rules: Rules; readonly location: Location },
  ) {
    const cwd = place?.rules.locator.cwd;
    const isAbove = place && cwd && isWithin(cwd, place.location);
    this.towardsCwd = isAbove ? cwd.names[place.location.names.length] : undefined;
  }

  /** The work of testing one name, as for a `Matcher`. */
  get work(): number {
    return this.matcher.work;
  }

  /** Whether listing the directory could give nothing. */
  get matchesAll(): boolean {
    return this.isLeftOut || (this.matcher.matchesAll && this.towardsCwd === undefined);
  }

  matches(name: string, isDirectory: boolean): boolean {
    if (isDots(name) || name === this.towardsCwd) return this.below(name).isLeftOut;
    return this.isLeftOut || this.matcher.matches(name, isDirectory);
  }

  /** What is left out of a directory in this one. */
  below(name: string): Ignored {
    const known = name === "." ? this : this.followed?.get(name);
    if (known) return known;
    const place = this.place && { ...this.place, location: childOf(this.place.location, name) };
    if (place && name === this.towardsCwd) return ignoredAt(place.rules, place.location);
    const isLeftOut = this.isLeftOut || this.matcher.matches(name, true);
    return new Ignored(isLeftOut ? this.matcher : this.matcher.below(name), isLeftOut, place);
  }

  /** Finds out where a name that a pattern spells out leads. For `..`, this must come before any question. */
  *follow(name: string): Steps<void> {
    if (this.place === undefined) return;
    const { rules, location } = this.place;
    const target = yield* rules.locator.follow(location, [name]);
    if (name !== ".." && !isWithin(rules.locator.cwd, target)) return;
    const work = (rules.fromCwd.length + rules.fromRoots.length) * (target.names.length + 1);
    const ignored = yield* rules.pacer.run(work, () => ignoredAt(rules, target));
    this.followed ??= new Map();
    this.followed.set(name, ignored);
  }
}

/**
 * Goes down to a location from its root. The relative patterns join in where its way parts from that to
 * `cwd`, so they never see the names above `cwd`. Outside `cwd`, only those that start with `**` do.
 */
function ignoredAt(rules: Rules, location: Location): Ignored {
  const { locator, fromCwd, fromRoots } = rules;
  const isInside = isWithin(location, locator.cwd);
  const relative = isInside ? fromCwd : fromCwd.filter(({ repeats }) => repeats);
  const parting = sharedDepth(location, locator.cwd);
  let matcher = new Matcher(partsAt(location.root, fromRoots));
  for (let depth = 0; ; depth++) {
    if (depth === parting) matcher = new Matcher([...matcher.parts, ...relative]);
    const name = location.names[depth];
    const isLeftOut = matcher.matches(".", true) || (!!name && matcher.matches(name, true));
    if (isLeftOut || !name) return new Ignored(matcher, isLeftOut, { rules, location });
    matcher = matcher.below(name);
  }
}

function leavesCwd({ root, first }: Pattern): boolean {
  for (let part: Part | undefined = first; part; part = part.next)
    if (part.test === "..") return true;
  return root !== "";
}

/** A pattern, with the names that it starts with spelled as a location is. */
function* fromRoot(locator: Locator, { root, first }: Pattern): Steps<Pattern[]> {
  const names: string[] = [];
  let rest = first;
  for (; typeof rest.test === "string" && rest.next; rest = rest.next) names.push(rest.test);
  const parent = yield* locator.follow(root === "" ? locator.cwd : { root, names: [] }, names);
  const patterns = [{ root: parent.root, first: afterNames(parent.names, rest) }];
  if (typeof rest.test !== "string") return patterns;
  // Its last name may lead somewhere else too.
  const target = yield* locator.follow(parent, [rest.test]);
  if (isDots(rest.test) || isWithin(locator.cwd, target))
    patterns.push({ root: target.root, first: afterNames(target.names, lastPart(".")) });
  return patterns;
}

/** Gives a function that says what is left out of a root, or of `cwd` if it is given `""`. */
export function* ignoredIn(
  bookmark: Bookmark,
  { cwd = ".", wanted, ignored, pacer }: Search,
  signal: Signal,
): Steps<(root: string) => Ignored> {
  const fromCwd = ignored.filter((one) => !leavesCwd(one)).map(({ first }) => first);
  const others = ignored.filter(leavesCwd);
  if (ignored.length === 0 || (others.length === 0 && !wanted.some(leavesCwd))) {
    const matcher = new Matcher(fromCwd);
    return () => new Ignored(matcher, matcher.matches(".", true));
  }
  const locator = yield* Locator.from(bookmark, cwd, signal, pacer);
  const fromRoots: Pattern[] = [];
  for (const pattern of others) fromRoots.push(...(yield* fromRoot(locator, pattern)));
  const rules = { locator, fromCwd, fromRoots, pacer };
  return (root) => ignoredAt(rules, root === "" ? locator.cwd : { root, names: [] });
}
