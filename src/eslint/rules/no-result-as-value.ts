/** The rule that reports a result which is used as if it were its value. */
import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { defineRule } from "../define-rule.js";
import { type HeldResult, isDirect, resultsIn } from "../result-types.js";
import {
  branchesOf,
  type Call,
  callTaking,
  isFunction,
  methodCall,
  type Node,
  propertyName,
  returnedBy,
  unwrap,
  variableOf,
  writtenName,
} from "../syntax.js";
import { membersOf, returnTypesOf, type TypedFile } from "../typed-file.js";

const messages = {
  condition:
    "This {{name}} is an object, so it counts as true whether it holds true, false or an error. {{advice}}.",
  string:
    "This turns the {{name}} itself into text, so its value and its error are lost. {{advice}}.",
  data: "This writes the {{name}} itself, so an error would be saved in place of the data. {{advice}}.",
  spread: "This copies the fields of the {{name}} itself, and not those of its value. {{advice}}.",
};

const predicateMethods = /^(filter|find(Last)?(Index)?|some|every)$/;
/** How far into object literals to look for a result in data. */
const maxDataDepth = 4;

function adviceFor({ name }: HeldResult): string {
  if (name === "ResultStream") return "Get its values with `toArray`, and handle that result";
  if (name === "TaskEither") return "Get its value first, with `flatMap` or by running it";
  if (name === "Either") return "Get its value first, with `match`, `flatMap` or `getOrElse`";
  return "Get its value first, with `match`, `andThen` or `unwrapOr`";
}

/**
 * Whether an expression can be `undefined` although its type says otherwise, as `cache[key]` can. A
 * test of such an expression is a test of whether there is a result at all.
 */
function mayBeMissing(file: TypedFile, expression: Node, seen = new Set<Node>()): boolean {
  if (seen.has(expression)) return false;
  seen.add(expression);
  return branchesOf(expression).some((node) => {
    if (node.type === "MemberExpression") {
      const isDeclared = file.typeOf(node.object).getProperty(propertyName(node) ?? "");
      return !isDeclared || node.object.type === "ThisExpression";
    }
    const variable = variableOf(file.source, node);
    const [definition] = variable?.defs ?? [];
    if (definition?.type !== "Variable") return false;
    const { id, init, parent } = definition.node;
    if (!init) return parent.kind !== "const";
    if (id.type === "ArrayPattern") return !file.checker.isTupleType(file.typeOf(init));
    return mayBeMissing(file, init, seen);
  });
}

/** The first result in data, at the top, in an array, or in a property of an object literal. */
function resultInData(file: TypedFile, type: ts.Type, depth = 0): HeldResult | undefined {
  const [result] = resultsIn(file, type);
  if (result || depth > maxDataDepth) return result;
  return membersOf(type)
    .flatMap((member) => {
      if (file.checker.isArrayLikeType(member)) return member.getNumberIndexType() ?? [];
      // A declared type that has a result in it was written so on purpose.
      const properties = member.getSymbol()?.name === "__object" ? member.getProperties() : [];
      return properties.map((property) => file.checker.getTypeOfSymbol(property));
    })
    .map((inner) => resultInData(file, inner, depth + 1))
    .find(Boolean);
}

