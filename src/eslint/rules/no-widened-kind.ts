/**
 * The rule that reports an error whose kind has widened to `string`. It finds such a kind in the type
 * of a call, and follows the property back to its declaration, so other objects with a `kind` are left alone.
 */
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { defineRule, isJavaScript } from "../define-rule.js";
import { eventualResult } from "../result-types.js";
import {
  branchesOf,
  type Call,
  callTaking,
  enclosingFunction,
  hasDeclaredType,
  methodCall,
  type Node,
  propertyName,
  returnedBy,
} from "../syntax.js";
import { isIntrinsic, membersOf, type TypedFile } from "../typed-file.js";

type Field = TSESTree.Property | TSESTree.PropertyDefinition;

/** The functions through which an error from another file enters a result. */
const errorMakers =
  /^(err|errAsync|fail|left|mapErr|mapLeft|fromPromise|from(Async)?Throwable|tryCatch)$/;

const isField = (node: Node | undefined): node is Field =>
  node?.type === "Property" || node?.type === "PropertyDefinition";

/** The declarations of the widened kinds among the errors of an expression. */
function widenedKindsOf(file: TypedFile, node: Node): ts.Declaration[] {
  return (eventualResult(file, file.typeOf(node))?.errors ?? [])
    .filter((error) => isIntrinsic(file.propertyType(error, "kind"), "string"))
    .flatMap((error) => error.getProperty("kind")?.declarations ?? []);
}

/** Whether no `match` can see a call's type, as in `expect(result).toEqual(err({ kind: "A" }))`. */
function isTypeUnused(file: TypedFile, call: Call): boolean {
  const outer = callTaking(call);
  return (
    hasDeclaredType(call) || (outer !== undefined && file.calleeOf(outer).library !== "kindfs")
  );
}

/** Whether a declaration has a literal value and no type. `kind: string` is as its author meant it. */
function isLiteralWithoutType(file: TypedFile, declaration: ts.Declaration): boolean {
  const { checker } = file;
  // A declaration of any other sort has neither of these.
  const { type, initializer } = declaration as Partial<ts.PropertyDeclaration>;
  const shorthand = checker.getShorthandAssignmentValueSymbol(declaration);
  const value = shorthand
    ? checker.getTypeOfSymbol(shorthand)
    : initializer && checker.getTypeAtLocation(initializer);
  return !type && value !== undefined && membersOf(value).every((one) => one.isStringLiteral());
}

/** The compiler merges the errors that one function returns, and keeps the declaration of only one. */
function withSiblings(file: TypedFile, field: Field): Field[] {
  const fn = enclosingFunction(field);
  const objects = fn ? returnedBy(file.source, fn).flatMap(branchesOf) : [];
  if (!objects.includes(field.parent)) return [field];
  return objects
    .flatMap((object) => (object.type === "ObjectExpression" ? object.properties : []))
    .flatMap((property): Field[] => (isField(property) ? [property] : []))
    .filter((property) => propertyName(property) === "kind")
    .filter((property) => property === field || literalsIn(property).length > 0);
}

/** The string literals that a field can have, without those that are `as const` already. */
function literalsIn({ value }: Field): Node[] {
  return (value ? branchesOf(value) : []).filter(
    (node) =>
      (node.type === "Literal" || (node.type === "TemplateLiteral" && !node.expressions[0])) &&
      node.parent.type !== "TSAsExpression",
  );
}

export const noWidenedKind = defineRule({
  description: "Disallow an error whose `kind` widens from a literal to `string`",
  fixable: "code",
  messages: {
    widened:
      "This kind widens to `string`, so no `match` can check that it is handled. {{advice}}.",
    imported:
      "The kind at {{place}} widens to `string`, so no `match` can check that this error is handled. Add `as const` to it there.",
  },
  create(context, file) {
    const reported = new Set<Field | ts.Declaration>();
    const mentionsKind = /\bkind\b/.test(file.source.text);

    function* fix(fixer: TSESLint.RuleFixer, field: Field): Generator<TSESLint.RuleFix> {
      for (const literal of literalsIn(field)) {
        const text = file.source.getText(literal);
        if (isJavaScript(context.filename))
          yield fixer.replaceText(literal, `/** @type {const} */ (${text})`);
        else if (field.type === "PropertyDefinition" && literal === field.value)
          yield fixer.insertTextBefore(field.key, "readonly ");
        else yield fixer.insertTextAfter(literal, " as const");
      }
    }

    function report(field: Field): void {
      if (reported.has(field)) return;
      reported.add(field);
      const advice =
        literalsIn(field).length === 0
          ? "Add `as const` to the constant that it comes from"
          : field.type === "Property"
            ? "Add `as const` to it"
            : "Make the field `readonly`";
      context.report({
        node: field,
        messageId: "widened",
        data: { advice },
        fix: (fixer) => [...fix(fixer, field)],
      });
    }

    function reportImported(call: Call, declaration: ts.Declaration): void {
      const receiver = methodCall(call)?.receiver;
      if (reported.has(declaration)) return;
      if (receiver && widenedKindsOf(file, receiver).includes(declaration)) return;
      reported.add(declaration);
      const source = declaration.getSourceFile();
      const { line } = source.getLineAndCharacterOfPosition(declaration.getStart());
      const place = `${source.fileName.replace(/.*\//, "")}:${line + 1}`;
      context.report({
        node: call.arguments.at(-1) ?? call,
        messageId: "imported",
        data: { place },
      });
    }

    return {
      CallExpression(call) {
        const makesError = errorMakers.test(file.calleeOf(call).name);
        if ((!mentionsKind && !makesError) || isTypeUnused(file, call)) return;
        for (const declaration of widenedKindsOf(file, call)) {
          if (!isLiteralWithoutType(file, declaration)) continue;
          const field = file.nodeFor(declaration);
          if (isField(field)) withSiblings(file, field).forEach(report);
          else if (makesError) reportImported(call, declaration);
        }
      },
      // A class of errors is often in a file of its own, which makes no result.
      PropertyDefinition(field) {
        if (propertyName(field) !== "kind" || field.static || field.typeAnnotation) return;
        if (literalsIn(field).length === 0 || !isIntrinsic(file.typeOf(field.key), "string"))
          return;
        const instance = file.typeOf(field.parent.parent);
        if (instance.getProperty("message") && instance.getProperty("stack")) report(field);
      },
    };
  },
});
