/** The rule that reports a resource inside neverthrow's `safeTry`, which abandons its generator at the first `Err`. */
import type ts from "typescript";
import { defineRule } from "../define-rule.js";
import { isDirect, resultsIn } from "../result-types.js";
import {
  ancestorsInFunction,
  callTaking,
  contains,
  descendants,
  type FunctionNode,
  isFunction,
  type Node,
  originsOf,
  propertyName,
  readsOf,
  unwrap,
  variableHolding,
  withWrappers,
} from "../syntax.js";
import { membersOf, returnTypesOf, type TypedFile } from "../typed-file.js";

/** Whether a type has a `close` method that returns a result. */
function isResource(file: TypedFile, type: ts.Type): boolean {
  return membersOf(type)
    .flatMap((member) => returnTypesOf(file.propertyType(member, "close")))
    .some((closing) => resultsIn(file, closing).some(isDirect));
}

/** Whether an expression is a resource, or a result whose value is one. */
function hasResource(file: TypedFile, node: Node): boolean {
  const type = file.typeOf(node);
  const values = resultsIn(file, type).find(isDirect)?.values ?? [];
  return [file.checker.getAwaitedType(type) ?? type, ...values].some((one) =>
    isResource(file, one),
  );
}

/** Whether a use of a resource closes it, or hands it to something else that will. */
function releases(file: TypedFile, use: Node): boolean {
  const node = withWrappers(use);
  const { parent } = node;
  if (parent?.type === "MemberExpression") {
    const name = propertyName(parent);
    return name === "close" || (name === "value" && releases(file, parent));
  }
  const call = callTaking(node);
  if (call)
    return (
      /^(bracket|Own|push|add|set|use)$/.test(file.calleeOf(call).name) || hasResource(file, call)
    );
  // `yield* opened` gives the resource a new name, which is checked in its turn.
  return /^(Property|(Array|Assignment|Yield)Expression|ReturnStatement)$/.test(parent?.type ?? "");
}

export const noResourceInSafeTry = defineRule({
  description: "Disallow opening a resource inside `safeTry`, which leaks it after an `Err`",
  messages: {
    resource:
      "This resource leaks: `safeTry` does not close it, and skips all cleanup after an Err. Use `scoped` from kindfs, with `yield* own(...)`.",
    finally:
      "`safeTry` skips this `finally` block after an Err, so what it releases leaks. Use `scoped` from kindfs, which runs it.",
  },
  create(context, file) {
    const checked = new Set<FunctionNode>();

    function checkBody(body: FunctionNode): void {
      const nodes = [...descendants(file.source, body.body)];
      const yields = nodes.filter(({ type }) => type === "YieldExpression");
      const yieldsBetween = (from: number, to: number): boolean =>
        yields.some(({ range: [start, end] }) => start >= from && end <= to);

      /** The uses of the resource that an expression opens, or `undefined` if it opens none. */
      function usesOf(node: Node): Node[] | undefined {
        const variable = variableHolding(file.source, node);
        const opens =
          node.type === "YieldExpression" || (variable && unwrap(node).type === "CallExpression");
        if (!opens || !hasResource(file, node)) return undefined;
        return variable ? readsOf(variable) : [node];
      }

      function leaks(node: Node): boolean {
        const declaration = node.parent?.type === "VariableDeclarator" && node.parent;
        if (declaration && declaration.init !== node) return false;
        if (declaration && declaration.parent.kind.endsWith("using"))
          return yieldsBetween(node.range[1], declaration.parent.parent.range[1]);
        const uses = usesOf(node);
        const release = uses?.find((use) => releases(file, use));
        return uses !== undefined && (!release || yieldsBetween(node.range[1], release.range[0]));
      }

      const leaked = nodes.filter(leaks);
      for (const node of leaked) context.report({ node, messageId: "resource" });
      // The same change mends a `finally` block, so one report is enough.
      if (leaked.length > 0) return;
      const skipped = yields.flatMap((node) =>
        ancestorsInFunction(node).flatMap((outer) =>
          outer.type === "TryStatement" && outer.finalizer && !contains(outer.finalizer, node)
            ? [outer.finalizer]
            : [],
        ),
      );
      for (const block of new Set(skipped))
        context.report({ node: file.source.getTokenBefore(block) ?? block, messageId: "finally" });
    }

    return {
      CallExpression(call) {
        const { library, name } = file.calleeOf(call);
        const [argument] = call.arguments;
        if (library !== "neverthrow" || name !== "safeTry" || !argument) return;
        // `function* () {}.bind(this)` is the usual way to use it in a method.
        const bound = argument.type === "CallExpression" ? argument.callee : argument;
        const generator = bound.type === "MemberExpression" ? bound.object : bound;
        for (const body of originsOf(file.source, generator).filter(isFunction)) {
          if (!checked.has(body)) checkBody(body);
          checked.add(body);
        }
      },
    };
  },
});
