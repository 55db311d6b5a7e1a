/** The rule that reports a result inside a result. */
import type { TSESLint } from "@typescript-eslint/utils";
import { defineRule } from "../define-rule.js";
import { nestingAt } from "../nested/nesting.js";
import { isLazy } from "../result-types.js";
import { type Call, methodCall, type Node } from "../syntax.js";

/** Renames the function in a call. `forEach` ends a stream, so it also replaces a `toArray` after it. */
function* renameCall(
  fixer: TSESLint.RuleFixer,
  call: Call,
  nameNode: Node,
  name: string,
): Generator<TSESLint.RuleFix> {
  yield fixer.replaceText(nameNode, name);
  const next = call.parent.parent;
  if (name === "forEach" && next && methodCall(next)?.name === "toArray")
    yield fixer.removeRange([call.range[1], next.range[1]]);
}

export const noNestedResult = defineRule({
  description: "Disallow a result inside a result, as from `map` where `andThen` was meant",
  hasSuggestions: true,
  messages: {
    nested:
      "`{{name}}` puts this {{inner}} inside another result, where {{lost}}. Use {{instead}}.",
    rename: "Replace `{{name}}` with `{{rename}}`.",
  },
  create: (context, file) => ({
    CallExpression(call) {
      const nesting = nestingAt(file, call);
      if (!nesting) return;
      const { name, inner, instead, rename } = nesting;
      const { callee } = call;
      // A function that was imported by name cannot be renamed without a new import.
      const property =
        callee.type === "MemberExpression" && !callee.computed ? callee.property : undefined;
      // The other methods of a stream cannot follow `forEach`.
      const next = call.parent.parent && methodCall(call.parent.parent);
      const fits = rename !== "forEach" || next?.receiver !== call || next.name === "toArray";
      const lost = isLazy(inner) ? "it never runs" : "its error passes for success";
      const what = inner.containers.includes("collection") ? `list of ${inner.name}s` : inner.name;
      context.report({
        node: property ?? callee,
        messageId: "nested",
        data: { name, inner: what, lost, instead },
        suggest:
          property && rename && fits
            ? [
                {
                  messageId: "rename",
                  data: { name, rename },
                  fix: (fixer) => renameCall(fixer, call, property, rename),
                },
              ]
            : [],
      });
    },
  }),
});
