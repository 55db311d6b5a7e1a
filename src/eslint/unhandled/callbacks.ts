/** Recognizes a callback whose caller throws away what it returns. */
import { callTaking, type Node } from "../syntax.js";
import { isIntrinsic, isVoid, membersOf, returnTypesOf, type TypedFile } from "../typed-file.js";

/** These ignore their callback's value, though their types do not say `void`. */
function isKnownToIgnore(file: TypedFile, callback: Node): boolean {
  const call = callTaking(callback);
  if (!call) return false;
  const { library, module, name } = file.calleeOf(call);
  if (library === "neverthrow") return name === "andTee" || name === "orTee";
  if (library !== "fp-ts") return name === "addEventListener";
  return (
    /^(tap(IO|Task)|(chain|orElse)First(IO|Task)K)$/.test(name) ||
    (module === "Task" && /^(tap|chainFirst)$/.test(name))
  );
}

/** Whether a function stands where one that returns `void` is expected, or the like. */
export function isValueIgnored(file: TypedFile, callback: Node): boolean {
  const expected = returnTypesOf(file.expectedTypeOf(callback)).flatMap(membersOf);
  // Some types allow a promise too, as in `() => void | Promise<void>`.
  const expectsVoid =
    expected.some((type) => isIntrinsic(type, "void")) &&
    expected.every((type) => isVoid(file.checker.getAwaitedType(type)));
  return expectsVoid || isKnownToIgnore(file, callback);
}

/** Whether a function is the callback of kindfs's `forEach`. */
export function isStreamCallback(file: TypedFile, callback: Node): boolean {
  const call = callTaking(callback);
  const callee = call && file.calleeOf(call);
  return callee?.library === "kindfs" && callee.name === "forEach";
}
