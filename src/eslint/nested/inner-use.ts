/** Follows a result that holds another, to see whether the program takes the inner one out. */
import { type Step, stepsAfter } from "../chains.js";
import { resultsIn } from "../result-types.js";
import {
  callTaking,
  functionReturning,
  hasDeclaredType,
  isFunction,
  isVoided,
  type Node,
  propertyName,
  readsOf,
  readsParameter,
  variableHolding,
  variableOf,
} from "../syntax.js";
import { isIntrinsic, type TypedFile } from "../typed-file.js";

/** `unknown` means that the outer result goes somewhere that cannot be followed. */
export type Use = "used" | "ignored" | "unknown";

/** These leave the value as it is, or gather it into an array. */
const keepValue = /^(mapErr|mapLeft|orElse\w*|orTee|tapError|take|toArray|fromEither|safeUnwrap)$/;
/** These show the value to a callback, and then pass it on. */
const showValue = /^(andTee|(asyncAnd|and)Through|filter|tap\w*|chainFirst\w*)$/;
/** These replace the value with the result that a callback returns. */
const chainValue = /^((asyncAnd|and)Then|flatMap\w*|chain\w*)$/;
const replaceValue = /^(map|asyncMap|forEach|reduce|match\w*|fold\w*)$/;

/** Whether a step's callback looks at the value. */
function callbackReads(file: TypedFile, { name, args, isMethod }: Step): boolean {
  // fp-ts puts the callback for the value last.
  const callback = isMethod ? args[0] : args.at(-1);
  const index = name === "reduce" ? 1 : 0;
  if (!callback) return false;
  if (isFunction(callback)) return readsParameter(file.source, callback, index);
  // A function that accepts anything, such as `String` or `console.log`, does not handle a result.
  return file
    .parameterTypes(file.typeOf(callback), index)
    .some((type) => !isIntrinsic(type.getNumberIndexType() ?? type, "any", "unknown"));
}

function useInSteps(file: TypedFile, steps: readonly Step[]): Use | undefined {
  for (const step of steps) {
    const { name } = step;
    if (keepValue.test(name)) continue;
    if (/^(isOk|isErr|as|asUnit)$/.test(name)) return "ignored";
    const takesCallback = [showValue, chainValue, replaceValue].some((names) => names.test(name));
    // Any other step, such as `flatten` or `unwrapOr`, takes the inner result out.
    if (!takesCallback || callbackReads(file, step)) return "used";
    if (!showValue.test(name)) return "ignored";
  }
  return undefined;
}

function useAtEnd(file: TypedFile, end: Node, seen: Set<Node>): Use {
  const { parent } = end;
  if (!parent) return "unknown";
  if (parent.type === "YieldExpression")
    return parent.parent.type === "ExpressionStatement" ? "ignored" : "used";
  if (isVoided(end)) return "used";
  if (parent.type === "ConditionalExpression") return useOfInner(file, parent, seen);
  if (parent.type === "MemberExpression")
    return /^(value|right)$/.test(propertyName(parent) ?? "") ? "used" : "ignored";

  const call = callTaking(end);
  if (call && /^(flatten|isLeft|isRight)/.test(file.calleeOf(call).name))
    return file.calleeOf(call).name.startsWith("flatten") ? "used" : "ignored";
  if (hasDeclaredType(end)) {
    const declared = resultsIn(file, file.expectedTypeOf(end));
    return declared.some(({ containers }) => containers.includes("result")) ? "used" : "unknown";
  }

  const fn = functionReturning(end);
  const outer = fn && callTaking(fn);
  if (outer && chainValue.test(file.calleeOf(outer).name)) return useOfInner(file, outer, seen);

  const loopVariable =
    parent.type === "ForOfStatement" && parent.left.type === "VariableDeclaration"
      ? variableOf(file.source, parent.left.declarations[0].id)
      : undefined;
  const variable = loopVariable ?? variableHolding(file.source, end);
  const uses = readsOf(variable).map((read) => useOfInner(file, read, seen));
  if (uses.includes("used")) return "used";
  return uses.length > 0 && !uses.includes("unknown") ? "ignored" : "unknown";
}

/** What becomes of the inner result, given the expression or the step of a pipe that makes the outer one. */
export function useOfInner(file: TypedFile, node: Node, seen: Set<Node> = new Set<Node>()): Use {
  if (seen.has(node)) return "ignored";
  const { steps, end } = stepsAfter(file, node);
  return useInSteps(file, steps) ?? useAtEnd(file, end, seen.add(node));
}
