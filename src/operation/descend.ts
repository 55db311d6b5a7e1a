/** Lets blocking work recurse to any depth, on a stack of its own. */
import { Branch, type HandedUp, type Paused, type Step, type Steps } from "./steps.js";

class Descent<T> extends Branch<T> implements HandedUp {
  override [Symbol.iterator](): Iterator<Step<unknown>, T, unknown> {
    return this as Iterator<Step<unknown>, T, unknown>; // Sound: as for any other step.
  }

  override next(outcome: unknown): unknown {
    this.done = this.done === false;
    if (this.done) this.value = outcome;
    return this;
  }

  finish<Top>(paused: Paused<Top>): Top {
    return runDescents(paused, this);
  }
}

/** Runs the descents that blocking work hands up, on a stack of its own, and gives the work's value. */
function runDescents<T>(top: Paused<T>, first: Descent<unknown>): T {
  const stack: Paused<unknown>[] = [top];
  let descent: Descent<unknown> | undefined = first;
  let failed = false;
  let outcome: unknown;
  for (let iterator; (iterator = stack.at(-1));) {
    try {
      // Sound: see Paused.
      if (descent) stack.push((iterator = descent.inTurn()[Symbol.iterator]() as Paused<unknown>));
    } catch (thrown) {
      [failed, outcome] = [true, thrown];
    }
    descent = undefined;
    try {
      const next: IteratorResult<Step<unknown>> = failed
        ? iterator.throw(outcome)
        : iterator.next(outcome);
      failed = false;
      if (next.done === true) outcome = next.value;
      else descent = next.value as Descent<unknown>; // Sound: the runner is blocking.
    } catch (thrown) {
      [failed, outcome] = [true, thrown];
    }
    if (descent === undefined) stack.pop();
  }
  if (failed) throw outcome;
  return outcome as T; // Sound: the last iterator to end was `top`.
}

/** `byRunner`, for work that recurses. However deep it goes, the call stack does not grow. */
export function descend<T>(inTurn: () => Steps<T>, wait: () => Promise<T>): Steps<T> {
  return new Descent(inTurn, wait);
}
