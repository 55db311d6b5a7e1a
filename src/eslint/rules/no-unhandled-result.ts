/** The rule that reports a result which nobody handles. */
import type { TSESTree } from "@typescript-eslint/utils";
import { defineRule } from "../define-rule.js";
import { isLazy, resultOf } from "../result-types.js";
import {
  type Call,
  enclosingFunction,
  type FunctionNode,
  isFunction,
  isVoided,
  methodCall,
  type Node,
  originsOf,
  readsParameter,
  returnedBy,
  unwrap,
  writtenName,
} from "../syntax.js";
import { returnTypesOf } from "../typed-file.js";
import { isStreamCallback, isValueIgnored } from "../unhandled/callbacks.js";
import { type Loss, lossIn, partsOf } from "../unhandled/losses.js";
import { ignoresPartition, isPartition, omitsFailures } from "../unhandled/partitions.js";
import { lossesInVariables } from "../unhandled/variables.js";

const messages = {
  dropped: "{{lost}}. {{advice}}.",
  unread: "{{lost}}, because `{{name}}` is not read after this. {{advice}}.",
  overwritten: "{{lost}}, because `{{name}}` is assigned again before it is read. {{advice}}.",
  skipped: "{{lost}}, because this pattern leaves it out. Give it a name, and check it.",
  ignoredByThen:
    "{{lost}}, because `then` also runs after a failure, and this callback does not look. Check its parameter, or use `map` or `match` on the result.",
  partition:
    "The failures of this partition are lost, and its result is Ok even if every call failed. Read `failures`, or use `traverse` to stop at an error.",
  callback: "{{lost}}, because the caller of this callback throws its value away. {{instead}}.",
};

const orVoid = "or discard it on purpose with `void`";

/** What to write in place of a function that ignores its callback's value. */
const replacements: Record<string, string> = {
  forEach: "Use `traverse` and handle its result",
  andTee: "Use `andThrough`",
  tapIO: "Use `tap`",
  tapTask: "Use `tap`",
};

/** What is lost with a result, and what to do about it. */
function describe({ node, result }: Loss): { lost: string; advice: string } {
  const { name, containers } = result;
  if (containers.includes("collection"))
    return {
      lost: isLazy(result)
        ? `Each ${name} here never runs`
        : `The error of each ${name} here is lost`,
      advice: `Join them with \`traverse\` or \`${name.endsWith("Either") ? "sequenceArray" : "combine"}\` and handle that result, ${orVoid}`,
    };
  if (containers.includes("generator"))
    return {
      lost: "The errors that this generator yields are lost",
      advice: "Run it with `yield*`",
    };
  if (name === "TaskEither")
    return {
      lost: "This TaskEither never runs",
      advice: "Return it, join it to another with `flatMap`, or call it and check its Either",
    };
  if (name === "ResultStream")
    return {
      lost: "This ResultStream never runs",
      advice: "Return it, or run it with `forEach` or `toArray` and handle that result",
    };
  const check = name === "Either" ? "`isLeft`" : "`isErr`";
  const canYield =
    name.startsWith("Result") && containers.length === 0 && enclosingFunction(node)?.generator;
  const passOn = canYield ? "Write `yield*` in front of it" : "Return it";
  return {
    lost: `The error of this ${containers.includes("result") ? "inner " : ""}${name} is lost`,
    advice: `${passOn}, check it with \`match\` or ${check}, ${orVoid}`,
  };
}

