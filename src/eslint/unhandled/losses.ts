/** Works out which results are lost when the value of an expression is thrown away. */
import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { stepsBefore } from "../chains.js";
import { nestingAt } from "../nested/nesting.js";
import {
  type HeldResult,
  isDirect,
  isLazy,
  needsHandling,
  resultOf,
  resultsIn,
} from "../result-types.js";
import { branchesOf, type Call, methodCall, type Node, writtenName } from "../syntax.js";
import type { TypedFile } from "../typed-file.js";
import { addsNoError, endsInHandler, isFullyHandled } from "../handlers.js";

export interface Loss {
  readonly node: Node;
  readonly result: HeldResult;
}

/** What an expression's value is made of. */
export interface Parts {
  /** The results that the expression itself makes. Nothing else refers to them. */
  readonly made: Loss[];
  /** The variables and properties that it takes values from. Other code may handle those. */
  readonly borrowed: Node[];
}

const nothing: Parts = { made: [], borrowed: [] };

/** These return what they were given. */
const passThroughFunctions =
  /^(Promise\.(all|allSettled|race|any|resolve)|Object\.(freeze|assign))$/;
/** These methods of arrays and promises return results that their receiver held. */
const passThroughMethods = /^(sort|reverse|fill|splice|pop|shift|finally)$/;

/** The first result in a type that something would be lost with. */
export function lossIn(file: TypedFile, type: ts.Type | undefined): HeldResult | undefined {
  return resultsIn(file, type).find(needsHandling);
}

function merge(all: readonly Parts[]): Parts {
  return {
    made: all.flatMap(({ made }) => made),
    borrowed: all.flatMap(({ borrowed }) => borrowed),
  };
}

function partsOfAll(file: TypedFile, nodes: readonly (Node | null)[]): Parts {
  return merge(nodes.flatMap((node) => (node ? [partsOf(file, node)] : [])));
}

/** Whether a function has the form `<T>(value: T) => T`, as one that checks or logs a value does. */
function returnsArgument(file: TypedFile, call: Call): boolean {
  const declaration = file.signatureOf(call)?.getDeclaration();
  const declared = declaration && file.checker.getSignatureFromDeclaration(declaration);
  const returned = declared?.getReturnType();
  if (!declared || !returned?.isTypeParameter() || file.calleeOf(call).library) return false;
  return declared.parameters.some((one) => file.checker.getTypeOfSymbol(one) === returned);
}

function partsOfCall(file: TypedFile, call: Call): Parts {
  const method = methodCall(call);
  // A test whose answer is thrown away checks nothing.
  if (method && /^is(Ok|Err)$/.test(method.name)) return partsOf(file, method.receiver);
  const result = lossIn(file, file.typeOf(call));
  if (!result) return nothing;

  const whole = { node: call, result };
  if (method && passThroughMethods.test(method.name)) return partsOf(file, method.receiver);
  if (passThroughFunctions.test(writtenName(call))) {
    const { made, borrowed } = partsOfAll(file, call.arguments);
    return { made: made.length > 0 ? [whole] : [], borrowed };
  }
  if (returnsArgument(file, call)) return nothing;
  if (isLazy(result) || result.containers.includes("result"))
    return { made: [whole], borrowed: [] };

  const { start, steps } = stepsBefore(file, call);
  if (endsInHandler(file, steps) || (isDirect(result) && isFullyHandled(file, call)))
    return nothing;
  const isStored = start.type === "Identifier" || start.type === "MemberExpression";
  // Each run of a stored task has a new outcome.
  const sharesError =
    isStored &&
    steps.every(addsNoError) &&
    resultOf(file, file.typeOf(start))?.name !== "TaskEither";
  return sharesError ? { made: [], borrowed: [start] } : { made: [whole], borrowed: [] };
}

function partsByType(file: TypedFile, node: Node): Parts {
  const result = lossIn(file, file.typeOf(node));
  return result ? { made: [{ node, result }], borrowed: [] } : nothing;
}

/** Whether this is `yield* a.map(f)`, for which no-nested-result has the better advice. */
function yieldsNested(file: TypedFile, { argument }: TSESTree.YieldExpression): boolean {
  return argument?.type === "CallExpression" && nestingAt(file, argument) !== undefined;
}

function partsOfBranch(file: TypedFile, node: Node): Parts {
  switch (node.type) {
    case "Identifier":
    case "MemberExpression":
      return { made: [], borrowed: [node] };
    case "ArrayExpression":
      return partsOfAll(file, node.elements);
    case "ObjectExpression":
      return partsOfAll(file, node.properties);
    case "Property":
      return partsOf(file, node.value);
    case "SpreadElement":
      return partsOf(file, node.argument);
    case "CallExpression":
      return partsOfCall(file, node);
    case "YieldExpression":
      return yieldsNested(file, node) ? nothing : partsByType(file, node);
    case "NewExpression":
    case "TaggedTemplateExpression":
      return partsByType(file, node);
    default:
      return nothing;
  }
}

export function partsOf(file: TypedFile, expression: Node): Parts {
  return merge(branchesOf(expression).map((node) => partsOfBranch(file, node)));
}
