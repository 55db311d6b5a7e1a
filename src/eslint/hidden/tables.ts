/** Finds the mistakes in tables of rules and cases that the compiler cannot see. */
import type ts from "typescript";
import {
  branchesOf,
  type Call,
  isFunction,
  type Node,
  originsOf,
  propertyName,
  returnedBy,
  variableOf,
} from "../syntax.js";
import { isIntrinsic, membersOf, type TypedFile } from "../typed-file.js";

/** The functions that an argument is, or has as the entries of its table. */
function rulesIn(file: TypedFile, argument: Node, seen = new Set<Node>()): Node[] {
  return originsOf(file.source, argument, seen).flatMap((node) =>
    node.type === "ObjectExpression"
      ? node.properties.flatMap((entry) =>
          rulesIn(file, entry.type === "Property" ? entry.value : entry.argument, seen),
        )
      : [node],
  );
}

/** The spreads in `(e: { path: string }) => ({ kind: "Mine", ...e })`, among the rules in an argument. */
export function overwritingSpreadsIn(file: TypedFile, argument: Node): Node[] {
  return rulesIn(file, argument)
    .filter(isFunction)
    .flatMap((rule) => {
      const error = rule.params[0] && variableOf(file.source, rule.params[0]);
      if (!error) return [];
      return returnedBy(file.source, rule)
        .flatMap(branchesOf)
        .flatMap((object) => {
          const properties = object.type === "ObjectExpression" ? object.properties : [];
          const kindAt = properties.findLastIndex((one) => propertyName(one) === "kind");
          return kindAt < 0 ? [] : properties.slice(kindAt + 1);
        })
        .filter(
          (one) => one.type === "SpreadElement" && variableOf(file.source, one.argument) === error,
        );
    });
}

/** The entries that a table has and its declared type leaves out. */
export function undeclaredEntriesOf(file: TypedFile, table: Node): string[] {
  const declared = membersOf(file.typeOf(table));
  const isTable = (type: ts.Type): boolean =>
    type.getCallSignatures().length === 0 &&
    !type.getProperty("kind") &&
    !type.getStringIndexType() &&
    !isIntrinsic(type, "any");
  if (table.type === "ObjectExpression" || !declared.every(isTable)) return [];
  const isRule = (entry: ts.Symbol): boolean =>
    file.checker.getTypeOfSymbol(entry).getCallSignatures().length > 0;
  return originsOf(file.source, table)
    .filter((origin) => origin.type === "ObjectExpression")
    .flatMap((origin) => file.typeOf(origin).getProperties())
    .filter((entry) => isRule(entry) && !declared.some((type) => type.getProperty(entry.name)))
    .map((entry) => entry.name);
}

/** Whether an expression is the function from `match({ ... })`, with no declared type to check it against. */
function isBareMatch(file: TypedFile, node: Node): boolean {
  const [origin] = originsOf(file.source, node);
  if (origin?.type !== "CallExpression" || origin.arguments.length !== 1) return false;
  const { library, name } = file.calleeOf(origin);
  return library === "kindfs" && name === "match" && file.typeOf(node) === file.typeOf(origin);
}

/** The `match` that a call applies to an `unknown` error, or passes to something that will. */
export function uncheckedMatchIn(file: TypedFile, call: Call): Node | undefined {
  const isUnknown = (type: ts.Type): boolean => isIntrinsic(type, "unknown");
  const [first] = call.arguments;
  if (first && isBareMatch(file, call.callee))
    return isUnknown(file.typeOf(first)) ? call.callee : undefined;
  return call.arguments.find(
    (argument) =>
      isBareMatch(file, argument) &&
      file.parameterTypes(file.expectedTypeOf(argument), 0).some(isUnknown),
  );
}
