/** The rule that reports code in which an error can occur whose kind is not in the type. */
import { defineRule } from "../define-rule.js";
import { hiddenErrsIn } from "../hidden/errs.js";
import { hiddenOptionIn } from "../hidden/options.js";
import { overwritingSpreadsIn, uncheckedMatchIn, undeclaredEntriesOf } from "../hidden/tables.js";
import { resultOf } from "../result-types.js";
import { type Call, methodCall, type Node } from "../syntax.js";

const messages = {
  option:
    "The compiler cannot see `{{option}}` in these options, so the call's errors lack {{adds}}. Give the options the operation's own type, such as `ReadOptions`, or write `{{option}}` in the call with a type.",
  untypedOptions:
    "The type of these options does not say whether they have `{{option}}`, so the call's errors lack {{adds}}. Give them the operation's own type, such as `ReadOptions`, or write each option by name.",
  err: "This error ends `{{name}}`, but is not in its type, so no `match` will have a case for it. Let the compiler infer the callback's type, and return `ok(value)` on its other branches.",
  overwritten:
    "This spread brings back the error's old kind, so the new one is lost. Put `kind` after the spread.",
  table:
    "The declared type of this table leaves out {{entries}}, so the kinds that come from there are not in the result's type. Let the compiler infer the table's type.",
  match:
    "This `match` is applied to an `unknown` error, so a missing case goes unnoticed until it throws. Declare the error's type, as in `const f: (error: MyError) => T = match({ ... })`.",
};

export const noHiddenKind = defineRule({
  description: "Disallow code that hides a kind of error from the compiler",
  messages,
  create(context, file) {
    const reported = new Set<Node>();
    function report(messageId: keyof typeof messages, node: Node, data = {}): void {
      if (!reported.has(node)) context.report({ node, messageId, data });
      reported.add(node);
    }

    function checkSpreads(call: Call): void {
      for (const argument of call.arguments)
        for (const spread of overwritingSpreadsIn(file, argument)) report("overwritten", spread);
    }

    function checkTables(call: Call): void {
      for (const argument of call.arguments) {
        const entries = undeclaredEntriesOf(file, argument).join(", ");
        if (entries) report("table", argument, { entries });
      }
    }

    function checkOperation(call: Call, name: string): void {
      const hidden = hiddenOptionIn(file, call);
      if (hidden) {
        const { node, isCertain, ...data } = hidden;
        report(isCertain ? "option" : "untypedOptions", node, data);
      }
      for (const node of hiddenErrsIn(file, call)) report("err", node, { name });
    }

    return {
      CallExpression(call) {
        const match = uncheckedMatchIn(file, call);
        if (match) report("match", match);

        const { library, path, name } = file.calleeOf(call);
        const receiver = name === "mapErr" ? methodCall(call)?.receiver : undefined;
        if (receiver) {
          const errors = resultOf(file, file.typeOf(receiver))?.errors;
          if (errors?.some((error) => error.getProperty("kind"))) checkSpreads(call);
        } else if (library === "kindfs") {
          if (!/\/cjs\/errors\/|\/recover\.d\.ts$/.test(path)) return checkOperation(call, name);
          checkSpreads(call);
          checkTables(call);
        }
      },
    };
  },
});
