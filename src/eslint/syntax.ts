/** Questions about the syntax tree and its variables, which need no types. */
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";

export type Node = TSESTree.Node;
export type Call = TSESTree.CallExpression;
export type SourceCode = Readonly<TSESLint.SourceCode>;
export type Variable = TSESLint.Scope.Variable;
export type Reference = TSESLint.Scope.Reference;
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionExpression | TSESTree.FunctionDeclaration;

export function isFunction(node: Node | undefined): node is FunctionNode {
  return (
    node?.type === "ArrowFunctionExpression" ||
    node?.type === "FunctionExpression" ||
    node?.type === "FunctionDeclaration"
  );
}

export function isLoop(node: Node): boolean {
  return /^(For(In|Of)?|While|DoWhile)Statement$/.test(node.type);
}

/** Whether `inner` is `outer` or a part of it. */
export function contains(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

/** The expression inside `x as T`, `x satisfies T`, `x!` or an optional chain. */
function wrappedBy(node: Node): Node | undefined {
  switch (node.type) {
    case "ChainExpression":
    case "TSAsExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return node.expression;
    default:
      return undefined;
  }
}

/** An expression without the `await`s and type assertions around it. */
export function unwrap(node: Node): Node {
  const inner = node.type === "AwaitExpression" ? node.argument : wrappedBy(node);
  return inner ? unwrap(inner) : node;
}

/** An expression with the `await`s and type assertions around it. */
export function withWrappers(node: Node): Node {
  const { parent } = node;
  return parent && (parent.type === "AwaitExpression" || wrappedBy(parent) === node)
    ? withWrappers(parent)
    : node;
}

/** Whether an expression has `void` in front of it. */
export function isVoided(node: Node): boolean {
  const { parent } = withWrappers(node);
  return parent?.type === "UnaryExpression" && parent.operator === "void";
}

/** The unwrapped expressions that an expression can evaluate to: `a` and `b` for `c ? a : await b`. */
export function branchesOf(expression: Node): Node[] {
  const node = unwrap(expression);
  switch (node.type) {
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap(branchesOf);
    case "LogicalExpression":
      // The left of `&&` is the value only if it is falsy, and no object is.
      return (node.operator === "&&" ? [node.right] : [node.left, node.right]).flatMap(branchesOf);
    case "SequenceExpression":
      return node.expressions.slice(-1).flatMap(branchesOf);
    default:
      return [node];
  }
}

/** The name in `x.name`, `x["name"]`, `{ name: x }` or a class's `name = x`. */
export function propertyName(node: Node): string | undefined {
  if (!("computed" in node)) return undefined;
  const key = node.type === "MemberExpression" ? node.property : "key" in node ? node.key : node;
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !node.computed ? key.name : undefined;
}

/** The parts of `receiver.name(...)`. */
export function methodCall(node: Node): { receiver: Node; name: string } | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const name = propertyName(node.callee);
  return name === undefined ? undefined : { receiver: node.callee.object, name };
}

/** The name that a call is written with, such as `String` or `Promise.all`, if it is that simple. */
export function writtenName(call: Call): string {
  if (call.callee.type === "Identifier") return call.callee.name;
  const method = methodCall(call);
  return method?.receiver.type === "Identifier" ? `${method.receiver.name}.${method.name}` : "";
}

/** The call that has an expression as one of its arguments. */
export function callTaking(node: Node): Call | undefined {
  const { parent } = node;
  return parent?.type === "CallExpression" && parent.callee !== node ? parent : undefined;
}

/** The nodes around a node, from the inside out, up to and not including its function. */
export function ancestorsInFunction(node: Node): Node[] {
  const { parent } = node;
  return !parent || isFunction(parent) ? [] : [parent, ...ancestorsInFunction(parent)];
}

export function enclosingFunction(node: Node): FunctionNode | undefined {
  const outer = (ancestorsInFunction(node).at(-1) ?? node).parent;
  return isFunction(outer) ? outer : undefined;
}

