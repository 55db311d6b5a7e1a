/** Checks on what a callback answers, where a wrong answer would otherwise pass in silence. */
import { isThenable } from "../errors/classify.js";
import { fault } from "../errors/fault.js";
import { isResult } from "./outcome.js";

/** Checks the answer of a callback that nothing waits for. */
export function promptAnswer<T>(name: string, answer: T): T {
  if (!isThenable(answer)) return answer;
  // Nobody else will handle its rejection.
  void Promise.allSettled([answer]);
  throw fault("EINVAL", `${name} must answer at once, and not with a promise`);
}

/** Checks the answer of a predicate. A promise or a `Result` would pass for true, whatever it holds. */
export function verdict(name: string, answer: unknown): boolean {
  if (isResult(promptAnswer(name, answer)))
    throw fault("EINVAL", `${name} must give true or false, and not a Result`);
  return Boolean(answer);
}
