/**
 * Matches a name by following every way through a pattern at once, so it never backtracks. That takes at
 * most one step for each state and character. A `!(...)` is run once more from each place where it starts.
 */
import { fault } from "../../errors/fault.js";
import type { Steps } from "../../operation/steps.js";
import type { Pacer } from "./pacer.js";
import { lastSingleUnit } from "./sets.js";
import type { State } from "./states.js";

/** The steps that one name has cost, over all the patterns that it is tested against. */
export interface Effort {
  steps: number;
  readonly pacer: Pacer;
}

/** Far more than a pattern in earnest needs, and some tens of milliseconds. */
const mostSteps = 4_000_000;
/** About what a step with {@link Places} costs, in plain steps. */
const stepsForPlaces = 8;

/** Offsets in a name, with one bit for each. */
type Places = bigint;

const none: readonly never[] = [];

/** The states for one part of a pattern. */
export interface Automaton {
  readonly start: State;
  /** The length of the part, which bounds the work for one character of a run. */
  readonly size: number;
  /** Advances at each character of each run, so that no marks need to be cleared. */
  clock: number;
}

/**
 * One name on its way through an automaton. While it is paused, another name may overwrite the marks
 * on the states. That does no harm, since a mark only saves visiting a state twice.
 */
export class Match {
  /** For each `not`, and each offset in this name at which it has started, where it can stop. */
  private stops: Map<State, Places[]> | undefined = undefined;

  constructor(
    private readonly automaton: Automaton,
    private readonly name: string,
    /** Whether the name starts with a dot that no wildcard may match. */
    private readonly hidden: boolean,
    private readonly effort: Effort,
  ) {}

  *succeeds(): Steps<boolean> {
    return (yield* this.run([this.automaton.start], 0, this.name.length)) !== 0n;
  }

  /** Starts some states at the offset `from`, and gives the places, from `least` on, where they end. */
  private *run(states: State[], from: number, least: number): Steps<Places> {
    const { automaton, name, effort } = this;
    let ends = 0n;
    let current = states;
    let following: State[] = [];
    /** The states that come after a `not`, with the places at which they take over. */
    let waiting: Map<State, Places> | undefined;
    for (let at = from; at <= name.length && (current.length > 0 || waiting);) {
      if (effort.pacer.spend(automaton.size)) yield* effort.pacer.pause();
      const now = ++automaton.clock;
      const code = name.codePointAt(at);
      const takesWildcards = at > 0 || !this.hidden;
      if (waiting) this.resume(waiting, at, current);
      for (let state = current.pop(); state; state = current.pop()) {
        effort.steps++;
        if (state.visited === now) continue;
        state.visited = now;
        const { kind, takes, next } = state;
        if (kind === "fork") {
          if (next) current.push(next);
          for (const branch of state.branches ?? none) current.push(branch);
        } else if (next === undefined) {
          if (at >= least) ends |= this.place(at);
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
          const stops = yield* this.stopsOf(state, at);
          waiting ??= new Map();
          waiting.set(next, (waiting.get(next) ?? 0n) | stops);
          if (stops & this.place(at)) current.push(next);
        }
      }
      if (effort.steps > mostSteps)
        throw fault("EINVAL", "the patterns are too intricate to match against a name here");
      const emptied = current;
      current = following;
      following = emptied;
      at += code !== undefined && code > lastSingleUnit ? 2 : 1;
    }
    return ends;
  }

  private resume(waiting: Map<State, Places>, at: number, current: State[]): void {
    for (const [state, places] of waiting) if (places & this.place(at)) current.push(state);
  }

  /** Where a `not` that starts at an offset can stop, which is wherever none of its branches ends. */
  private *stopsOf(not: State, at: number): Steps<Places> {
    this.stops ??= new Map();
    const known = this.stops.get(not) ?? [];
    this.stops.set(not, known);
    known[at] ??= ~(yield* this.run([...(not.branches ?? none)], at, at));
    return known[at];
  }

  private place(at: number): Places {
    this.effort.steps += stepsForPlaces;
    return 1n << BigInt(at);
  }
}