/** The function that returns an expression, by `return` or as an arrow's body. */
export function functionReturning(node: Node): FunctionNode | undefined {
  const { parent } = node;
  if (parent?.type === "ReturnStatement") return enclosingFunction(parent);
  return isFunction(parent) && parent.body === node ? parent : undefined;
}

/** A node and all that is in it, apart from the insides of functions. */
export function* descendants(source: SourceCode, node: Node): Generator<Node> {
  yield node;
  if (isFunction(node)) return;
  // Each visitor key names a property that holds a node, a list of nodes, or nothing.
  const children = node as unknown as Record<string, Node | (Node | null)[] | null>;
  for (const key of source.visitorKeys[node.type] ?? []) {
    for (const child of [children[key]].flat()) if (child) yield* descendants(source, child);
  }
}

/** The expressions that a function returns. */
export function returnedBy(source: SourceCode, fn: FunctionNode): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return [...descendants(source, fn.body)].flatMap((node) =>
    node.type === "ReturnStatement" && node.argument ? [node.argument] : [],
  );
}

/** The variable that an identifier names. */
export function variableOf(source: SourceCode, node: Node): Variable | undefined {
  if (node.type !== "Identifier") return undefined;
  let scope: TSESLint.Scope.Scope | null = source.getScope(node);
  while (scope && !scope.set.has(node.name)) scope = scope.upper;
  return scope?.set.get(node.name);
}

/** The places that read a variable as the program runs, which `typeof x` in a type does not. */
export function readsOf(variable: Variable | undefined): Node[] {
  return (variable?.references ?? [])
    .filter((reference) => reference.isRead() && reference.identifier.parent.type !== "TSTypeQuery")
    .map((reference) => reference.identifier);
}

/** The variable that an expression is stored in, by `const x = ...` or `x = ...`. */
export function variableHolding(source: SourceCode, node: Node): Variable | undefined {
  const { parent } = node;
  if (parent?.type === "VariableDeclarator") return variableOf(source, parent.id);
  return parent?.type === "AssignmentExpression" ? variableOf(source, parent.left) : undefined;
}

/** Whether a function makes any use of one of its parameters. */
export function readsParameter(source: SourceCode, fn: FunctionNode, index: number): boolean {
  const parameter = fn.params[index];
  if (!parameter) return fn.params.at(-1)?.type === "RestElement";
  return parameter.type !== "Identifier" || readsOf(variableOf(source, parameter)).length > 0;
}

/** What a name stands for, if it is a function or a `const` that this file declares. */
function definitionOf(source: SourceCode, node: Node): Node | undefined {
  const definition = variableOf(source, node)?.defs.at(-1);
  if (definition?.type === "FunctionName") return definition.node;
  if (definition?.type !== "Variable" || definition.parent.kind !== "const") return undefined;
  return definition.node.id.type === "Identifier" ? (definition.node.init ?? undefined) : undefined;
}

/** The branches of an expression, with each name replaced by its definition where there is one. */
export function originsOf(source: SourceCode, expression: Node, seen = new Set<Node>()): Node[] {
  return branchesOf(expression).flatMap((node) => {
    const definition = definitionOf(source, node);
    if (!definition) return [node];
    return seen.has(definition) ? [] : originsOf(source, definition, seen.add(definition));
  });
}

/** Whether the program states the type that an expression must have, by an assertion or on its variable or function. */
export function hasDeclaredType(node: Node): boolean {
  if (node.parent?.type === "TSAsExpression") return true;
  const outer = withWrappers(node);
  const { parent } = outer;
  if (parent?.type === "ConditionalExpression") return hasDeclaredType(parent);
  if (parent?.type === "VariableDeclarator") return parent.id.typeAnnotation !== undefined;
  return functionReturning(outer)?.returnType !== undefined;
}
