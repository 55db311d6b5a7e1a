/**
 * Matches a name by following every way through a pattern at once, so it never backtracks. That takes at
 * most one step for each state and character. A `!(...)` is run once more from each place where it starts.
 */
import { fault } from "../../errors/fault.js";
import type { Pacer } from "./pacer.js";
import { lastSingleUnit } from "./sets.js";
import type { State } from "./states.js";

/** The steps that one name has cost, over all the patterns that it is tested against. */
export interface Effort {
  steps: number;
}

/** Far more than a pattern in earnest needs, and some tens of milliseconds. */
const mostSteps = 4_000_000;
/** About what a step with {@link Places} costs, in plain steps. */
const stepsForPlaces = 8;

/** Offsets in a name, with one bit for each. */
type Places = bigint;

const none: readonly never[] = [];

/** One pass along a name, for the whole pattern or for the branches of a `not`. */
class Run {
  /** The places at which it has come to an `end`. */
  ends: Places = 0n;
  /** The states that take over at the next character. */
  following: State[] = [];
  /** The states that come after a `not`, with the places at which they take over. */
  waiting: Map<State, Places> | undefined = undefined;
  isDone = false;

  constructor(
    /** The states that are still to be visited at the offset `at`. */
    public current: State[],
    public at: number,
    /** The mark for the states that it visits there. */
    public now: number,
    /** The run that waits for this one, if this is for a `not`. */
    readonly outer?: Run,
  ) {}
}

function checkSteps(steps: number): void {
  if (steps > mostSteps)
    throw fault("EINVAL", "the patterns are too intricate to match against a name here");
}

/** Tests names against one part of a pattern. */
export class Automaton {
  /** Advances at each character of each run, so that no marks need to be cleared. */
  clock = 0;
  /** For each task that has been interrupted, its matches by name, finished or not. */
  private saved: WeakMap<object, Map<string, Match>> | undefined = undefined;

  constructor(
    readonly start: State,
    /** The length of the part, which bounds the work for one character of a run. */
    readonly size: number,
    readonly pacer: Pacer,
  ) {}

  matches(name: string, hidden: boolean, effort: Effort): boolean {
    const { retry } = this.pacer;
    if (retry === undefined) return new Match(this, name, hidden).finish(effort);
    this.saved ??= new WeakMap();
    const matches = this.saved.get(retry) ?? new Map<string, Match>();
    const match = matches.get(name) ?? new Match(this, name, hidden);
    this.saved.set(retry, matches.set(name, match));
    return match.finish(effort);
  }
}

/**
 * One name on its way through an automaton. While it is interrupted, another name may overwrite the marks
 * on the states. That cannot change the answer, since a mark only saves visiting a state twice.
 */
class Match {
  private steps = 0;
  /** For each `not`, its runs by the offset at which they started. */
  private negations: Map<State, Run[]> | undefined = undefined;
  /** The innermost run that is under way, or at last the outermost. */
  private run: Run;

  constructor(
    private readonly automaton: Automaton,
    private readonly name: string,
    /** Whether the name starts with a dot that no wildcard may match. */
    private readonly hidden: boolean,
  ) {
    this.run = new Run([automaton.start], 0, ++automaton.clock);
  }

  /** Goes on from where it was interrupted, and returns whether the name matches. */
  finish(effort: Effort): boolean {
    const { pacer, size } = this.automaton;
    while (!this.run.isDone) {
      const { run } = this;
      const inner = this.visitStates(run);
      checkSteps(effort.steps + this.steps);
      if (inner) this.run = inner;
      else this.moveOn(run);
      if (pacer.spend(size)) pacer.interrupt();
    }
    effort.steps += this.steps;
    checkSteps(effort.steps);
    return this.run.ends !== 0n;
  }

  /** Visits the states at one character. It stops early to return the run of a `not` that must come first. */
  private visitStates(run: Run): Run | undefined {
    const { current, following, at, now } = run;
    const code = this.name.codePointAt(at);
    const takesWildcards = at > 0 || !this.hidden;
    for (let state = current.pop(); state; state = current.pop()) {
      const { kind, takes, next } = state;
      if (kind === "not" && takesWildcards && this.runsOf(state)[at] === undefined) {
        current.push(state);
        const inner = new Run([...(state.branches ?? none)], at, ++this.automaton.clock, run);
        return (this.runsOf(state)[at] = inner);
      }
      this.steps++;
      if (state.visited === now) continue;
      state.visited = now;
      if (kind === "fork") {
        if (next) current.push(next);
        for (const branch of state.branches ?? none) current.push(branch);
      } else if (next === undefined) {
        if (run.outer || at === this.name.length) run.ends |= this.place(at);
      } else if (kind === "literal") {
        if (takes === code) following.push(next);
      } else if (!takesWildcards) {
        continue;
      } else if (kind === "star") {
        following.push(state);
        current.push(next);
      } else if (typeof takes === "function") {
        if (code !== undefined && takes(code)) following.push(next);
      } else {
        // A `not` can stop wherever none of its branches ends.
        const stops = ~(this.runsOf(state)[at]?.ends ?? 0n);
        run.waiting ??= new Map();
        run.waiting.set(next, (run.waiting.get(next) ?? 0n) | stops);
        if (stops & this.place(at)) current.push(next);
      }
    }
    return undefined;
  }

  /** Moves a run to the next character, or ends it. */
  private moveOn(run: Run): void {
    const { current: emptied, following, waiting } = run;
    if (run.at >= this.name.length || (following.length === 0 && !waiting)) {
      run.isDone = true;
      this.run = run.outer ?? run;
      return;
    }
    run.at += (this.name.codePointAt(run.at) ?? 0) > lastSingleUnit ? 2 : 1;
    run.now = ++this.automaton.clock;
    run.current = following;
    run.following = emptied;
    if (waiting)
      for (const [state, places] of waiting) if (places & this.place(run.at)) following.push(state);
  }

  private runsOf(not: State): Run[] {
    this.negations ??= new Map();
    let runs = this.negations.get(not);
    if (runs === undefined) this.negations.set(not, (runs = []));
    return runs;
  }

  private place(at: number): Places {
    this.steps += stepsForPlaces;
    return 1n << BigInt(at);
  }
}
