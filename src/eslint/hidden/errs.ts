/** Finds an `Err` that ends a call of kindfs's, though the callback's type hides it from the call's. */
import type ts from "typescript";
import { eventualResult, isDirect, resultsIn } from "../result-types.js";
import { branchesOf, type Call, isFunction, type Node, originsOf, returnedBy } from "../syntax.js";
import { isIntrinsic, membersOf, type TypedFile } from "../typed-file.js";

/** Whether a call's errors allow for one more. The compiler cannot say where either is generic. */
function allows(file: TypedFile, errors: readonly ts.Type[], error: ts.Type): boolean {
  const isGeneric = (type: ts.Type): boolean =>
    (file.checker.getBaseConstraintOfType(type) ?? type) !== type || type.isTypeParameter();
  if (isGeneric(error) || isIntrinsic(error, "any", "unknown")) return true;
  const kinds = membersOf(file.propertyType(error, "kind"));
  const known = errors.flatMap((one) => membersOf(file.propertyType(one, "kind")));
  const isAmong = (type: ts.Type, all: readonly ts.Type[]): boolean =>
    all.some((one) => file.checker.isTypeAssignableTo(type, one));
  return (
    isAmong(error, errors) || (kinds.length > 0 && kinds.every((kind) => isAmong(kind, known)))
  );
}

/** The expressions that a call's callbacks return, whose errors are not among the call's. */
export function hiddenErrsIn(file: TypedFile, call: Call): Node[] {
  if (!/^(forEach|reduce|updateJson)$/.test(file.calleeOf(call).name)) return [];
  const outcome = eventualResult(file, file.typeOf(call));
  // Where the value is itself a result, what the callback returns is data.
  if (!outcome || outcome.values.some((value) => resultsIn(file, value).some(isDirect))) return [];
  return call.arguments
    .flatMap((argument) => originsOf(file.source, argument))
    .filter(isFunction)
    .flatMap((callback) => returnedBy(file.source, callback))
    .flatMap(branchesOf)
    .filter((node) => {
      const errors = resultsIn(file, file.typeOf(node)).find(isDirect)?.errors ?? [];
      return !errors.every((error) => allows(file, outcome.errors, error));
    });
}
