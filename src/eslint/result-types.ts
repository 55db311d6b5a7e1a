/** Recognizes the types of results. It goes by their members, so aliases, subclasses and bundled copies pass too. */
import type ts from "typescript";
import { isVoid, membersOf, returnTypesOf, type TypedFile } from "./typed-file.js";

export interface ResultType {
  readonly name: "Result" | "ResultAsync" | "Either" | "TaskEither" | "ResultStream";
  /** The members of the type of its value. */
  readonly values: readonly ts.Type[];
  /** The members of the type of its error. A result that cannot fail has none. */
  readonly errors: readonly ts.Type[];
}

/** A result, with what it was found in, from the outside in: `["promise", "collection"]` for `Promise<Result[]>`. */
export interface HeldResult extends ResultType {
  readonly containers: readonly Container[];
}

type Container = "promise" | "collection" | "generator" | "result";

/** Types can refer to themselves, as in `type Json = string | Json[]`. */
const maxDepth = 4;

/** The generic types, besides arrays, that hold values of their first type argument. */
const collections =
  /^((Async)?(Iterable(Iterator)?|IteratorObject)|ArrayIterator|(Readonly)?NonEmptyArray|PromiseFulfilledResult|Some)$/;

const resultTypes = new WeakMap<ts.Type, ResultType | undefined>();

const hasAll = (type: ts.Type, ...names: string[]): boolean =>
  names.every((name) => type.getProperty(name));

/** Whether a result does no work until it is called or read. */
export const isLazy = ({ name }: ResultType): boolean =>
  name === "TaskEither" || name === "ResultStream";

/** The members of a type, or for a type parameter those of its constraint. */
function concreteMembersOf(file: TypedFile, type: ts.Type | undefined): readonly ts.Type[] {
  return membersOf(type && (file.checker.getBaseConstraintOfType(type) ?? type));
}

function recognize(file: TypedFile, type: ts.Type): ResultType | undefined {
  const field = (name: string): readonly ts.Type[] => membersOf(file.propertyType(type, name));
  if (hasAll(type, "isErr", "_unsafeUnwrap"))
    return { name: "Result", values: field("value"), errors: field("error") };

  // Effect's Either has the same tags, and `_op`. Its own idioms discard one on purpose.
  const tag = type.getProperty("_op") ? undefined : file.propertyType(type, "_tag");
  if (tag?.isStringLiteral() && /^(Left|Right)$/.test(tag.value))
    return hasAll(type, tag.value.toLowerCase())
      ? { name: "Either", values: field("right"), errors: field("left") }
      : undefined;

  if (hasAll(type, "then", "andThen", "mapErr")) {
    const awaited = resultOf(file, file.checker.getAwaitedType(type));
    return awaited && { ...awaited, name: "ResultAsync" };
  }
  if (hasAll(type, "toArray", "forEach", "mapErr")) {
    const all = resultOf(file, returnTypesOf(file.propertyType(type, "toArray"))[0]);
    const values = all?.values.flatMap((array) => membersOf(array.getNumberIndexType())) ?? [];
    return all && { name: "ResultStream", values, errors: all.errors };
  }
  return recognizeTask(file, type);
}

/** A task is a function with no parameters. One that also has properties, such as a mock, is not one. */
function recognizeTask(file: TypedFile, type: ts.Type): ResultType | undefined {
  const [signature, overload] = type.getCallSignatures();
  if (!signature || overload || signature.parameters.length + type.getProperties().length > 0)
    return undefined;
  const promise = signature.getReturnType();
  if (!promise.getProperty("then")) return undefined;
  const awaited = resultOf(file, file.checker.getAwaitedType(promise));
  return awaited?.name === "Either" ? { ...awaited, name: "TaskEither" } : undefined;
}

function recognizeOnce(file: TypedFile, type: ts.Type): ResultType | undefined {
  if (!resultTypes.has(type)) {
    // The first entry ends the recursion for a type that leads back to itself.
    resultTypes.set(type, undefined);
    resultTypes.set(type, recognize(file, type));
  }
  return resultTypes.get(type);
}

/** The result that a value of this type may be. Other members of a union, such as `undefined`, are left out. */
export function resultOf(file: TypedFile, type: ts.Type | undefined): ResultType | undefined {
  const found = concreteMembersOf(file, type).flatMap(
    (member) => recognizeOnce(file, member) ?? [],
  );
  return (
    found[0] && {
      name: found[0].name,
      values: found.flatMap(({ values }) => values),
      errors: found.flatMap(({ errors }) => errors),
    }
  );
}

/** The types of what a promise, an array or a generator holds. */
function contentsOf(file: TypedFile, type: ts.Type): [Container, readonly ts.Type[]] {
  const { checker } = file;
  const awaited = type.getProperty("then") && checker.getAwaitedType(type);
  if (awaited) return ["promise", [awaited]];
  // Arrays, tuples and generic interfaces are type references. Any other type has no `target`.
  const typeArguments = "target" in type ? checker.getTypeArguments(type as ts.TypeReference) : [];
  if (checker.isTupleType(type)) return ["collection", typeArguments];
  const name = type.getSymbol()?.name ?? "";
  if (/^(Async)?Generator$/.test(name)) return ["generator", typeArguments.slice(0, 1)];
  const isCollection = checker.isArrayType(type) || collections.test(name);
  return ["collection", isCollection ? typeArguments.slice(0, 1) : []];
}

/** Each result that a value of this type may be or hold, from the outside in. */
export function resultsIn(
  file: TypedFile,
  type: ts.Type | undefined,
  containers: readonly Container[] = [],
): HeldResult[] {
  if (containers.length > maxDepth) return [];
  const result = resultOf(file, type);
  const inside = (container: Container, types: readonly ts.Type[]): HeldResult[] =>
    types.flatMap((one) => resultsIn(file, one, [...containers, container]));
  return [
    ...(result ? [{ ...result, containers }, ...inside("result", result.values)] : []),
    ...concreteMembersOf(file, type)
      .filter((member) => !recognizeOnce(file, member))
      .flatMap((member) => inside(...contentsOf(file, member))),
  ];
}

/** Whether a result is the value itself, or what `await` makes of it. */
export const isDirect = ({ containers }: HeldResult): boolean =>
  containers.every((container) => container === "promise");

/**
 * Whether anything is lost with a result: an error, or work that never starts. An error of type
 * `void` is what a handler such as `mapErr(console.error)` leaves behind.
 */
export const needsHandling = (result: ResultType): boolean =>
  !result.errors.every(isVoid) || isLazy(result);

/** The result that a value is, resolves to, or returns once it has been given all its arguments. */
export function eventualResult(
  file: TypedFile,
  type: ts.Type | undefined,
  depth = 0,
): ResultType | undefined {
  if (!type || depth > maxDepth) return undefined;
  return (
    resultsIn(file, type).find(isDirect) ?? eventualResult(file, returnTypesOf(type)[0], depth + 1)
  );
}
