/** Finds the results that are stored in a variable, and then never read from it. */
import {
  ancestorsInFunction,
  contains,
  descendants,
  enclosingFunction,
  isLoop,
  methodCall,
  type Node,
  readsOf,
  type Variable,
} from "../syntax.js";
import type { TypedFile } from "../typed-file.js";
import { type Loss, lossIn, partsOf } from "./losses.js";

export interface VariableLoss extends Loss {
  readonly name: string;
  /** `discarded` means that the variable is read, but only by code that throws the value away. */
  readonly how: "unread" | "overwritten" | "discarded";
}

/** One place that puts a value in a variable. */
interface Write {
  readonly target: Node;
  readonly value: Node;
  readonly isReplaced?: boolean;
}

/** The arguments of `list.push(...)`, where `read` is `list`. */
function pushedAt(read: Node): readonly Node[] | undefined {
  const call = read.parent?.parent;
  const method = call && methodCall(call);
  const isPush = method?.receiver === read && /^(push|unshift)$/.test(method.name);
  return isPush && call?.type === "CallExpression" ? call.arguments : undefined;
}

/** Whether all the uses of a variable are in this file's code. */
function isLocal(variable: Variable): boolean {
  const [definition] = variable.defs;
  return (
    definition?.type === "Variable" &&
    definition.parent.parent.type !== "ExportNamedDeclaration" &&
    // The parsers for Vue and Svelte mark a variable that the template uses.
    !variable.eslintUsed
  );
}

/** The statement that is just this write, as in `x = f();` or `let x = f();`. */
function statementOf({ target: { parent } }: Write): Node | undefined {
  if (parent?.type === "VariableDeclarator") return parent.parent;
  const isPlain = parent?.type === "AssignmentExpression" && parent.operator === "=";
  return isPlain && parent.parent.type === "ExpressionStatement" ? parent.parent : undefined;
}

/** Whether a later statement of the same block, or the next turn of a loop, replaces a value unread. */
function isOverwritten(file: TypedFile, write: Write, writes: Write[], reads: Node[]): boolean {
  const statement = statementOf(write);
  const block = statement?.parent;
  if (!statement || !block || block.type === "IfStatement") return false;
  const next = writes
    .map(statementOf)
    .find((other) => other?.parent === block && other.range[0] > statement.range[0]);
  if (next) return !reads.some(({ range: [at] }) => at >= statement.range[1] && at < next.range[1]);

  const loop = block.type === "BlockStatement" ? block.parent : block;
  return (
    statement.type === "ExpressionStatement" &&
    isLoop(loop) &&
    !reads.some((read) => contains(loop, read)) &&
    ![...descendants(file.source, loop)].some(({ type }) => type === "BreakStatement")
  );
}

/** Whether a read can run after a write: it comes later, or a loop has both. */
function mayFollow(read: Node, { target, value }: Write): boolean {
  return (
    (read.range[0] > target.range[0] && !contains(value, read)) ||
    ancestorsInFunction(target).some((outer) => isLoop(outer) && contains(outer, read))
  );
}

/** Whether the value of an assignment goes on to other code, as in `return (last = f())`. */
function isPassedOn({ target: { parent } }: Write): boolean {
  return parent?.type === "AssignmentExpression" && parent.parent.type !== "ExpressionStatement";
}

/** The writes to a variable whose values none of `reads` can see. */
function deadWrites(file: TypedFile, variable: Variable, reads: Node[]): Write[] {
  const writes = variable.references
    .flatMap(({ identifier: target, writeExpr: value }) => (value ? [{ target, value }] : []))
    .filter((write) => !isPassedOn(write));
  if (reads.length === 0) return writes;
  if (writes.length === 1 && writes[0]?.target.parent.type === "VariableDeclarator") return [];
  // The order of the text says nothing about when another function runs.
  const places = [...variable.identifiers, ...reads, ...writes.map(({ target }) => target)];
  if (new Set(places.map(enclosingFunction)).size > 1) return [];
  return writes.flatMap((write): Write[] => {
    if (isOverwritten(file, write, writes, reads)) return [{ ...write, isReplaced: true }];
    return reads.some((read) => mayFollow(read, write)) ? [] : [write];
  });
}

/** Whether a variable is only given new arrays, so that nothing else sees what is pushed to it. */
function ownsArray({ references }: Variable): boolean {
  return references.every(({ writeExpr }) => !writeExpr || writeExpr.type === "ArrayExpression");
}

/** The losses in one variable. What a dead write took from other variables is added to `discarded`. */
function lossesIn(file: TypedFile, variable: Variable, discarded: Set<Node>): VariableLoss[] {
  const { name } = variable;
  const allReads = readsOf(variable);
  const pushes = ownsArray(variable) ? allReads.filter(pushedAt) : [];
  const reads = allReads.filter((read) => !discarded.has(read) && !pushes.includes(read));
  const pushed = (reads.length > 0 ? [] : pushes).flatMap((target) =>
    (pushedAt(target) ?? []).map((value): Write => ({ target, value })),
  );

  return [...deadWrites(file, variable, reads), ...pushed].flatMap(
    ({ target, value, isReplaced }) => {
      // A variable in a pattern or a loop's head gets only a part of the value, so its own type decides.
      const isDestructured = /^(Property|RestElement|\w+Pattern)$/.test(target.parent?.type ?? "");
      const isWhole = !isDestructured && !value.parent?.type.startsWith("For");
      const own = isWhole ? undefined : lossIn(file, file.typeOf(target));
      if (!isWhole && !own) return [];

      const { made, borrowed } = partsOf(file, value);
      if (!isDestructured) for (const node of borrowed) discarded.add(node);
      const result = made[0] && (own ?? made[0].result);
      if (!result) return [];
      const read = allReads.find((one) => discarded.has(one) && one.range[0] > target.range[0]);
      const how = isReplaced ? "overwritten" : read ? "discarded" : "unread";
      return [{ node: how === "discarded" && read ? read : target, result, name, how }];
    },
  );
}

/** The losses in all of a file's variables. `discarded` has the reads whose values are thrown away. */
export function lossesInVariables(file: TypedFile, discarded: Set<Node>): VariableLoss[] {
  const variables = (file.source.scopeManager?.scopes ?? [])
    .flatMap((scope) => scope.variables)
    .filter(isLocal);
  // One unread variable can make another unread, as in `const a = f(); const b = a;`.
  for (;;) {
    const before = discarded.size;
    const losses = variables.flatMap((variable) => lossesIn(file, variable, discarded));
    if (discarded.size === before) return losses;
  }
}
