/** Reads a chain of methods and fp-ts's `pipe` as the same thing: a result, and the steps applied to it. */
import { resultOf } from "./result-types.js";
import {
  type Call,
  callTaking,
  methodCall,
  type Node,
  propertyName,
  unwrap,
  withWrappers,
} from "./syntax.js";
import type { TypedFile } from "./typed-file.js";

/** `.map(f)` in a chain, or `TE.map(f)` in a pipe. */
export interface Step {
  readonly name: string;
  readonly args: readonly Node[];
  readonly isMethod: boolean;
}

function isPipe(file: TypedFile, call: Call, names = ["pipe"]): boolean {
  const { library, name } = file.calleeOf(call);
  return library === "fp-ts" && names.includes(name);
}

function stepInPipe(file: TypedFile, node: Node): Step {
  if (node.type === "CallExpression")
    return { name: file.calleeOf(node).name, args: node.arguments, isMethod: false };
  const name = node.type === "Identifier" ? node.name : (propertyName(node) ?? "");
  return { name, args: [], isMethod: false };
}

/** Whether a call starts a task, as `task()` does. */
export function runsTask(file: TypedFile, call: Call): boolean {
  return (
    call.arguments.length === 0 && resultOf(file, file.typeOf(call.callee))?.name === "TaskEither"
  );
}

/** The steps that end in an expression, and the expression that they start from. */
export function stepsBefore(file: TypedFile, expression: Node): { start: Node; steps: Step[] } {
  const node = unwrap(expression);
  const extend = (input: Node, ...more: Step[]): { start: Node; steps: Step[] } => {
    const { start, steps } = stepsBefore(file, input);
    return { start, steps: [...steps, ...more] };
  };
  if (node.type !== "CallExpression") return { start: node, steps: [] };
  const method = methodCall(node);
  if (method && resultOf(file, file.typeOf(method.receiver)))
    return extend(method.receiver, { name: method.name, args: node.arguments, isMethod: true });
  const [first, ...rest] = node.arguments;
  if (first && isPipe(file, node))
    return extend(first, ...rest.map((step) => stepInPipe(file, step)));
  if (node.callee.type === "CallExpression" && runsTask(file, node)) return extend(node.callee);
  return { start: node, steps: [] };
}

/** The steps that follow an expression or a step of a pipe, and the expression that they end in. */
export function stepsAfter(file: TypedFile, expression: Node): { steps: Step[]; end: Node } {
  const node = withWrappers(expression);
  const { parent } = node;
  const extend = (output: Node, ...first: Step[]): { steps: Step[]; end: Node } => {
    const { steps, end } = stepsAfter(file, output);
    return { steps: [...first, ...steps], end };
  };
  const call = parent?.parent;
  const method = call && methodCall(call);
  if (call?.type === "CallExpression" && method?.receiver === node)
    return extend(call, { name: method.name, args: call.arguments, isMethod: true });
  const pipe = callTaking(node);
  if (pipe && isPipe(file, pipe, ["pipe", "flow"])) {
    const later = pipe.arguments.filter((step) => step.range[0] > node.range[0]);
    return extend(pipe, ...later.map((step) => stepInPipe(file, step)));
  }
  // This applies a curried function, or starts a task.
  if (parent?.type === "CallExpression" && parent.callee === node) return extend(parent);
  return { steps: [], end: node };
}