export const noResultAsValue = defineRule({
  description: "Disallow using a result as a condition, in a string, or as data to write",
  messages,
  create(context, file) {
    const { checker } = file;
    const hasStrictNulls = !checker.isTypeAssignableTo(
      checker.getUndefinedType(),
      checker.getStringType(),
    );
    const reported = new Set<Node>();
    const directResult = (type: ts.Type): HeldResult | undefined =>
      resultsIn(file, type).find(isDirect);

    function report(messageId: keyof typeof messages, node: Node, result?: HeldResult): void {
      if (!result || reported.has(node)) return;
      reported.add(node);
      context.report({ node, messageId, data: { name: result.name, advice: adviceFor(result) } });
    }

    /** The result that a value of a type is sure to be. A test of `Result | undefined` makes sense. */
    function certainResult(type: ts.Type): HeldResult | undefined {
      return hasStrictNulls && membersOf(type).every(directResult) ? directResult(type) : undefined;
    }

    function checkOperand(operand: Node): void {
      const result = certainResult(file.typeOf(operand));
      if (result && !mayBeMissing(file, operand)) report("condition", operand, result);
    }

    function checkCondition(test: Node | null): void {
      if (!test) return;
      const inner = unwrap(test);
      if (inner.type === "LogicalExpression") [inner.left, inner.right].forEach(checkCondition);
      else if (inner.type === "ConditionalExpression")
        [inner.consequent, inner.alternate].forEach(checkCondition);
      else checkOperand(test);
    }

    function checkPredicate(predicate: Node): void {
      if (isFunction(predicate)) return returnedBy(file.source, predicate).forEach(checkCondition);
      const [returned] = returnTypesOf(file.typeOf(predicate));
      report("condition", predicate, returned && certainResult(returned));
    }

    function checkText(node: Node): void {
      report("string", node, resultsIn(file, file.typeOf(node))[0]);
    }

    /** A settled result has useful JSON, as for a log. It is a mistake only as the content of a file. */
    function checkStringify(call: Call, value: Node): void {
      const result = resultInData(file, file.typeOf(value));
      if (!result) return;
      const isSettled =
        /^(Result|Either)$/.test(result.name) && !result.containers.includes("promise");
      const outer = callTaking(call);
      if (!isSettled) report("string", value, result);
      else if (outer && file.calleeOf(outer).library === "kindfs" && result.name === "Result")
        report("data", value, result);
    }

    function checkWrite(call: Call, name: string): void {
      const [, data, options] = call.arguments;
      // A codec says how the value is to be written, and may be one for an Either.
      const hasCodec = options && file.typeOf(options).getProperty("codec");
      const result = data && resultInData(file, file.typeOf(data));
      if (!data || !result || (hasCodec && result.name === "Either")) return;
      const isOwnStream =
        name === "writeJsonLines" && result.name === "ResultStream" && isDirect(result);
      if (!isOwnStream) report("data", data, result);
    }

    function checkCall(call: Call): void {
      const [first] = call.arguments;
      const method = methodCall(call);
      if (method?.name === "toString" || method?.name === "join") {
        if (file.calleeOf(call).module === "lib") checkText(method.receiver);
      }
      if (!first) return;
      const written = writtenName(call);
      if (/^(Boolean|assert|assert\.ok)$/.test(written)) checkCondition(first);
      else if (written === "String") checkText(first);
      else if (written === "JSON.stringify") checkStringify(call, first);
      else if (method && predicateMethods.test(method.name)) {
        if (file.calleeOf(call).module === "lib") checkPredicate(first);
      } else {
        const { library, name } = file.calleeOf(call);
        if (library === "kindfs" && /^writeJson(Lines)?$/.test(name)) checkWrite(call, name);
      }
    }

    function checkOperands(node: TSESTree.BinaryExpression | TSESTree.AssignmentExpression): void {
      if (node.operator === "+") checkText(node.left);
      if (node.operator === "+" || node.operator === "+=") checkText(node.right);
    }

    return {
      "IfStatement, WhileStatement, DoWhileStatement, ForStatement, ConditionalExpression": (node: {
        test: Node | null;
      }) => checkCondition(node.test),
      // `(ready && save()) || ok()` picks a result, and tests only whether there is one.
      LogicalExpression: ({ operator, left }) =>
        operator === "&&" ? checkCondition(left) : checkOperand(left),
      UnaryExpression({ operator, argument }) {
        if (operator === "!") checkCondition(argument);
      },
      TemplateLiteral({ parent, expressions }) {
        if (parent.type !== "TaggedTemplateExpression") expressions.forEach(checkText);
      },
      BinaryExpression: checkOperands,
      AssignmentExpression: checkOperands,
      CallExpression: checkCall,
      "ObjectExpression > SpreadElement"({ argument }: TSESTree.SpreadElement) {
        const result = directResult(file.typeOf(argument));
        // An Either is plain data, so a copy of one is still an Either.
        if (result?.name !== "Either") report("spread", argument, result);
      },
    };
  },
});
