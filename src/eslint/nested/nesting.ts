/** Recognizes a call that puts one result inside another, and knows the call that would join them. */
import { isFullyHandled } from "../handlers.js";
import {
  type HeldResult,
  isDirect,
  needsHandling,
  resultOf,
  resultsIn,
  type ResultType,
} from "../result-types.js";
import {
  type Call,
  callTaking,
  functionReturning,
  isFunction,
  methodCall,
  originsOf,
  returnedBy,
} from "../syntax.js";
import { isVoid, membersOf, returnTypesOf, type TypedFile } from "../typed-file.js";
import { useOfInner } from "./inner-use.js";

export interface Nesting {
  /** The function that was called. */
  readonly name: string;
  readonly inner: HeldResult;
  /** The function that takes the same arguments and joins the two, if there is one. */
  readonly rename?: string;
  /** What to write instead, as the end of a sentence that starts with "Use". */
  readonly instead: string;
}

type Advice = Pick<Nesting, "rename" | "instead">;

const rename = (name: string): Advice => ({ rename: name, instead: `\`${name}\`` });
const converting = (name: string, converter: string): Advice => ({
  instead: `\`${name}\`, and convert the inner result with \`${converter}\``,
});

function adviceForMethod(name: string, outer: ResultType, inner: HeldResult): Advice {
  if (outer.name === "ResultStream") {
    if (name === "mapErr") return { instead: "`orElse` on the result of `forEach` or `toArray`" };
    if (inner.name === "TaskEither") return { instead: "`forEach` from kindfs/fp-ts" };
    return inner.values.every(isVoid)
      ? rename("forEach")
      : { instead: "`forEach`, or `traverse` after `toArray` to keep the values" };
  }
  const isAsync =
    inner.name.endsWith("Async") || inner.name === "TaskEither" || inner.containers.length > 0;
  const becomesAsync = outer.name === "Result" && isAsync;
  if (name === "mapErr" && becomesAsync)
    return { instead: "`asyncAndThen(okAsync)`, and then `orElse`" };
  const joiner = name === "mapErr" ? "orElse" : becomesAsync ? "asyncAndThen" : "andThen";
  if (inner.name.endsWith("Either")) return converting(joiner, `from${inner.name}`);
  return inner.containers.length > 0
    ? converting(joiner, "new ResultAsync(promise)")
    : rename(joiner);
}

/** `module` is fp-ts's name for the outer type. */
function adviceForFpTs(name: string, module: string, inner: HeldResult): Advice {
  const joiner = name === "mapLeft" ? "orElseW" : "flatMap";
  if (inner.name === "Result") return converting(joiner, "toEither");
  if (inner.name === "ResultAsync") return converting(joiner, "toTaskEither");
  if (inner.containers.length > 0) return converting(joiner, "() => promise");
  if (module === inner.name) return rename(joiner);
  if (module === "Either") return { instead: `\`TE.fromEither\`, and then \`TE.${joiner}\`` };
  return name === "map" ? rename(`flatMap${inner.name}`) : converting(joiner, `from${inner.name}`);
}

/** The step that takes `inner` out of a task, or out of a `ResultAsync`. */
function flattener(isTask: boolean, inner: HeldResult): string {
  const isEither = inner.name.endsWith("Either");
  if (isTask) return isEither ? "flatten" : "flatMapEither(toEither)";
  return isEither ? `.andThen(from${inner.name})` : ".andThen((inner) => inner)";
}

/** The results that a call puts inside another, and the advice for one that it puts there directly. */
function wrappedBy(
  file: TypedFile,
  call: Call,
): [HeldResult[], (inner: HeldResult) => Advice] | undefined {
  const { library, module, name } = file.calleeOf(call);
  const [argument] = call.arguments;
  // A call of a call gives a curried function its second argument.
  if (!argument || call.callee.type === "CallExpression") return undefined;
  const isFpTs = library === "fp-ts" && module.endsWith("Either");
  const returned = (): HeldResult[] =>
    returnTypesOf(file.typeOf(argument)).flatMap((type) => resultsIn(file, type));

  const receiver = /^(map|asyncMap|mapErr)$/.test(name) ? methodCall(call)?.receiver : undefined;
  const outer = receiver && resultOf(file, file.typeOf(receiver));
  if (outer) return [returned(), (inner) => adviceForMethod(name, outer, inner)];
  if (isFpTs && /^(map|mapLeft)$/.test(name))
    return [returned(), (inner) => adviceForFpTs(name, module, inner)];

  const isNeverthrow = library === "neverthrow";
  if ((isNeverthrow && /^from(Safe)?Promise$/.test(name)) || (isFpTs && name === "tryCatch"))
    return [
      isFpTs ? returned() : resultsIn(file, file.typeOf(argument)),
      (inner) => ({ instead: `\`${flattener(isFpTs, inner)}\` after it` }),
    ];
  if ((isNeverthrow && /^ok(Async)?$/.test(name)) || (isFpTs && /^(of|right)$/.test(name)))
    return [
      resultsIn(file, file.typeOf(argument)),
      () => ({ instead: `the inner result without \`${name}\`` }),
    ];
  return undefined;
}

/** Whether a call's callback deals with the errors of the results that it returns. */
function handlesInner(file: TypedFile, { arguments: [argument] }: Call): boolean {
  const [callback] = argument ? originsOf(file.source, argument) : [];
  return (
    isFunction(callback) &&
    returnedBy(file.source, callback).every((value) => isFullyHandled(file, value))
  );
}

/** Whether a call is `ok(either)` in a callback of `updateJson`, which is how to store an `Either` as data. */
function storesEither(file: TypedFile, call: Call, inner: HeldResult): boolean {
  const callback =
    inner.name === "Either" && file.calleeOf(call).name === "ok" && functionReturning(call);
  const outer = callback && callTaking(callback);
  return !!outer && file.calleeOf(outer).name === "updateJson";
}

/** Whether a call's callback can also return something that is no result, so that a rename would not compile. */
function mayReturnPlainValue(file: TypedFile, { arguments: [callback] }: Call): boolean {
  const returned = returnTypesOf(callback && file.typeOf(callback)).flatMap(membersOf);
  return returned.some((type) => !resultOf(file, type));
}

/** How a call nests two results, unless the program goes on to take the inner one out. */
export function nestingAt(file: TypedFile, call: Call): Nesting | undefined {
  const [[inner] = [], advise] = wrappedBy(file, call) ?? [];
  if (!inner || !advise) return undefined;
  const { name } = file.calleeOf(call);
  const use = useOfInner(file, call);
  if (isDirect(inner) && inner.name !== "ResultStream") {
    if (use === "used" || handlesInner(file, call) || storesEither(file, call, inner))
      return undefined;
    const advice = advise(inner);
    return {
      name,
      inner,
      ...(mayReturnPlainValue(file, call) ? { instead: advice.instead } : advice),
    };
  }
  // A stream, or an array of results, is an ordinary value for a result to have.
  if (use !== "ignored" || !needsHandling(inner)) return undefined;
  const joiner = isDirect(inner) ? "the stream's `forEach`" : "`traverse`";
  return { name, inner, instead: `\`andThen\` or \`flatMap\`, with ${joiner} inside it` };
}
