/** Finds a `partition` whose failures are never read. Its result is `Ok`, so no error type shows that loss. */
import type { TSESTree } from "@typescript-eslint/utils";
import { type Step, stepsBefore } from "../chains.js";
import {
  callTaking,
  type FunctionNode,
  isFunction,
  type Node,
  propertyName,
  returnedBy,
  unwrap,
} from "../syntax.js";
import type { TypedFile } from "../typed-file.js";

const errorSteps = /^(mapErr|mapLeft|mapError|orTee)$/;
const bindingSteps = /^(andThen|asyncAndThen|flatMap|chainW?)$/;

/** Whether the value after some steps is a partition's, which no step has seen yet. */
function leadsToPartition(file: TypedFile, start: Node, steps: readonly Step[]): boolean {
  const last = steps.findLast(({ name }) => !errorSteps.test(name));
  if (last === undefined) {
    const callee = start.type === "CallExpression" ? file.calleeOf(start) : undefined;
    return callee?.library === "kindfs" && callee.name === "partition";
  }
  const [callback] = last.args;
  if (!bindingSteps.test(last.name) || !isFunction(callback)) return false;
  return returnedBy(file.source, callback).some((value) => isPartition(file, value));
}

/** Whether an expression is a call of `partition`, a chain that ends in one, or `yield*` of either. */
export function isPartition(file: TypedFile, expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === "YieldExpression") return !!node.argument && isPartition(file, node.argument);
  const { start, steps } = stepsBefore(file, node);
  return leadsToPartition(file, start, steps);
}

/** Whether a function is the first to be given a partition's value, as in `partition(...).map(fn)`. */
function receivesPartition(file: TypedFile, fn: Node): boolean {
  const call = callTaking(fn);
  if (!call || !/^(map|andThen|flatMap|chainW?|match)$/.test(file.calleeOf(call).name))
    return false;
  // In a pipe, the call is one step of the call around it, and the callback for the value comes last.
  return [call, callTaking(call)].some((chain) => {
    if (!chain) return false;
    const { start, steps } = stepsBefore(file, chain);
    const at = steps.findIndex(({ args, isMethod }) => (isMethod ? args[0] : args.at(-1)) === fn);
    return at >= 0 && leadsToPartition(file, start, steps.slice(0, at));
  });
}

/** Whether a callback is given a partition's value, and has no parameter for it. */
export function ignoresPartition(file: TypedFile, fn: FunctionNode): boolean {
  return fn.params.length === 0 && receivesPartition(file, fn);
}

/** Whether a pattern takes the `values` of a partition, and nothing else can read its `failures`. */
export function omitsFailures(file: TypedFile, pattern: TSESTree.ObjectPattern): boolean {
  const { parent, properties } = pattern;
  if (properties.length !== 1 || !properties.every((one) => propertyName(one) === "values"))
    return false;
  if (parent.type === "VariableDeclarator") return !!parent.init && isPartition(file, parent.init);
  return isFunction(parent) && receivesPartition(file, parent);
}
