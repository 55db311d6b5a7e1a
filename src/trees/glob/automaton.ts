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

/** The places of a name of any usual length, since making a bigint costs more than the rest of a step. */
const firstPlaces = /* @__PURE__ */ Array.from(
  { length: 256 },
  (_, at): Places => 1n << BigInt(at),
);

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
    /** If this run is for a `not`: the run that waits for it, and the list for its answer. */
    readonly outer?: { readonly run: Run; readonly stops: Places[] },
  ) {}

  save(current: State[], following: State[], at: number, now: number): void {
    this.current = current;
    this.following = following;
    this.at = at;
    this.now = now;
  }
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
  /** For each `not`, and each offset in this name at which it has started, where it can stop. */
  private stops: Map<State, Places[]> | undefined = undefined;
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
    while (!this.run.isDone) {
      this.advance(this.run, effort);
      if (this.automaton.pacer.spend(0)) this.automaton.pacer.interrupt();
    }
    effort.steps += this.steps;
    checkSteps(effort.steps);
    return this.run.ends !== 0n;
  }

  /** Takes a run forward until it ends, a pause is due, or it must wait for the run of a `not`. */
  private advance(run: Run, effort: Effort): void {
    const { automaton, name } = this;
    let { current, following, at, now } = run;
    for (;;) {
      const code = at < name.length ? name.codePointAt(at) : undefined;
      const takesWildcards = at > 0 || !this.hidden;
      for (let state = current.pop(); state; state = current.pop()) {
        this.steps++;
        if (state.visited === now) continue;
        state.visited = now;
        const { kind, takes, next } = state;
        if (kind === "fork") {
          if (next) current.push(next);
          for (const branch of state.branches ?? none) current.push(branch);
        } else if (next === undefined) {
          if (run.outer || code === undefined) run.ends |= this.place(at);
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
          const stops = this.stopsOf(state)[at];
          if (stops === undefined) {
            run.save(current, following, at, now);
            return this.startNegation(state, run);
          }
          run.waiting ??= new Map();
          run.waiting.set(next, (run.waiting.get(next) ?? 0n) | stops);
          if (stops & this.place(at)) current.push(next);
        }
      }
      checkSteps(effort.steps + this.steps);
      const isDue = automaton.pacer.spend(automaton.size);
      if (code === undefined || (following.length === 0 && !run.waiting)) break;
      const emptied = current;
      current = following;
      following = emptied;
      at += code > lastSingleUnit ? 2 : 1;
      now = ++automaton.clock;
      if (run.waiting) this.resume(run.waiting, at, current);
      if (isDue) return run.save(current, following, at, now);
    }
    run.isDone = true;
    if (run.outer === undefined) return;
    this.run = run.outer.run;
    // A `not` can stop wherever none of its branches ends.
    run.outer.stops[this.run.at] = ~run.ends;
  }

  /** Starts a run for the branches of a `not`. The outer run visits the `not` again after that one. */
  private startNegation(not: State, run: Run): void {
    not.visited = 0;
    this.steps--;
    run.current.push(not);
    const outer = { run, stops: this.stopsOf(not) };
    this.run = new Run([...(not.branches ?? none)], run.at, ++this.automaton.clock, outer);
  }

  private resume(waiting: Map<State, Places>, at: number, current: State[]): void {
    for (const [state, places] of waiting) if (places & this.place(at)) current.push(state);
  }

  private stopsOf(not: State): Places[] {
    this.stops ??= new Map();
    const known = this.stops.get(not) ?? [];
    this.stops.set(not, known);
    return known;
  }

  private place(at: number): Places {
    this.steps += stepsForPlaces;
    return firstPlaces[at] ?? 1n << BigInt(at);
  }
}
