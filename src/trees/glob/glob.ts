/** The operation that finds the entries whose paths match patterns. */
import type { Driver } from "../../driver/driver.js";
import type { FileCall } from "../../driver/file-call.js";
import { checkPath, type Path } from "../../driver/path-argument.js";
import { typeOf } from "../../driver/status.js";
import { fault } from "../../errors/fault.js";
import type { FsError } from "../../errors/kinds.js";
import type { IfSignal, Row, Signal } from "../../errors/rows.js";
import type { BlockingProducer } from "../../flow/cursor.js";
import type { GivesMany } from "../../flow/result-stream.js";
import type { SignalOptions } from "../../io/contracts.js";
import { flag } from "../../operation/arguments.js";
import type { Form, SignalIn } from "../../operation/forms.js";
import { andFinally } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";
import { BraceExpander } from "./braces.js";
import { GlobLister } from "./lister.js";
import { Pacer } from "./pacer.js";
import { PatternParser, type Search } from "./patterns.js";
import { startsOf } from "./starts.js";
import { textList } from "../text-list.js";
import { type WalkEntry, Walker } from "../walk/walker.js";

/** Options of `glob`. */
export interface GlobOptions<S extends Signal = Signal> extends SignalOptions<S> {
  /** The directory in which relative patterns start. Their paths then start with it. */
  readonly cwd?: Path | undefined;
  /** Patterns to leave out, hidden names included. A directory that matches one is not entered. */
  readonly ignore?: string | readonly string[] | undefined;
  /** Let wildcards match names that start with a dot. */
  readonly dot?: boolean | undefined;
  /**
   * Let wildcards go through links, and give each link the type of what it leads to, as `walk` does.
   * A link that a pattern names outright is gone through in any case.
   */
  readonly followLinks?: boolean | undefined;
}

/** The operation that finds entries by pattern. */
export interface GlobOperation<F extends Form> {
  /**
   * Gives the entries whose paths match any of the patterns, each once and in `walk`'s order. Patterns
   * use `/` on every system, and one that starts with `!` is left out as `ignore` is. Only directories
   * that could hold a match are read. One that cannot be read is one `Err`, and a loop may go on.
   */
  glob<S extends SignalIn<F> = undefined>(
    this: void,
    patterns: string | readonly string[],
    options?: GlobOptions<S>,
  ): GivesMany<F, WalkEntry, FsError<Row<"glob"> | IfSignal<S>>>;
}

/** `!(a|b)` is a group, and no negation. */
const isNegated = (pattern: string): boolean => /^!(?!\()/.test(pattern);

function* searchFor(
  patterns: unknown,
  options: GlobOptions | undefined,
  pacer: Pacer,
): Steps<Search> {
  const cwd = options?.cwd === undefined ? undefined : checkPath(options.cwd);
  const dot = flag("dot", options?.dot);
  const given = textList("patterns", patterns);
  const ignore = [
    ...(options?.ignore === undefined ? [] : textList("ignore", options.ignore)),
    ...given.filter(isNegated).map((pattern) => pattern.slice(1)),
  ];
  if (ignore.some(isNegated))
    throw fault("EINVAL", "a pattern that leaves things out cannot be negated in its turn");
  const braces = new BraceExpander(pacer);
  const forWanted = new PatternParser(braces, pacer, { dot, ignores: false });
  const forIgnored = new PatternParser(braces, pacer, { dot: true, ignores: true });
  return {
    cwd,
    wanted: yield* forWanted.parse(given.filter((pattern) => !isNegated(pattern))),
    ignored: yield* forIgnored.parse(ignore),
    pacer,
  };
}

/** A directory that is missing inside a pattern is no match, but a missing `cwd` is a mistake. */
function* requireDirectory(driver: Driver, path: string): Steps<void> {
  if (typeOf(yield* driver.stat(path)) !== "directory") throw fault("ENOTDIR");
}

export function* glob(
  { driver, signal, blocks }: FileCall,
  patterns: unknown,
  options?: GlobOptions,
): Steps<BlockingProducer<WalkEntry>> {
  const pacer = new Pacer(signal, blocks);
  const search = yield* searchFor(patterns, options, pacer);
  const lister = new GlobLister(driver, flag("followLinks", options?.followLinks), signal, pacer);
  if (search.cwd !== undefined) yield* requireDirectory(driver, search.cwd);
  const { locating } = lister;
  const starts = yield* andFinally(startsOf(locating, search, signal), () => locating.release());
  const walker = new Walker(lister, starts, signal);
  return {
    next: () => walker.next(),
    fill: () => walker.fill(),
    fillBlocking: () => walker.fillBlocking(),
    close: () => {
      // The walker waits for the directories that it has read ahead, so their matching must stop first.
      pacer.close();
      return walker.close();
    },
  };
}
