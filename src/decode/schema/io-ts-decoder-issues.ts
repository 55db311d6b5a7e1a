/** Turns the tree of errors from `io-ts/Decoder` into short issues that hold no value from the input. */
import { field } from "../../errors/classify.js";
import { mismatchMessage, type Refusal, Tally } from "./issues.js";
import { addUnion, type Finding, toIssue } from "./unions.js";

type DecodeError =
  | { readonly _tag: "Leaf"; readonly actual: unknown; readonly error: unknown }
  | { readonly _tag: "Key"; readonly key: string; readonly errors: Errors }
  | { readonly _tag: "Index"; readonly index: number; readonly errors: Errors }
  | { readonly _tag: "Member"; readonly index: number; readonly errors: Errors }
  | { readonly _tag: "Lazy"; readonly errors: Errors }
  | { readonly _tag: "Wrap"; readonly error: unknown };

/** A list of errors, which io-ts keeps as a tree. */
export type Errors =
  | { readonly _tag: "Of"; readonly value: DecodeError }
  | { readonly _tag: "Concat"; readonly left: Errors; readonly right: Errors };

/** The errors in order. The tree is as deep as the list is long, so this does not recurse. */
function* flattenErrors(errors: Errors): Generator<DecodeError> {
  const stack = [errors];
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (next._tag === "Concat") stack.push(next.right, next.left);
    else yield next.value;
  }
}

function leaf(keys: readonly PropertyKey[], name: string, actual: unknown): Finding {
  const isLiteral = /^(?:["\d-]|true\b|false\b)/.test(name);
  const plain = name
    .replace("Record<string, unknown>", "an object")
    .replace("Array<unknown>", "an array");
  const expected = isLiteral ? name.split(" | ") : [plain];
  return {
    keys,
    actual,
    expected,
    isLiteral,
    message: mismatchMessage(expected.join(" or "), actual),
  };
}

function collect(
  errors: Errors,
  keys: readonly PropertyKey[],
  found: Tally<Finding>,
): Tally<Finding> {
  let members: Tally<Finding>[] = [];
  const endUnion = (): void => {
    if (members[0] && !addUnion(members, keys.length, found)) found.addAll(members[0]);
    members = [];
  };
  for (const error of flattenErrors(errors)) {
    if (members.length > 0 && (error._tag !== "Member" || error.index === 0)) endUnion();
    switch (error._tag) {
      case "Leaf":
        found.add(() => leaf(keys, String(error.error), error.actual));
        break;
      case "Wrap":
        found.add(() => ({ keys, message: String(error.error), actual: null }));
        break;
      case "Member":
        members.push(collect(error.errors, keys, new Tally()));
        break;
      case "Lazy":
        collect(error.errors, keys, found);
        break;
      default:
        collect(error.errors, [...keys, error._tag === "Key" ? error.key : error.index], found);
    }
  }
  endUnion();
  return found;
}

/** Whether the `Left` of a codec holds a Decoder's errors. */
export function isDecoderError(left: unknown): left is Errors {
  const tag = field(left, "_tag");
  return tag === "Of" || tag === "Concat";
}

/** The refusal for a Decoder's errors. */
export function decoderRefusal(errors: Errors): Refusal {
  return collect(errors, [], new Tally()).toRefusal(toIssue);
}
