/** Recognizes a chain that deals with its own error, as `save().mapErr(console.error)` does. */
import type ts from "typescript";
import type { Step } from "./chains.js";
import {
  branchesOf,
  descendants,
  isFunction,
  methodCall,
  originsOf,
  returnedBy,
} from "./syntax.js";
import { isIntrinsic, membersOf, returnTypesOf, type TypedFile } from "./typed-file.js";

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
  if (returned.every((type) => isIntrinsic(type, "void", "undefined"))) return true;
  const [fn] = originsOf(file.source, callback);
  if (!isFunction(fn)) return false;
  const effects = ["ExpressionStatement", "AssignmentExpression", "ThrowStatement"];
  if ([...descendants(file.source, fn.body)].some(({ type }) => effects.includes(type)))
    return true;
  // For example, `(error) => response.status(500).send(error.kind)`.
  const values = returnedBy(file.source, fn).flatMap(branchesOf);
  return values.every(methodCall) && !returned.some(looksLikeError);
}

/** Whether every error that reaches the end of a chain has been passed to code that acts on it. */
export function endsInHandler(file: TypedFile, steps: readonly Step[]): boolean {
  for (const step of steps.toReversed()) {
    if (errorObservers.test(step.name)) return true;
    if (errorMappers.test(step.name) && hasEffect(file, step)) return true;
    if (!addsNoError(step)) return false;
  }
  return false;
}