export const noUnhandledResult = defineRule({
  description: "Require every Result, Either, TaskEither and ResultStream to be handled",
  messages,
  create(context, file) {
    const { source } = file;
    /** The reads of variables whose values are thrown away. */
    const discarded = new Set<Node>();
    const reported = new Set<Node>();

    function report(messageId: keyof typeof messages, loss: Loss, data = {}): void {
      const { node } = loss;
      if (reported.has(node)) return;
      reported.add(node);
      context.report({ node, messageId, data: { ...describe(loss), ...data } });
    }

    /** Notes that the value of an expression is thrown away, and returns the results that it made. */
    function discard(expression: Node): Loss[] {
      const { made, borrowed } = partsOf(file, expression);
      for (const node of borrowed) discarded.add(node);
      return made;
    }

    function checkDropped(expression: Node | null): void {
      if (!expression) return;
      for (const loss of discard(expression)) report("dropped", loss);
      const node = unwrap(expression);
      if (!reported.has(node) && isPartition(file, node))
        context.report({ node, messageId: "partition" });
      // `await task` does not run the task, whoever else holds it.
      if (node.type !== "Identifier" && node.type !== "MemberExpression") return;
      const result = resultOf(file, file.typeOf(node));
      if (result && isLazy(result))
        report("dropped", { node, result: { ...result, containers: [] } });
    }

    function reportCallback(callback: Node, loss: Loss): void {
      const { parent } = callback;
      const caller = parent?.type === "CallExpression" ? file.calleeOf(parent).name : "";
      const instead = Object.hasOwn(replacements, caller)
        ? replacements[caller]
        : "Handle it inside the callback";
      // `void` does not run a task, so it is no answer for one.
      report("callback", loss, {
        instead: isLazy(loss.result) ? instead : `${instead}, ${orVoid}`,
      });
    }

    const lossesReturnedBy = (fn: FunctionNode): Loss[] =>
      returnedBy(source, fn).flatMap((value) => partsOf(file, value).made);

    function checkFunction(fn: FunctionNode): void {
      if (ignoresPartition(file, fn)) context.report({ node: fn, messageId: "partition" });
      const values = fn.generator ? [] : returnedBy(source, fn);
      if (values.length === 0) return;
      if (isValueIgnored(file, fn)) {
        for (const loss of values.flatMap(discard)) reportCallback(fn, loss);
      } else if (isStreamCallback(file, fn)) {
        // A stream's `forEach` heeds one result, but does not look into an array of them.
        for (const loss of lossesReturnedBy(fn))
          if (loss.result.containers.includes("collection")) report("dropped", loss);
      }
    }

    /** Checks a function that is not written in place, as in `paths.forEach(remove)` or `setTimeout(task)`. */
    function checkNamedFunction(node: Node): void {
      const isName = node.type === "Identifier" || node.type === "MemberExpression";
      const isTask =
        node.type === "CallExpression" && resultOf(file, file.typeOf(node))?.name === "TaskEither";
      if (!isName && !isTask) return;
      const result = returnTypesOf(file.typeOf(node))
        .map((type) => lossIn(file, type))
        .find(Boolean);
      if (!result || !isValueIgnored(file, node)) return;
      const [fn] = originsOf(source, node);
      if (!isFunction(fn) || lossesReturnedBy(fn).length > 0)
        reportCallback(node, { node, result });
    }

    function checkThen(call: Call): void {
      const method = methodCall(call);
      const [callback] = call.arguments;
      if (method?.name !== "then" || !isFunction(callback) || readsParameter(source, callback, 0))
        return;
      if (isVoided(call)) return;
      for (const loss of discard(method.receiver)) report("ignoredByThen", loss);
    }

    /** Checks `const [first] = await Promise.all([a(), b()])`. */
    function checkArrayPattern(pattern: TSESTree.ArrayPattern, value: Node): void {
      const isAll = value.type === "CallExpression" && /^Promise\.all/.test(writtenName(value));
      const list = isAll ? value.arguments[0] : value;
      if (list?.type !== "ArrayExpression") return;
      if (list.elements.some((element) => element?.type === "SpreadElement")) return;
      const hasRest = pattern.elements.at(-1)?.type === "RestElement";
      for (const [index, element] of list.elements.entries()) {
        const isBound = index < pattern.elements.length ? pattern.elements[index] : hasRest;
        if (element && !isBound) for (const loss of discard(element)) report("skipped", loss);
      }
    }

    return {
      ExpressionStatement: ({ expression }) => checkDropped(expression),
      SequenceExpression: ({ expressions }) => expressions.slice(0, -1).forEach(checkDropped),
      ForStatement: ({ init, update }) => [init, update].forEach(checkDropped),
      ArrowFunctionExpression: checkFunction,
      FunctionExpression: checkFunction,
      "ObjectExpression > Property": ({ value }: TSESTree.Property) => checkNamedFunction(value),
      JSXExpressionContainer: ({ expression }) => checkNamedFunction(expression),
      NewExpression: (node) => node.arguments.forEach(checkNamedFunction),
      CallExpression(call) {
        call.arguments.forEach(checkNamedFunction);
        checkThen(call);
      },
      ObjectPattern(node) {
        if (omitsFailures(file, node)) context.report({ node, messageId: "partition" });
      },
      VariableDeclarator({ id, init }) {
        if (init && id.type === "ArrayPattern") checkArrayPattern(id, unwrap(init));
        else if (init && id.typeAnnotation) checkNamedFunction(init);
      },
      "Program:exit"() {
        for (const { how, name, ...loss } of lossesInVariables(file, discarded))
          report(how === "discarded" ? "dropped" : how, loss, { name });
      },
    };
  },
});
