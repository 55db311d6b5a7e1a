/** Recognizes a chain that deals with its own error, as `save().mapErr(console.error)` does. */
import type ts from "typescript";
import { type Step, stepsBefore } from "./chains.js";
import { eventualResult, isDirect, isLazy, resultsIn } from "./result-types.js";
import {
  branchesOf,
  descendants,
  isFunction,
  methodCall,
  type Node,
  originsOf,
  returnedBy,
} from "./syntax.js";
import { isIntrinsic, isVoid, membersOf, returnTypesOf, type TypedFile } from "./typed-file.js";

const valueSteps = /^(map|asyncMap|andTee|as|asUnit|tapIO|tapTask|chainFirst(IO|Task)K)$/;
const errorObservers = /^(orTee|tapError|orElseFirst\w*)$/;
const errorMappers = /^(mapErr|mapLeft|bimap)$/;

/** Whether a step can fail only with the error that it was given. */
export const addsNoError = ({ name }: Step): boolean =>
  valueSteps.test(name) || errorMappers.test(name) || name === "orTee";

function looksLikeError(type: ts.Type): boolean {
  return (
    isIntrinsic(type, "string") ||
    type.isStringLiteral() ||
    ["kind", "_tag", "message"].some((name) => type.getProperty(name))
  );
}

/** Whether the callback of a `mapErr` is there for its effect, and not just to make another error. */
function hasEffect(file: TypedFile, { args: [callback] }: Step): boolean {
  if (!callback) return false;
  const returned = returnTypesOf(file.typeOf(callback)).flatMap(membersOf);
  if (returned.every(isVoid)) return true;
  const [fn] = originsOf(file.source, callback);
  if (!isFunction(fn)) return false;
  const effects = ["ExpressionStatement", "AssignmentExpression", "ThrowStatement"];
  if ([...descendants(file.source, fn.body)].some(({ type }) => effects.includes(type)))
    return true;
  // For example, `(error) => response.status(500).send(error.kind)`.
  const values = returnedBy(file.source, fn).flatMap(branchesOf);
  return values.every(methodCall) && !returned.some(looksLikeError);
}

/** Whether a step that shows the error to a callback can fail with that callback's error instead. */
function addsOwnError(file: TypedFile, { name, args: [callback] }: Step): boolean {
  if (!callback || !/^(tapError|orElseFirstW?)$/.test(name)) return false;
  return eventualResult(file, file.typeOf(callback))?.errors.every(isVoid) === false;
}

/** Whether every error that reaches the end of a chain has been passed to code that acts on it. */
export function endsInHandler(file: TypedFile, steps: readonly Step[]): boolean {
  for (const step of steps.toReversed()) {
    if (errorObservers.test(step.name)) return !addsOwnError(file, step);
    if (errorMappers.test(step.name) && hasEffect(file, step)) return true;
    if (!addsNoError(step)) return false;
  }
  return false;
}

/**
 * Whether an expression has no error left to handle, because a `mapErr` has acted on it and returned
 * something that is not an error. It follows calls of the functions in this file.
 */
export function isFullyHandled(file: TypedFile, expression: Node, callers: Node[] = []): boolean {
  return branchesOf(expression).every((node) => {
    const result = resultsIn(file, file.typeOf(node)).find(isDirect);
    if (!result) return true;
    if (isLazy(result) || result.errors.length === 0 || result.errors.some(looksLikeError))
      return false;
    const { start, steps } = stepsBefore(file, node);
    if (endsInHandler(file, steps) || result.errors.every(isVoid)) return true;
    if (start.type !== "CallExpression" || !steps.every(addsNoError)) return false;
    const [fn] = originsOf(file.source, start.callee);
    return (
      isFunction(fn) &&
      !callers.includes(fn) &&
      returnedBy(file.source, fn).every((value) => isFullyHandled(file, value, [...callers, fn]))
    );
  });
}
